#include "ui/workspaces/denoising/noise_bench.h"

#include "denoise/beat_library.h"
#include "denoise/butterworth.h"
#include "denoise/denoiser.h"
#include "denoise/portable_model.h"
#include "denoise/scores.h"
#include "denoise/simulated_beats.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/denoising/beat_plot.h"

#include <QPushButton>
#include <QSlider>

namespace atrialab {
namespace {

/// By the entries of the box of shapes.
Signal benchBeat(int choice) {
    MapShape shape = typicalBeat();
    if (choice == 1) {
        shape.course =
            Repolarisation((1 - Eigen::ArrayXf::LinSpaced(100, 0, 1).pow(1.3F)).square());
        shape.apd90Ms = 180;
    } else if (choice == 2) {
        shape.afterdepolarisations.push_back({230, 17, 0.3});
    }
    Signal beat = Signal::Zero(windowMs);
    addBeat(beat, shape, leadInMs);
    constexpr float amplitudeMv = 10;
    return amplitudeMv * beat;
}

QStringList scoreTexts(const BeatScore& score) {
    return {QString::number(score.pcc, 'f', 3), QString::number(score.rmse(), 'f', 3),
            QString::number(1000 * score.mse, 'f', 2), QString::number(score.psnrDb(), 'f', 1),
            std::isfinite(score.apd90ErrorMs) ? QString::number(score.apd90ErrorMs, 'f', 1)
                                              : NoiseBench::tr("not reached")};
}

} // namespace

NoiseBench::NoiseBench()
    : shape_(comboBox("benchShape", tr("The clean beat"))),
      mainsHz_(comboBox("benchMains", tr("The mains frequency"))), plot_(new BeatPlot) {
    shape_->addItems({tr("Ventricular"), tr("Atrial"), tr("Early afterdepolarisation")});
    mainsHz_->addItems({"50 Hz", "60 Hz"});
    for (const QComboBox* box : {shape_, mainsHz_})
        connect(box, &QComboBox::activated, this, &NoiseBench::refresh);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(6, 6, 10, 6);
    grid->setHorizontalSpacing(14);
    grid->addWidget(plot_, 0, 0);
    grid->addLayout(scoreTable(), 1, 0);
    grid->addLayout(sliderColumn(), 0, 1, 2, 1);
    grid->setRowStretch(0, 1);
    grid->setColumnStretch(0, 1);
    grid->setColumnMinimumWidth(1, 220);
}

QLayout* NoiseBench::sliderColumn() {
    struct Control {
        QString name;
        int most;
        int first;
    };
    const std::array<Control, 6> controls{{{tr("White"), 20, 6},
                                           {tr("Mains"), 40, 10},
                                           {tr("Wander"), 50, 10},
                                           {tr("Physiological"), 150, 0},
                                           {tr("Spike"), 100, 0},
                                           {tr("Truncation"), 30, 0}}};
    auto* column = new QVBoxLayout;
    column->addWidget(plainLabel(tr("CLEAN BEAT"), "heading"));
    column->addWidget(shape_);
    column->addWidget(plainLabel(tr("NOISE"), "heading"));
    for (const NoiseKind kind : allNoiseKinds()) {
        const Control& control = controls.at(sliders_.size());
        QSlider* slider = sliders_.emplace_back(new QSlider(Qt::Horizontal));
        slider->setObjectName(QString::fromStdString(nameOf(kind)));
        slider->setAccessibleName(control.name);
        slider->setRange(0, control.most);
        slider->setValue(control.first);
        QLabel* size = plainLabel(tr("%1%").arg(control.first), "quiet");
        connect(slider, &QSlider::valueChanged, this, [this, size](int percent) {
            size->setText(tr("%1%").arg(percent));
            refresh();
        });
        QHBoxLayout* heading = rowOf({plainLabel(control.name), nullptr, size});
        if (kind == NoiseKind::Mains)
            heading->insertWidget(1, mainsHz_);
        column->addLayout(heading);
        column->addWidget(slider);
        column->addSpacing(6);
    }
    auto* again = new QPushButton(tr("Draw new noise"));
    again->setObjectName("newNoise");
    connect(again, &QPushButton::clicked, this, [this] {
        ++seed_;
        refresh();
    });
    column->addWidget(again);
    column->addStretch();
    return column;
}

QLayout* NoiseBench::scoreTable() {
    const QStringList methods{tr("Raw"), tr("Butterworth"), tr("Denoised")};
    const QStringList measures{tr("PCC"), tr("RMSE"), tr("MSE × 1000"), tr("PSNR (dB)"),
                               tr("APD90 error (ms)")};
    auto* grid = new QGridLayout;
    grid->setContentsMargins(52, 4, 14, 4);
    for (int measure = 0; measure < measures.size(); ++measure)
        grid->addWidget(plainLabel(measures[measure], "quiet"), 0, measure + 1, Qt::AlignRight);
    for (int method = 0; method < methods.size(); ++method) {
        grid->addWidget(plainLabel(methods[method]), method + 1, 0);
        for (int measure = 0; measure < measures.size(); ++measure) {
            QLabel* score = scores_.emplace_back(plainLabel({}));
            score->setObjectName(methods[method] + ' ' + measures[measure]);
            grid->addWidget(score, method + 1, measure + 1, Qt::AlignRight);
        }
    }
    return grid;
}

NoiseSizes NoiseBench::chosenNoise() const {
    const auto size = [&](NoiseKind kind) {
        return sliders_[static_cast<std::size_t>(kind)]->value() / 100.0;
    };
    NoiseSizes noise{.white = size(NoiseKind::White),
                     .mains = size(NoiseKind::Mains),
                     .mainsHz = mainsHz_->currentIndex() == 0 ? 50.0 : 60.0,
                     .spike = size(NoiseKind::Spike),
                     .truncation = size(NoiseKind::Truncation)};
    noise.wander.fill(size(NoiseKind::Wander));
    noise.physiological.fill(size(NoiseKind::Physiological));
    return noise;
}

void NoiseBench::showEvent(QShowEvent* /*event*/) {
    if (model_)
        return;
    try {
        residuals_ = simulatePatientBeats(1, 16).front().residuals;
        model_ = portableDenoiser();
        refresh();
    } catch (const Error& failure) {
        model_ = {};
        emit failed(failure.what());
    }
}

void NoiseBench::refresh() {
    if (!model_)
        return;
    BeatPlot::Content content{.timeline = {mapRateHz},
                              .timeTitle = tr("Time (ms)"),
                              .unit = "mV",
                              .origin = Origin::Synthetic,
                              .truth = benchBeat(shape_->currentIndex())};
    Random random(seed_);
    content.raw =
        withNoise(content.truth, heightOf(content.truth), chosenNoise(), residuals_, random);
    content.filtered = butterworthBaseline(content.raw, mapRateHz, usualCutoffHz);
    Recording recording = recordingOfBeats({content.raw});
    for (const Mark& mark : denoise(recording, model_).marks)
        content.shades.push_back({mark.samples, QString::fromStdString(nameOf(mark.kind)),
                                  mark.kind == Mark::Kind::Filled});
    content.denoised = recording.channels.front().samples;

    auto label = scores_.begin();
    for (const Signal* estimate : {&content.raw, &content.filtered, &content.denoised})
        for (const QString& text : scoreTexts(scoreBeat(content.truth, *estimate)))
            (*label++)->setText(text);
    // The scores ignore the offset, which one beat cannot tell from wander; so does the picture.
    content.truth.array() += (content.denoised - content.truth).mean();
    plot_->setContent(std::move(content));
}

} // namespace atrialab
