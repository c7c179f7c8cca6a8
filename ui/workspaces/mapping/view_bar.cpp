#include "ui/workspaces/mapping/view_bar.h"

#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"

#include <QShortcut>
#include <QSlider>

namespace atrialab {

ViewBar::ViewBar(ViewGrid& grid, QWidget* last) {
    QHBoxLayout* row = rowOf({});
    row->setContentsMargins(8, 4, 6, 4);
    row->setSpacing(1);
    setLayout(row);
    const auto add = [&](const QString& name, const QString& tip, const QString& key, auto action) {
        QToolButton* button = toolButton(name, name, QString("%1 (%2)").arg(tip, key));
        connect(button, &QToolButton::clicked, &grid, action);
        new QShortcut(key, this, button, &QToolButton::click);
        row->addWidget(button);
        return button;
    };
    for (int count = 1; count <= ViewGrid::mostViews; ++count) {
        const QString name = QString("views-%1").arg(count);
        QToolButton* button = add(name, tr("Views: %1").arg(count), QString("Alt+%1").arg(count),
                                  [&grid, count] { grid.setViewCount(count); });
        button->setIcon(icon(name));
        button->setCheckable(true);
        button->setAutoExclusive(true);
        button->setChecked(count == 1);
    }
    row->addSpacing(14);
    const std::array tips{tr("From the front"), tr("From behind"), tr("Left anterior oblique, 45°"),
                          tr("Right anterior oblique, 30°"), tr("From above")};
    for (int index = 0; index < std::ssize(tips); ++index) {
        const auto view = static_cast<StandardView>(index);
        add(nameOf(view).c_str(), tips[index], QString::number(index + 1),
            [&grid, view] { grid.lookFrom(view); });
    }
    add("resetView", tr("Reset the view. Drag to turn it, right-drag to pan, scroll to zoom"), "0",
        &ViewGrid::resetViewpoint)
        ->setIcon(icon("reset-view"));

    auto* cut = new QSlider(Qt::Horizontal);
    cut->setObjectName("cut");
    cut->setRange(0, 100);
    cut->setMaximumWidth(110);
    cut->setToolTip(tr("Cuts the chamber open, from the side that faces you now"));
    row->addSpacing(14);
    row->addWidget(plainLabel(tr("Cut"), "quiet"));
    row->addSpacing(6);
    row->addWidget(cut, 1);
    row->addStretch();
    row->addWidget(last);
    connect(cut, &QSlider::valueChanged, &grid,
            [&grid](int percent) { grid.setCut(percent / 100.0); });
    connect(&grid, &ViewGrid::cutChanged, cut,
            [cut](double depth) { cut->setValue(qRound(100 * depth)); });
}

} // namespace atrialab
