#pragma once

#include "base/progress.h"
#include "io/read_options.h"
#include "rating/files/key.h"
#include "rating/files/pack.h"

namespace atrialab::rating {

/// Where tracings come from.
struct Sources {
    ItemKind kind = ItemKind::Ecg;
    /// Without a second path, MAPs are denoised here, and the first path's studies hold both maps.
    BySide<Path> paths;
    BySide<Path> labelTables;     ///< Of ECGs.
    BySide<std::string> mapNames; ///< By default the newest that is not imputed, and that is.
    ReadOptions reading;
};

struct Candidate {
    Identity identity;
    Tracing tracing; ///< As raters would see it.
};

/// All tracings to choose from, in one form whichever side they are from. If the kind has
/// counterparts, those have the same index.
struct Pools {
    ItemKind kind = ItemKind::Ecg;
    BySide<std::vector<Candidate>> candidates;
    BySide<Frames> features; ///< [candidate, feature], standardised.
    std::vector<std::string> warnings;
    BySide<Frames> traits;   ///< [candidate, trait], to match the sides on; perhaps empty.
    BySide<int> unfitCounts; ///< Of tracings that screening has left out.
};

Pools gatherPools(const Sources& sources, const Progress& progress = {});

// Each fills in the candidates, the warnings, and the features before they are standardised.
Pools ecgPools(const Sources& sources, const Progress& progress);
Pools electrogramPools(const Sources& sources);
Pools mapPools(const Sources& sources);
Pools phasePools(const Sources& sources, const Progress& progress);

/// Keeps at most `most`, evenly spread, so that a large source takes no longer than a small one.
template <typename Element>
void thinOut(std::vector<Element>& elements, std::size_t most) {
    if (elements.size() <= most)
        return;
    std::vector<Element> kept;
    kept.reserve(most);
    for (std::size_t place = 0; place < most; ++place)
        kept.push_back(std::move(elements[place * elements.size() / most]));
    elements = std::move(kept);
}

/// Rounded to multiples of `step`, and without negative zeros.
inline Frames quantised(const Frames& values, float step) {
    return (values.array() / step).round() * step + 0.0F;
}

/// [candidate, feature] for tracings of any kind: their quantiles, and how much they change over
/// short and long lags.
Frames courseFeatures(const std::vector<Candidate>& candidates);

} // namespace atrialab::rating
