#pragma once

#include "ui/common/viewer/view_model.h"

#include <QTreeWidget>

namespace atrialab {

/// The study's meshes, recordings and maps, each with its origin. Choosing a map, or one of several
/// recordings, shows it.
class StudyTree : public QTreeWidget {
    Q_OBJECT
public:
    StudyTree();
    void describe(const ViewModel& viewModel);

signals:
    void mapChosen(const QString& name);
    void recordingChosen(const QString& name);
};

} // namespace atrialab
