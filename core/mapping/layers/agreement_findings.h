#pragma once

#include "mapping/layers/annotators.h"

namespace atrialab {

/// How much of one track the other annotator also marked.
struct TrackAgreement {
    TrackId id;
    bool ofReference = false;
    Index frames = 0;
    Index matched = 0;

    bool isShared() const { return 2 * matched >= frames; }
};

/// Two annotators over the stretch that both covered. Those of several studies add up.
struct AgreementFindings {
    AgreementFindings() = default;
    AgreementFindings(const AnnotatorWork& candidate, const AnnotatorWork& reference,
                      const Mesh& wall, double toleranceMm,
                      Span within = {0, std::numeric_limits<Index>::max()});

    Agreement byFrame;
    Index onlyChargeDiffers = 0; ///< Further matches if charge did not count.
    double seconds = 0;
    double cells =
        0; ///< Frames, times the discs of the tolerance's radius that the wall has room for.
    std::vector<TrackAgreement> tracks;

    void add(const AgreementFindings& other);

    /// Cohen's, with each of the cells marked or not by each annotator.
    double kappa() const;
    /// Of one side's tracks: how many the other shares, and how many there are.
    std::pair<Index, Index> sharedTracks(bool ofReference) const;
    /// All but `byFrame`.
    std::string detailsInWords() const;
};

} // namespace atrialab
