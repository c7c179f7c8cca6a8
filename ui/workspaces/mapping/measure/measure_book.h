#pragma once

#include "io/study/review_documents.h"
#include "ui/common/viewer/wall_marks.h"
#include "ui/workspaces/mapping/session/session.h"

#include <QUndoStack>

namespace atrialab {

/// The regions of the wall on show and the corrections of its points, with one history of undo.
/// Each change goes to the study at once, on a thread.
class MeasureBook : public QObject {
    Q_OBJECT

public:
    MeasureBook(Session& session, QObject* parent);
    ~MeasureBook() override;

    Session& session() const { return session_; }
    const Regions& regions() const { return regions_; }
    QUndoStack& undoStack() { return undoStack_; }

    /// A refusal by `change` is reported, and changes nothing.
    void editRegions(const QString& title, const std::function<void(Regions&)>& change);
    void correctPoint(const WallSite& point, const std::function<void(PointCorrection&)>& change);

signals:
    void regionsChanged();

private:
    struct Writes;

    void open(const std::shared_ptr<const ViewModel>& viewModel);
    void setRegions(const Regions& regions);
    void write(std::function<void()> work, bool changesPoints);

    Session& session_;
    QString subject_; ///< The study, wall and recording that the history belongs to.
    Regions regions_;
    QUndoStack undoStack_;
    std::shared_ptr<Writes> writes_;
    bool pointsChanged_ = false;
    Background storing_{this};
};

} // namespace atrialab
