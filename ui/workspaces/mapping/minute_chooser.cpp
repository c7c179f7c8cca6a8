#include "ui/workspaces/mapping/minute_chooser.h"

#include "mapping/drivers/stays.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"

#include <QDoubleSpinBox>
#include <QLabel>
#include <QPushButton>
#include <QVBoxLayout>

namespace atrialab {

MinuteChooser::MinuteChooser(Session& session)
    : session_(session), note_(paragraphLabel("framedMinute", "caution")),
      from_(numberBox("framesFrom", 0, 1, 0, 0, "s")) {
    auto* map = new QPushButton(tr("Map this minute"));
    map->setObjectName("mapMinute");
    map->setToolTip(tr("Replaces the frames; the drivers stay as they are"));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->addWidget(note_);
    column->addLayout(rowOf({from_, map}));
    hide();
    connect(map, &QPushButton::clicked, this, [this] { session_.mapMinuteFrom(from_->value()); });
    connect(&session, &Session::busyChanged, map, &QPushButton::setDisabled);
    connect(&session, &Session::shown, this, &MinuteChooser::describeFrames);
}

void MinuteChooser::describeFrames() {
    const ViewModel& viewModel = *session_.viewModel();
    const SurfaceMap* map = viewModel.map();
    setVisible(map != nullptr && isOfWholeProcedure(*map));
    if (map == nullptr || isHidden())
        return;
    const Timeline& clock = viewModel.recording().header.timeline;
    from_->setRange(clock.startS, clock.timeS(viewModel.recording().sampleCount));
    from_->setValue(map->timeline.startS);
    note_->setText(tr("Drivers rest on the whole procedure. The frames show %1 to %2 s.")
                       .arg(map->timeline.startS, 0, 'f', 0)
                       .arg(map->timeline.timeS(map->frameCount()), 0, 'f', 0));
}

void MinuteChooser::propose(double timeS) {
    describeFrames();
    const ViewModel& viewModel = *session_.viewModel();
    if (isHidden() ||
        Span{0, viewModel.frameCount()}.contains(viewModel.timeline().nearestSample(timeS)))
        return;
    from_->setValue(std::floor(timeS));
    note_->setText(tr("What plays is not this driver's typical stretch, which is at %1 s.")
                       .arg(timeS, 0, 'f', 0));
}

} // namespace atrialab
