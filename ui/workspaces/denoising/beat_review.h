#pragma once

#include "ui/workspaces/denoising/denoised_case.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QSpinBox;

namespace atrialab {

class BeatPlot;
class ScatterPlot;

/// Steps through the beats of a denoised recording, above a plot of one measure over time.
class BeatReview : public QWidget {
    Q_OBJECT
public:
    BeatReview();

    void setCase(std::shared_ptr<const DenoisedCase> shown);

private:
    /// A beat, or for want of one the start of a stretch that was left as it is.
    struct Stop {
        Index channel = 0;
        double timeS = 0;
        const MapBeat* beat = nullptr;
    };

    /// If so, each channel is one beat, and they are stepped through as one series.
    bool holdsSingleBeats() const;

    void listStops();
    void plotMeasure();
    void showStop();

    std::shared_ptr<const DenoisedCase> case_;
    std::vector<Stop> stops_;
    QComboBox* channel_;
    QComboBox* measure_;
    QSpinBox* number_;
    QLabel* measures_;
    QLabel* doubts_;
    BeatPlot* plot_;
    ScatterPlot* trend_;
};

} // namespace atrialab
