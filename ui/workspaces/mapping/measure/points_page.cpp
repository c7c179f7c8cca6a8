#include "ui/workspaces/mapping/measure/points_page.h"

#include "ui/common/documents/file_question.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"

#include <QtWidgets>

namespace atrialab {

PointsPage::PointsPage(MeasureBook& book)
    : book_(book), kind_(comboBox("siteKind", tr("What is listed"))), table_(new QTreeWidget),
      trace_(new PointTraceView) {
    kind_->addItems({tr("Points"), tr("Ablation tags"), tr("Labels")});
    kind_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    table_->setObjectName("pointTable");
    table_->setRootIsDecorated(false);
    table_->setUniformRowHeights(true);
    table_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    QToolButton* drop = toolButton(
        "dropPoint", tr("Drop or keep"),
        tr("A dropped point counts for no layer or driver, nor for the next imputed map"));
    QToolButton* restore =
        toolButton("restorePoint", tr("As exported"), tr("Take back this point's changes"));
    QToolButton* undo = toolButton("undoPoint", tr("Undo"), "");
    QToolButton* save = toolButton("savePoints", tr("Export…"), "");
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(6, 2, 6, 0);
    grid->setSpacing(2);
    grid->addLayout(rowOf({kind_, nullptr, drop, restore, undo, save}), 0, 0, 1, 2);
    grid->addWidget(table_, 1, 0);
    grid->addWidget(trace_, 1, 1);
    grid->setColumnStretch(0, 1);

    const auto correct = [this](const std::function<void(PointCorrection&)>& change) {
        if (const auto point = selectedPoint())
            book_.correctPoint(*point, change);
    };
    connect(drop, &QToolButton::clicked, this,
            [correct] { correct([](PointCorrection& point) { point.dropped = !point.dropped; }); });
    connect(restore, &QToolButton::clicked, this,
            [correct] { correct([](PointCorrection& point) { point = {}; }); });
    connect(trace_, &PointTraceView::activationChosen, this, [correct](double ms) {
        correct([ms](PointCorrection& point) { point.activationMs = ms; });
    });
    connect(undo, &QToolButton::clicked, &book.undoStack(), &QUndoStack::undo);
    connect(save, &QToolButton::clicked, this, [this] {
        Session& session = book_.session();
        QStringList command{"points", session.path(),
                            optionOf("recording", session.viewModel()->sources().recordingName())};
        if (kind_->currentIndex() > 0)
            command << (kind_->currentIndex() == 1 ? "--lesions" : "--labels");
        askWhereToSave(this, QFileInfo(session.path()).dir().filePath("points.csv"),
                       [&session, command](const QString& path) {
                           session.runAside(tr("Export"), command + QStringList{"-o", path},
                                            tr("Saved %1").arg(path));
                       });
    });
    connect(kind_, &QComboBox::activated, this, &PointsPage::list);
    connect(&book.session(), &Session::shown, this, &PointsPage::list);
    connect(table_, &QTreeWidget::currentItemChanged, this, &PointsPage::showSelected);
}

void PointsPage::list() {
    const QSignalBlocker quiet(table_);
    const auto kind = static_cast<SiteKind>(kind_->currentIndex());
    const std::optional<WallSite> before = selectedPoint();
    sites_ = wallSitesOf(book_.session().viewModel()->recording().header, kind);
    std::set<std::string> titles;
    for (const WallSite& site : sites_)
        for (const auto& [title, value] : site.values)
            titles.insert(title);
    if (kind == SiteKind::Point)
        titles.insert(pointActivation);
    QStringList header{sites_.empty() ? tr("This recording has none") : tr("Name")};
    for (const std::string& title : titles)
        header << QString::fromStdString(title).replace(" (", "\n(");
    table_->clear();
    table_->setColumnCount(static_cast<int>(header.size()) + 1);
    table_->setHeaderLabels(header << "");
    for (const WallSite& site : sites_) {
        QStringList cells{QString::fromStdString(site.name)};
        for (const std::string& title : titles)
            cells << (site.values.contains(title) ? tickText(site.value(title)) : "–");
        cells << (QString(site.dropped ? tr("dropped ") : "") +
                  (site.corrected ? tr("corrected ") : "") + QString::fromStdString(site.tags))
                     .trimmed();
        auto* item = new QTreeWidgetItem(table_, cells);
        if (before && before->name == site.name && before->timeS == site.timeS)
            table_->setCurrentItem(item);
    }
    trace_->setVisible(kind == SiteKind::Point);
    static_cast<QGridLayout*>(layout())->setColumnStretch(1, kind == SiteKind::Point ? 1 : 0);
    showSelected();
}

std::optional<WallSite> PointsPage::selectedPoint() const {
    const int row = table_->indexOfTopLevelItem(table_->currentItem());
    return row >= 0 && sites_.at(row).kind == SiteKind::Point ? std::optional(sites_[row])
                                                              : std::nullopt;
}

void PointsPage::showSelected() {
    const MapSources& sources = book_.session().viewModel()->sources();
    const std::optional<WallSite> point = selectedPoint();
    // An import puts the bipolar channels into a recording of their own, with the same points.
    auto recording = sources.recording;
    for (const auto& other : sources.study->recordings)
        if (point && findNamed(recording->header.channels, point->channel) == nullptr &&
            std::ranges::equal(other->header.events, sources.recording->header.events, {},
                               &Event::text, &Event::text))
            recording = other;
    trace_->setPoint(recording, point);
    if (const int row = table_->indexOfTopLevelItem(table_->currentItem());
        row >= 0 && sites_.at(row).position)
        emit siteChosen(*sites_[row].position);
}

void PointsPage::selectNearest(const Vec3& place) {
    const auto nearest = std::ranges::min_element(sites_, {}, [&](const WallSite& site) {
        return site.position ? (*site.position - place).norm()
                             : std::numeric_limits<double>::infinity();
    });
    table_->setCurrentItem(table_->topLevelItem(static_cast<int>(nearest - sites_.begin())));
}

} // namespace atrialab
