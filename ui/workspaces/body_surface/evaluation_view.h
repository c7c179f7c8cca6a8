#pragma once

#include "bspm/classifier/trial.h"
#include "ui/workspaces/body_surface/chart.h"

class QLabel;
class QPushButton;
class QTreeWidget;

namespace atrialab {

/// Trials with their scores in words, whose intervals are slow to find.
struct ScoredTrials {
    explicit ScoredTrials(std::vector<RhythmTrial> all);

    std::vector<RhythmTrial> trials;
    std::vector<QStringList> scores;
};

/// A table of trials, over the confusion matrix and the ROC curves of the chosen one.
class EvaluationView : public QWidget {
public:
    /// Shows the button that runs an evaluation.
    explicit EvaluationView(QPushButton* run);

    /// Until there are trials to show.
    void showLoading();
    void setTrials(const ScoredTrials& scored);

private:
    void showTrial(const RhythmTrial& trial);

    std::vector<RhythmTrial> trials_;
    QTreeWidget* table_;
    QLabel* remark_;
    Chart* confusion_;
    Chart* curves_;
};

} // namespace atrialab
