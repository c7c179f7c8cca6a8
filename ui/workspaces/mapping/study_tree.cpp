#include "ui/workspaces/mapping/study_tree.h"

#include "ui/common/style/theme.h"

#include <QContextMenuEvent>
#include <QHeaderView>
#include <QInputDialog>
#include <QMenu>
#include <QMessageBox>
#include <QTextDocument>

namespace atrialab {

StudyTree::StudyTree() {
    setColumnCount(2);
    setHeaderHidden(true);
    setRootIsDecorated(false);
    setItemsExpandable(false);
    setIndentation(8);
    setTextElideMode(Qt::ElideMiddle); // Vendors' names differ at their ends.
    setMinimumWidth(170);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
    header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    connect(this, &QTreeWidget::itemSelectionChanged, this, [this] {
        for (const QTreeWidgetItem* item : selectedItems()) {
            if (item->parent() == topLevelItem(topLevelItemCount() - 1))
                emit mapChosen(item->text(0));
            else
                emit recordingChosen(item->text(0));
        }
    });
}

void StudyTree::contextMenuEvent(QContextMenuEvent* event) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const QTreeWidgetItem* item = itemAt(event->pos());
    if (const int group = item != nullptr ? indexOfTopLevelItem(item->parent()) : -1;
        group > 0 && !item->text(0).isEmpty()) {
        const Part part = group == 1 ? Part::Recording : Part::Map;
        const QString name = item->text(0);
        menu->addAction(tr("Rename…"), this, [=, this] { askForName(part, name); })
            ->setObjectName("renamePart");
        menu->addAction(tr("Remove…"), this, [=, this] { askToRemove(part, name); })
            ->setObjectName("removePart");
        menu->addSeparator();
    }
    menu->addAction(tr("Add a recording…"), this, &StudyTree::additionWanted);
    menu->popup(event->globalPos());
}

void StudyTree::askForName(Part part, const QString& name) {
    auto* dialog = new QInputDialog(this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Rename"));
    dialog->setLabelText(tr("New name"));
    dialog->setTextValue(name);
    connect(dialog, &QInputDialog::textValueSelected, this, [=, this](const QString& newName) {
        if (newName.trimmed() != name)
            emit renamed(part, name, newName.trimmed());
    });
    dialog->open();
}

void StudyTree::askToRemove(Part part, const QString& name) {
    auto* question = new QMessageBox(QMessageBox::Question, tr("Remove"),
                                     tr("Remove '%1' from the study?").arg(name),
                                     QMessageBox::Yes | QMessageBox::Cancel, this);
    question->setAttribute(Qt::WA_DeleteOnClose);
    question->setTextFormat(Qt::PlainText);
    question->setDefaultButton(QMessageBox::Cancel);
    if (part == Part::Map)
        question->setInformativeText(
            tr("If it has annotations or verdicts, a copy of the study is kept beside it."));
    connect(question, &QMessageBox::finished, this, [=, this](int answer) {
        if (answer == QMessageBox::Yes)
            emit removed(part, name);
    });
    question->open();
}

void StudyTree::describe(const ViewModel& viewModel) {
    const QSignalBlocker quiet(this);
    clear();
    QTreeWidgetItem* group = nullptr;
    const auto addGroup = [&](const QString& title) {
        group = new QTreeWidgetItem(this, {title});
        group->setFlags(Qt::ItemIsEnabled);
        group->setForeground(0, colours::quietText);
        group->setExpanded(true);
    };
    const auto add = [&](const char* picture, const std::string& name, const std::string& note) {
        auto* item = new QTreeWidgetItem(
            group, {QString::fromStdString(name), QString::fromStdString(note)});
        item->setIcon(0, icon(picture));
        item->setToolTip(0, Qt::convertFromPlainText(item->text(0)));
        item->setForeground(1, colours::quietText);
        // A name that has no room beside its note gets the whole row, and the note goes below it.
        const bool crowded = fontMetrics().horizontalAdvance(item->text(0) + item->text(1)) + 56 >
                             viewport()->width();
        if (crowded && !note.empty()) {
            auto* below = new QTreeWidgetItem(group, {"", item->text(1)});
            below->setFlags(Qt::NoItemFlags);
            below->setForeground(1, colours::quietText);
            below->setSizeHint(1, {fontMetrics().horizontalAdvance(item->text(1)) + 14,
                                   fontMetrics().height() + 2});
        }
        item->setFirstColumnSpanned(crowded || note.empty());
        item->setFlags(Qt::ItemIsEnabled);
        return item;
    };
    const StudyOutline& study = viewModel.study();
    addGroup(tr("Meshes"));
    for (const Mesh& mesh : study.meshes)
        add("mesh", mesh.name, mesh.name == viewModel.wall().name ? "shown" : "");
    addGroup(tr("Recordings"));
    for (const auto& recording : study.recordings) {
        QTreeWidgetItem* item =
            add("recording", recording->header.name, nameOf(recording->header.origin));
        if (study.recordings.size() == 1)
            continue;
        item->setFlags(Qt::ItemIsEnabled | Qt::ItemIsSelectable);
        if (recording == viewModel.sources().recording)
            setCurrentItem(item);
    }
    addGroup(tr("Maps"));
    for (const MapEntry& map : study.maps) {
        QTreeWidgetItem* item = add("map", map.name, nameOf(map.origin));
        item->setFlags(Qt::ItemIsEnabled | Qt::ItemIsSelectable);
        if (map.name == viewModel.mapName())
            setCurrentItem(item);
    }
}

} // namespace atrialab
