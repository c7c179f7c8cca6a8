#pragma once

#include "study/review.h"
#include "ui/common/viewer/view_model.h"

#include <QColor>

namespace atrialab {

/// A track as the wall, the timeline and the list show it.
struct ShownTrack {
    std::shared_ptr<const Annotation> track;
    QColor colour;
    bool selected = false;

    /// "A 3 ↺ 0.20–1.10 s, accepted: note".
    QString description() const;
};

using ShownTracks = std::vector<ShownTrack>;

/// The detector's rotors in white, or its other tracks in grey.
ShownTracks shownDetected(const std::shared_ptr<const ViewModel>& viewModel,
                          TrackKind kind = TrackKind::Rotor);

/// One author's tracks in that author's colour; the rejected ones in red.
ShownTracks shownAnnotations(const std::shared_ptr<const Review>& review, const std::string& author,
                             const QColor& colour);

} // namespace atrialab
