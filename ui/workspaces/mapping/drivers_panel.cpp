#include "ui/workspaces/mapping/drivers_panel.h"

#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"

#include <QLabel>
#include <QListWidget>
#include <QVBoxLayout>

namespace atrialab {

DriversPanel::DriversPanel(const ReviewBook& book)
    : book_(book), summary_(paragraphLabel("driverSummary", "")), list_(new QListWidget),
      caution_(paragraphLabel("driverCaution", "quiet")) {
    list_->setObjectName("drivers");
    list_->setWordWrap(true);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setToolTip(tr("Choose one to turn to it and play a typical second"));
    list_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    caution_->setText(driverCaution);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    for (QWidget* part :
         std::array<QWidget*, 4>{plainLabel(tr("DRIVERS"), "heading"), summary_, list_, caution_})
        column->addWidget(part);
    hide();

    connect(&book, &ReviewBook::changed, this, &DriversPanel::follow);
    connect(&searching_, &Background::failed, summary_, &QLabel::setText);
    for (const auto signal : {&QListWidget::itemClicked, &QListWidget::itemActivated})
        connect(list_, signal, this, [this](QListWidgetItem* item) {
            if (findings_)
                emit chosen(findings_->drivers.at(list_->row(item)));
        });
}

void DriversPanel::follow() {
    std::shared_ptr<const SurfaceMap> map =
        book_.viewModel() ? book_.viewModel()->sources().map : nullptr;
    if (map && map->phase.size() == 0)
        map.reset();
    // They would tell an annotator where the detector's rotors are.
    setVisible(map && !book_.annotator().blindToDetector);
    if (std::exchange(map_, map) == map)
        return;
    findings_.reset();
    list();
    if (map)
        searching_.run([map] { return findDrivers(*map); },
                       [this, map](const DriverFindings& findings) {
                           if (map != map_)
                               return;
                           findings_ = findings;
                           list();
                       });
}

void DriversPanel::list() {
    constexpr int mostRowsInSight = 3;
    list_->clear();
    summary_->setText(findings_ ? QString::fromStdString(findings_->inWords())
                                : tr("Following the waves…"));
    if (findings_)
        for (const FoundDriver& driver : findings_->drivers)
            list_->addItem(QString::fromStdString(driver.inWords()).replace(": ", "\n"));
    list_->setFixedHeight(std::min(list_->count(), mostRowsInSight) *
                              std::max(0, list_->sizeHintForRow(0)) +
                          2 * list_->frameWidth());
    list_->setVisible(list_->count() > 0);
    caution_->setVisible(list_->count() > 0);
}

} // namespace atrialab
