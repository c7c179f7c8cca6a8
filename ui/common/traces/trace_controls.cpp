#include "ui/common/traces/trace_controls.h"

#include "ui/common/style/controls.h"

#include <QMenu>

#include <QComboBox>
#include <QHBoxLayout>

namespace atrialab {

TraceControls::TraceControls(TraceView& traces)
    : gain_(comboBox("gain", tr("Gain: the height of a row"))) {
    QComboBox* sweep =
        comboBox("sweep", tr("Sweep speed. Shift and the wheel scroll through time"));
    for (const int mmPerS : {5, 10, 25, 50, 100, 200, 400})
        sweep->addItem(tr("%1 mm/s").arg(mmPerS), mmPerS);
    QToolButton* callipers = toolButton(
        "callipers", tr("Callipers"), tr("Drag over the traces to measure a time (or hold Shift)"));
    callipers->setCheckable(true);
    for (QComboBox* box : {gain_, sweep})
        box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    QToolButton* filters =
        toolButton("filters", tr("Filters"), tr("For the display only; maps do not change"));
    filters->setPopupMode(QToolButton::InstantPopup);
    filters->setMenu(new QMenu(filters));
    for (const auto& [name, text] : {std::pair{"notch", tr("Remove mains hum")},
                                     {"band", tr("Keep 30 to 250 Hz (leads 0.5 to 40 Hz)")},
                                     {"farField", tr("Remove the ventricles' far field")}}) {
        QAction* item = filters->menu()->addAction(text);
        item->setObjectName(name);
        item->setCheckable(true);
        connect(item, &QAction::toggled, &traces, [&traces, filters] {
            const QList<QAction*> items = filters->menu()->actions();
            traces.setFilters(
                {items[0]->isChecked(), items[1]->isChecked(), items[2]->isChecked()});
            filters->setText(std::ranges::any_of(items, &QAction::isChecked) ? tr("FILTERED")
                                                                             : tr("Filters"));
        });
    }
    setLayout(rowOf({filters, callipers, gain_, sweep}));
    layout()->setContentsMargins(0, 0, 6, 2);

    connect(callipers, &QToolButton::toggled, &traces, &TraceView::setCallipers);
    connect(sweep, &QComboBox::currentIndexChanged, &traces,
            [&traces, sweep] { traces.setSweepSpeed(sweep->currentData().toDouble()); });
    connect(gain_, &QComboBox::currentIndexChanged, this,
            [this, &traces] { traces.setUnitsPerRow(gain_->currentData().toDouble()); });
    sweep->setCurrentIndex(sweep->findData(50));
}

void TraceControls::describe(const Recording& recording) {
    const QString unit =
        recording.channels.empty() ? "" : QString::fromStdString(recording.channels.back().unit);
    const double scale = unit == "V" ? 1e-3 : (unit == "uV" || unit == "µV" ? 1e3 : 1);
    const QString chosen = gain_->currentText();
    // Only a surface lead says when the ventricles beat.
    auto* farField = findChild<QAction*>("farField");
    farField->setEnabled(
        std::ranges::count(recording.channels, SignalType::Surface, &Channel::type) > 0);
    farField->setChecked(farField->isChecked() && farField->isEnabled());
    gain_->clear();
    gain_->addItem(tr("Auto gain"), 0);
    for (const double height : {0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0})
        gain_->addItem(tr("%1 %2 a row").arg(scale * height).arg(unit), scale * height);
    gain_->setCurrentText(chosen);
}

} // namespace atrialab
