#pragma once

#include "rating/files/pack.h"
#include "rating/results/report.h"
#include "ui/common/worker/background.h"
#include "ui/common/worker/job_page.h"

#include <QBoxLayout>

class QComboBox;
class QLabel;
class QPushButton;

namespace atrialab {

class RatingReportView;

/// The organiser's view of one questionnaire: sending it out, collecting answers, and the results.
class RatingResultsPage : public JobPage {
    Q_OBJECT
public:
    explicit RatingResultsPage(JobList& jobs);

    /// Reads the answers that lie beside the key or its pack, those added earlier, and `more`.
    void load(const QString& keyPath, const QStringList& more = {});
    void closeKey();

    /// Empty if none is open.
    const QString& keyPath() const { return keyPath_; }

signals:
    void shown();
    void packChosen(const QString& path);
    void closed();

private:
    void addSendingControls(QVBoxLayout& column);
    void addAnswerControls(QVBoxLayout& column);
    void addExportControls(QVBoxLayout& column);
    void showReport(const std::shared_ptr<const rating::Report>& report);
    Path packPath() const;
    rating::Pack pack() const;
    void askToSave(const QString& suffix, const std::function<void(const Path&)>& save);
    void askToPrint();
    void runEvaluator();
    void updateButtons() final;

    Background reading_{this};
    QString keyPath_;
    std::shared_ptr<const rating::Report> report_;
    RatingReportView* view_;
    QLabel* title_;
    QLabel* warnings_;
    QComboBox* notSure_;
    QComboBox* ties_;
    QPushButton* evaluate_ = nullptr;
    QList<QPushButton*> exports_;
};

} // namespace atrialab
