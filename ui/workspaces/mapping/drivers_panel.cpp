#include "ui/workspaces/mapping/drivers_panel.h"

#include "io/study/review_documents.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/mapping/driver_details.h"
#include "ui/workspaces/mapping/minute_chooser.h"

#include <QLabel>
#include <QListWidget>
#include <QToolButton>
#include <QVBoxLayout>

namespace atrialab {

DriversPanel::DriversPanel(Session& session)
    : book_(session.book()), summary_(paragraphLabel("driverSummary", "")), list_(new QListWidget),
      details_(new DriverDetails(session)),
      next_(
          toolButton("whereNext", "",
                     tr("Marks the place whose recording would best show what drives the rhythm"))),
      caution_(paragraphLabel("driverCaution", "quiet")) {
    list_->setObjectName("drivers");
    list_->setWordWrap(true);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setToolTip(
        tr("Choose one to turn to it, play a typical second and see its electrograms"));
    list_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    next_->setProperty("role", "key");
    caution_->setText(driverCaution);
    auto* minute = new MinuteChooser(session);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    for (QWidget* part : std::array<QWidget*, 7>{plainLabel(tr("DRIVERS"), "heading"), summary_,
                                                 list_, details_, next_, caution_, minute})
        column->addWidget(part);
    hide();

    connect(&book_, &ReviewBook::changed, this, &DriversPanel::follow);
    connect(&searching_, &Background::failed, summary_, &QLabel::setText);
    for (const auto signal : {&QListWidget::itemClicked, &QListWidget::itemActivated})
        connect(list_, signal, this, [this, minute](QListWidgetItem* item) {
            if (!findings_)
                return;
            const FoundDriver& driver = findings_->drivers.at(list_->row(item));
            details_->setDriver(driver);
            minute->propose(driver.typicalS);
            emit chosen(driver);
        });
    connect(next_, &QToolButton::clicked, this, [this] {
        if (!findings_ || !findings_->nextSite)
            return;
        FoundDriver place;
        place.position = findings_->nextSite->position;
        place.normal = findings_->nextSite->normal;
        emit chosen(place);
    });
}

void DriversPanel::follow() {
    std::shared_ptr<const SurfaceMap> map =
        book_.viewModel() ? book_.viewModel()->sources().map : nullptr;
    if (map && map->phase.size() == 0 && map->activations.empty())
        map.reset();
    // They would tell an annotator where the detector's rotors are.
    setVisible(map && !book_.annotator().blindToDetector);
    if (std::exchange(map_, map) == map)
        return;
    findings_.reset();
    list();
    if (map)
        searching_.run(
            [sources = book_.viewModel()->sources(), study = book_.study().toStdString()] {
                return findDrivers(sources, readRegions(study, *sources.wall));
            },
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
    details_->setDriver(std::nullopt);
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
    next_->setVisible(findings_ && findings_->nextSite);
    if (findings_ && findings_->nextSite)
        next_->setText(
            tr("Record next: %1").arg(QString::fromStdString(findings_->nextSite->region)));
}

} // namespace atrialab
