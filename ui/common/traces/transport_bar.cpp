#include "ui/common/traces/transport_bar.h"

#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QShortcut>
#include <QSlider>
#include <QToolButton>

namespace atrialab {

TransportBar::TransportBar()
    : play_(new QToolButton), slider_(new QSlider(Qt::Horizontal)), time_(plainLabel("")),
      speed_(comboBox("speed", tr("Playback speed"))) {
    play_->setObjectName("play");
    play_->setCheckable(true);
    play_->setShortcut(Qt::Key_Space);
    play_->setToolTip(tr("Play or pause (Space)"));
    slider_->setObjectName("scrubber");
    slider_->setToolTip(tr("Step with , and ."));
    time_->setMinimumWidth(64);
    time_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    for (const double speed : {0.02, 0.05, 0.1, 0.25, 0.5, 1.0})
        speed_->addItem(QString("%1×").arg(speed), speed);
    speed_->setCurrentText("0.1×");
    speed_->setMinimumContentsLength(0);
    speed_->setSizeAdjustPolicy(QComboBox::AdjustToContents);

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 4, 8, 4);
    for (QWidget* control : std::initializer_list<QWidget*>{play_, slider_, time_, speed_})
        row->addWidget(control);

    ticker_.setInterval(25);
    connect(&ticker_, &QTimer::timeout, this, &TransportBar::tick);
    connect(play_, &QToolButton::clicked, this, &TransportBar::setPlaying);
    connect(slider_, &QSlider::valueChanged, this, &TransportBar::announce);
    connect(slider_, &QSlider::actionTriggered, this, [this] { setPlaying(false); });
    new QShortcut(Qt::Key_Comma, this,
                  [this] { slider_->triggerAction(QSlider::SliderSingleStepSub); });
    new QShortcut(Qt::Key_Period, this,
                  [this] { slider_->triggerAction(QSlider::SliderSingleStepAdd); });
    setPlaying(false);
}

void TransportBar::setFrames(const Timeline& timeline, Index frameCount) {
    const double timeS = timeline_.timeS(slider_->value());
    timeline_ = timeline;
    slider_->setRange(0, static_cast<int>(std::max<Index>(0, frameCount - 1)));
    seek(timeS);
    announce();
}

void TransportBar::setPlaying(bool playing) {
    play_->setChecked(playing);
    play_->setIcon(icon(playing ? "pause" : "play"));
    sinceTick_.start();
    if (playing)
        ticker_.start();
    else
        ticker_.stop();
}

void TransportBar::seek(double timeS) {
    slider_->setValue(
        static_cast<int>(std::clamp<Index>(timeline_.nearestSample(timeS), 0, slider_->maximum())));
}

void TransportBar::tick() {
    // By the wall clock, so that slow drawing skips frames rather than slowing the rhythm.
    framesOwed_ += static_cast<double>(sinceTick_.restart()) / 1000 *
                   speed_->currentData().toDouble() * timeline_.rateHz;
    const int frames = static_cast<int>(framesOwed_);
    framesOwed_ -= frames;
    slider_->setValue((slider_->value() + frames) % (slider_->maximum() + 1));
}

void TransportBar::announce() {
    const double timeS = timeline_.timeS(slider_->value());
    time_->setText(QString("%1 s").arg(timeS, 0, 'f', 3));
    emit moved(slider_->value(), timeS);
}

} // namespace atrialab
