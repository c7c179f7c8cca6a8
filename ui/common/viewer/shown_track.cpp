#include "ui/common/viewer/shown_track.h"

#include "ui/common/style/theme.h"

namespace atrialab {

QString ShownTrack::description() const {
    std::string text = fmt::format("{} {} {} {:.2f}–{:.2f} s", track->author, track->name,
                                   track->charge > 0 ? "↺" : "↻", track->startS(), track->endS());
    if (track->standing == Standing::Accepted || track->standing == Standing::Rejected)
        text += ", " + nameOf(track->standing);
    if (const std::string notes = track->allNotes(); !notes.empty())
        text += ": " + notes;
    return QString::fromStdString(text);
}

ShownTracks shownDetected(const std::shared_ptr<const ViewModel>& viewModel, TrackKind kind) {
    ShownTracks shown;
    for (const Annotation& track : viewModel->detected(kind))
        shown.push_back({{viewModel, &track},
                         kind == TrackKind::Rotor ? Qt::white : colours::quietText.darker(115)});
    return shown;
}

ShownTracks shownAnnotations(const std::shared_ptr<const Review>& review, const std::string& author,
                             const QColor& colour) {
    ShownTracks shown;
    for (const Annotation& track : review->annotations)
        if (track.author == author)
            shown.push_back(
                {{review, &track}, track.standing == Standing::Rejected ? colours::fault : colour});
    return shown;
}

} // namespace atrialab
