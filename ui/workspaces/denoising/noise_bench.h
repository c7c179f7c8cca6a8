#pragma once

#include "denoise/noise.h"
#include "denoise/window.h"

#include <QWidget>

class QComboBox;
class QGridLayout;
class QLabel;
class QSlider;

namespace atrialab {

class BeatPlot;

/// Sliders that add each kind of noise to a clean, simulated beat, and the scores that result.
class NoiseBench : public QWidget {
    Q_OBJECT
public:
    NoiseBench();

signals:
    void failed(const QString& cause);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLayout* sliderColumn();
    QLayout* scoreTable();
    NoiseSizes chosenNoise() const;
    void refresh();

    WindowModel model_;
    std::vector<Signal> residuals_;
    std::uint64_t seed_ = 1;
    QComboBox* shape_;
    QComboBox* mainsHz_;
    std::vector<QSlider*> sliders_; ///< By `NoiseKind`, in percent.
    std::vector<QLabel*> scores_;   ///< By method, then by measure.
    BeatPlot* plot_;
};

} // namespace atrialab
