#include "ui/workspaces/rating/wizard_pages.h"

#include "rating/drawing/phase_picture.h"
#include "ui/workspaces/rating/rating_controls.h"
#include "ui/workspaces/rating/sheet_view.h"

#include <QHeaderView>
#include <QTimer>
#include <QTreeWidget>

namespace atrialab {

TracingsPage::TracingsPage(const SourcesPage& sources)
    : sources_(sources), list_(new QTreeWidget), sheet_(new SheetView),
      status_(paragraphLabel("draftStatus", "caution")) {
    setTitle(tr("Review the tracings"));
    list_->setObjectName("draftList");
    list_->setHeaderLabels({tr("Side"), tr("Class"), tr("Source")});
    list_->setRootIsDecorated(false);
    list_->setFixedWidth(340);
    list_->setTextElideMode(Qt::ElideLeft);
    for (const int column : {0, 1})
        list_->header()->setSectionResizeMode(column, QHeaderView::ResizeToContents);
    auto* grid = new QGridLayout(this);
    grid->addWidget(list_, 0, 0);
    grid->addWidget(sheet_, 0, 1);
    grid->addWidget(actionButton("swapTracing", tr("Swap it for the next best"), this,
                                 [this] { swapCurrent(); }),
                    1, 0, Qt::AlignTop);
    grid->addWidget(status_, 1, 1);
    grid->setRowStretch(0, 1);
    connect(list_, &QTreeWidget::currentItemChanged, this, &TracingsPage::showCurrent);
    connect(&reading_, &Background::failed, status_, &QLabel::setText);
    auto* player = new QTimer(this);
    connect(player, &QTimer::timeout, this,
            [this, frame = Index{0}]() mutable { sheet_->showFrame(++frame); });
    player->start(qRound(1000 / rating::phaseFramesPerS));
}

void TracingsPage::initializePage() {
    draft_.reset();
    list_->clear();
    showCurrent();
    status_->setText(tr("Reading and comparing the tracings…"));
    emit completeChanged();
    reading_.run(
        [sources = sources_.sources(), design = sources_.design()] {
            const auto pools = std::make_shared<const rating::Pools>(gatherPools(sources));
            return std::pair(rating::Draft(pools, design), pools->warnings);
        },
        [this](const std::pair<rating::Draft, std::vector<std::string>>& read) {
            std::tie(draft_, readingWarnings_) = read;
            showDraft();
            emit completeChanged();
        });
}

void TracingsPage::showDraft() {
    const int current = std::max(0, list_->currentIndex().row());
    list_->clear();
    for (std::size_t place = 0; place < draft_->size(); ++place) {
        const rating::Identity& identity = (*draft_)[place].identity;
        list_->addTopLevelItem(
            new QTreeWidgetItem({qText(sideName(draft_->kind(), identity.side)),
                                 qText(identity.label), qText(identity.source)}));
    }
    list_->setCurrentItem(list_->topLevelItem(current));
    constexpr std::size_t mostWarnings = 5;
    std::vector<std::string> warnings = draft_->warnings();
    warnings.insert(warnings.end(), readingWarnings_.begin(), readingWarnings_.end());
    if (const std::size_t count = warnings.size(); count > mostWarnings + 1) {
        warnings.resize(mostWarnings);
        warnings.push_back(tr("And %1 more.").arg(count - mostWarnings).toStdString());
    }
    warnings.push_back(draft_->powerInWords());
    status_->setText(qLines(warnings));
}

void TracingsPage::showCurrent() {
    const int row = list_->currentIndex().row();
    if (draft_ && row >= 0)
        sheet_->setTracing(draft_->kind(), (*draft_)[row].tracing);
    else
        sheet_->clear();
}

void TracingsPage::swapCurrent() {
    if (!draft_ || list_->currentItem() == nullptr)
        return;
    try {
        draft_->replace(list_->currentIndex().row());
        showDraft();
    } catch (const Error& error) {
        status_->setText(error.what());
    }
}

} // namespace atrialab
