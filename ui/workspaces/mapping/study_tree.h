#pragma once

#include "ui/workspaces/mapping/session/session.h"

#include <QTreeWidget>

namespace atrialab {

/// The study's meshes, recordings and maps, each with its origin. Choosing a map, or one of several
/// recordings, shows it. Their menu renames and removes them.
class StudyTree : public QTreeWidget {
    Q_OBJECT
public:
    StudyTree();
    void describe(const ViewModel& viewModel);

signals:
    void mapChosen(const QString& name);
    void recordingChosen(const QString& name);
    void renamed(atrialab::Part part, const QString& name, const QString& newName);
    void removed(atrialab::Part part, const QString& name);
    void additionWanted();

protected:
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    void askForName(Part part, const QString& name);
    void askToRemove(Part part, const QString& name);
};

} // namespace atrialab
