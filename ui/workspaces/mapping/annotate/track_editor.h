#pragma once

#include "ui/common/viewer/shown_track.h"
#include "ui/workspaces/mapping/annotate/review_book.h"

namespace atrialab {

/// The tracks that the annotator may see, the selected one, and all that can be done to it at the
/// clock's frame. Changing one of the detector's tracks accepts it, as a copy.
class TrackEditor : public QObject {
    Q_OBJECT
public:
    TrackEditor(ReviewBook& book, QObject* parent);

    ReviewBook& book() const { return book_; }

    /// In order of their starts.
    const ShownTracks& tracks() const { return tracks_; }
    const Annotation* selected() const;
    double timeS() const { return timeS_; }

    void setTime(double timeS);

    /// Also those that are brief, unsupported, or around a vein or valve.
    void showEveryKind(bool every);

    void select(const std::optional<TrackId>& id);

    /// Selects the next or the previous track, and asks for a time at which it exists.
    void selectNeighbour(int step);
    void goTo(const TrackId& id);
    void goToKey(int step);

    void place(const std::optional<Vec3>& position);
    void setKey(const std::optional<Vec3>& position);
    void flipCharge();
    void judge(Standing standing);
    void split();

    /// The first call marks the selected track, and the second joins it to the one selected then.
    void merge();
    void removeKey();
    void removeTrack();
    void setNote(const QString& note);

    /// Each frame that the clock shows during a drag gets a key; all of it is one step of undo.
    void dragTo(const Vec3& position);
    void endDrag();

signals:
    void tracksChanged();
    void timeWanted(double timeS);

    /// What was done, or why it could not be.
    void said(const QString& message, bool refused);

private:
    Index frame() const;
    void listTracks();
    const Annotation* find(const std::optional<TrackId>& id) const;

    /// The annotator's own track, or a copy of the detector's under a free name.
    Annotation editable(const Annotation* track) const;

    /// Commits what `plan` returns and selects its last track, or says why `plan` refused.
    void perform(const QString& title, const std::function<ReviewEdit()>& plan,
                 const QString& series = {});
    void change(const QString& title, const std::function<void(Annotation&)>& alter,
                const QString& series = {});

    ReviewBook& book_;
    ShownTracks tracks_;
    std::optional<TrackId> selected_;
    std::optional<TrackId> marked_;
    double timeS_ = 0;
    bool everyKind_ = false;
    std::optional<Vec3> dragged_;
    int drags_ = 0;
};

} // namespace atrialab
