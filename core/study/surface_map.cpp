#include "study/surface_map.h"

namespace atrialab {

float SurfaceMap::supportAt(Index frame, Index node) const {
    if (support.size() > 0)
        return support(frame, node);
    return std::isfinite(values(frame, node)) ? 1 : 0;
}

double SurfaceMap::supportedShare() const {
    const Index supported = support.size() > 0 ? (support.array() >= minimumSupport).count()
                                               : values.array().isFinite().count();
    return static_cast<double>(supported) / static_cast<double>(values.size());
}

std::string SurfaceMap::originInWords() const {
    if (origin == Origin::Imputed)
        return fmt::format("imputed from {} data", nameOf(sourceOrigin));
    return nameOf(origin);
}

std::string SurfaceMap::tracksInWords() const {
    const auto count = [&](TrackKind kind) {
        return std::ranges::count(tracks, kind, &Track::kind);
    };
    return fmt::format(
        "Rotor tracks: {}. Around a vein or valve: {}. Not shown: {} that last under one "
        "rotation, {} where the data does not support the map.",
        count(TrackKind::Rotor), count(TrackKind::Anatomical), count(TrackKind::Brief),
        count(TrackKind::Unsupported));
}

} // namespace atrialab
