#include "ui/workspaces/mapping/annotate/track_editor.h"

#include "mapping/layers/annotators.h"

#include "ui/common/style/window_words.h"
#include "ui/common/viewer/colour_scale.h"

#include <set>

namespace atrialab {
namespace {

const Vec3& onTheWall(const std::optional<Vec3>& position) {
    if (!position)
        throw Error("point at the wall first");
    return *position;
}

} // namespace

TrackEditor::TrackEditor(ReviewBook& book, QObject* parent) : QObject(parent), book_(book) {
    connect(&book, &ReviewBook::changed, this, &TrackEditor::listTracks);
}

Index TrackEditor::frame() const {
    return book_.viewModel()->timeline().nearestSample(timeS_);
}

const Annotation* TrackEditor::find(const std::optional<TrackId>& id) const {
    const auto found = std::ranges::find_if(
        tracks_, [&](const ShownTrack& shown) { return shown.track->id() == id; });
    return found != tracks_.end() ? found->track.get() : nullptr;
}

const Annotation* TrackEditor::selected() const {
    return find(selected_);
}

void TrackEditor::listTracks() {
    tracks_.clear();
    if (!book_.viewModel())
        return;
    std::set<std::string> judged;
    const auto authors = book_.visibleAuthors();
    for (std::size_t rank = 0; rank < authors.size(); ++rank) {
        for (const ShownTrack& shown :
             shownAnnotations(book_.review(), authors[rank], categoryColour(rank))) {
            tracks_.push_back(shown);
            if (authors[rank] == book_.annotator().name)
                judged.insert(shown.track->sources.begin(), shown.track->sources.end());
        }
    }
    for (const std::string& name : namesOf(TrackKind{}))
        if (const auto kind = enumNamed<TrackKind>(name);
            !book_.annotator().blindToDetector && (everyKind_ || kind == TrackKind::Rotor))
            std::ranges::copy_if(shownDetected(book_.viewModel(), kind),
                                 std::back_inserter(tracks_), [&](const ShownTrack& shown) {
                                     return !judged.contains(shown.track->sources.front());
                                 });
    // Not by name, so that a track keeps its place when it is accepted.
    std::ranges::stable_sort(tracks_, {}, [](const ShownTrack& shown) {
        return std::pair(shown.track->startS(), shown.track->keys.front().position.x());
    });
    select(selected_);
}

void TrackEditor::setTime(double timeS) {
    timeS_ = timeS;
    if (dragged_)
        dragTo(*dragged_);
}

void TrackEditor::showEveryKind(bool every) {
    everyKind_ = every;
    listTracks();
}

void TrackEditor::select(const std::optional<TrackId>& id) {
    selected_ = id;
    for (ShownTrack& shown : tracks_)
        shown.selected = shown.track->id() == selected_;
    emit tracksChanged();
}

void TrackEditor::selectNeighbour(int step) {
    const Index count = std::ssize(tracks_);
    const Index now = std::ranges::find(tracks_, true, &ShownTrack::selected) - tracks_.begin();
    if (count > 0)
        goTo(tracks_[now == count && step > 0 ? 0 : (now + step + count) % count].track->id());
}

void TrackEditor::goTo(const TrackId& id) {
    select(id);
    if (const Annotation* track = selected())
        emit timeWanted(track->startS());
}

void TrackEditor::goToKey(int step) {
    const Annotation* track = selected();
    if (track == nullptr)
        return;
    std::optional<double> wantedS;
    for (const KeyFrame& key : track->keys)
        if (step * (book_.viewModel()->timeline().nearestSample(key.timeS) - frame()) > 0 &&
            (step < 0 || !wantedS))
            wantedS = key.timeS;
    if (wantedS)
        emit timeWanted(*wantedS);
}

Annotation TrackEditor::editable(const Annotation* track) const {
    if (track == nullptr)
        throw Error("select a track first");
    Annotation own = *track;
    own.mapFingerprint = book_.viewModel()->mapFingerprint();
    if (track->standing == Standing::Detected) {
        own.author = book_.annotator().name;
        own.name = book_.review()->unusedName(own.author);
        own.standing = Standing::Accepted;
        own.note.clear();
    } else if (track->author != book_.annotator().name) {
        throw Error("only {} can change that track", track->author);
    }
    return own;
}

void TrackEditor::perform(const QString& title, const std::function<ReviewEdit()>& plan,
                          const QString& series) {
    try {
        if (const QString obstacle = book_.obstacle(); !obstacle.isEmpty())
            throw Error("{}", obstacle.toStdString());
        const ReviewEdit edit = plan();
        if (!book_.edit(title, edit, series))
            return;
        if (!edit.put.annotations.empty() && selected_ != edit.put.annotations.back().id())
            select(edit.put.annotations.back().id());
        emit said(tr("%1: saved.").arg(title), false);
    } catch (const Error& refusal) {
        emit said(asSentence(refusal.what()), true);
    }
}

void TrackEditor::change(const QString& title, const std::function<void(Annotation&)>& alter,
                         const QString& series) {
    const auto plan = [&] {
        Annotation track = editable(selected());
        alter(track);
        return track.keys.empty() ? ReviewEdit{.removed = {track.id()}} : ReviewEdit{{{track}}};
    };
    perform(title, plan, series);
}

void TrackEditor::place(const std::optional<Vec3>& position) {
    perform(tr("New singularity"), [&] {
        const std::string& author = book_.annotator().name;
        Annotation track{.author = author,
                         .name = book_.review()->unusedName(author),
                         .mapFingerprint = book_.viewModel()->mapFingerprint()};
        track.setKey(book_.viewModel()->timeline(), frame(), onTheWall(position));
        track.charge = chargeAround(*book_.viewModel()->map(), frame(), *position).value_or(1);
        return ReviewEdit{{{track}}};
    });
}

void TrackEditor::setKey(const std::optional<Vec3>& position) {
    change(tr("Key frame"), [&](Annotation& track) {
        track.setKey(book_.viewModel()->timeline(), frame(), onTheWall(position));
    });
}

void TrackEditor::dragTo(const Vec3& position) {
    dragged_ = position;
    change(
        tr("Move"),
        [&](Annotation& track) { track.setKey(book_.viewModel()->timeline(), frame(), position); },
        QString("drag %1").arg(drags_));
}

void TrackEditor::endDrag() {
    dragged_.reset();
    ++drags_;
}

void TrackEditor::flipCharge() {
    change(tr("Charge"), [](Annotation& track) { track.charge = -track.charge; });
}

void TrackEditor::judge(Standing standing) {
    change(standing == Standing::Accepted ? tr("Accept") : tr("Reject"), [&](Annotation& track) {
        track.standing =
            standing == Standing::Accepted && track.sources.empty() ? Standing::Drawn : standing;
    });
}

void TrackEditor::split() {
    perform(tr("Split"), [&] {
        auto [before, after] =
            splitAt(editable(selected()), book_.viewModel()->timeline(), frame());
        Review review = *book_.review();
        review.apply({{{before}}});
        after.name = review.unusedName(after.author);
        return ReviewEdit{{{before, after}}};
    });
}

void TrackEditor::merge() {
    if (selected() != nullptr && (find(marked_) == nullptr || marked_ == selected_)) {
        marked_ = selected_;
        emit said(tr("Now select the other track, and merge again."), false);
        return;
    }
    perform(tr("Merge"), [&] {
        const Annotation one = editable(find(std::exchange(marked_, std::nullopt)));
        const Annotation other = editable(selected());
        if (one.standing == Standing::Rejected || other.standing == Standing::Rejected)
            throw Error("one of these tracks is rejected; accept it first");
        return ReviewEdit{{{merged(one, other)}}, {one.id(), other.id()}};
    });
}

void TrackEditor::removeKey() {
    change(tr("Delete key frame"), [&](Annotation& track) {
        const auto isHere = [&](const KeyFrame& key) {
            return book_.viewModel()->timeline().nearestSample(key.timeS) == frame();
        };
        if (std::erase_if(track.keys, isHere) == 0)
            throw Error("this frame is not one of the track's key frames");
    });
}

void TrackEditor::removeTrack() {
    change(tr("Delete track"), [&](Annotation& track) {
        if (selected()->standing == Standing::Detected)
            throw Error("the detector's tracks cannot be deleted; reject it instead");
        track.keys.clear();
    });
}

void TrackEditor::setNote(const QString& note) {
    const auto write = [&](Annotation& track) {
        if (selected()->standing == Standing::Detected)
            throw Error("accept or reject this track first");
        track.note = note.toStdString();
    };
    change(tr("Note"), write, selected_ ? "note " + QString::fromStdString(selected_->second) : "");
}

} // namespace atrialab
