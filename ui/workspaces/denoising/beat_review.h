#pragma once

#include "ui/workspaces/denoising/beat_edits.h"
#include "ui/workspaces/denoising/figure.h"

#include <QDir>
#include <QWidget>
#include <span>

class QComboBox;
class QDoubleSpinBox;
class QHBoxLayout;
class QLabel;
class QSpinBox;
class QToolButton;

namespace atrialab {

class BeatPlot;
class MapFigureView;

/// Steps through the beats of a denoised recording, between its strip and what they show together.
class BeatReview : public QWidget {
    Q_OBJECT

public:
    enum Plot { Strip, Beat, Trend, RestitutionCurve };

    explicit BeatReview(const QDir& exportFolder);

    void setCase(std::shared_ptr<const DenoisedCase> shown);
    /// As .svg or .pdf.
    void exportPlot(Plot plot, const QString& path);

signals:
    void failed(const QString& cause);

private:
    /// A beat, or for want of one the start of a stretch that was left as it is.
    struct Stop {
        Index channel = 0;
        double timeS = 0;
        int beat = -1; ///< Among `beats()`.
    };

    QHBoxLayout* steppingBar();
    QHBoxLayout* editingBar();
    QToolButton* plotExportButton();

    bool holdsSingleBeats() const;
    /// Of the channel, or all single ones.
    std::span<const MapBeat> beats() const;
    const MapBeat* currentBeat() const;
    void editBeat(BeatEdit edit, double apd90Ms = notMeasured);
    void goToBeat(int beat);

    void listStops();
    void showBeats();
    void plotMeasure();
    void showStop();
    void showStrip(const Stop& stop);

    QDir exportFolder_;
    std::shared_ptr<const DenoisedCase> case_;
    BeatEdits edits_;
    std::vector<Stop> stops_;
    QComboBox* channel_;
    QComboBox* measure_;
    QSpinBox* number_;
    QDoubleSpinBox* apd90_;
    QToolButton* reject_ = nullptr;
    QToolButton* restore_ = nullptr;
    QLabel* measures_;
    QLabel* doubts_;
    QLabel* analysis_;
    BeatPlot* plot_;
    MapFigureView* strip_;
    MapFigureView* trend_;
    MapFigureView* restitution_;
};

} // namespace atrialab
