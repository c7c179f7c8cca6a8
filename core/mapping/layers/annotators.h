#pragma once

#include "mapping/layers/agreement.h"
#include "study/coverage.h"

namespace atrialab {

/// The author of the tracks that most annotators agree on.
inline constexpr const char* consensusName = "consensus";

/// One author's tracks on a map, and how they were made.
struct AnnotatorWork {
    /// The detector covers the whole map. Where a person's stretch was not recorded, it runs from
    /// the first mark to the last.
    AnnotatorWork(const std::string& author, const Review& review, const Coverages& coverages,
                  const SurfaceMap& map);

    Coverage coverage;
    std::vector<Annotation> tracks;
    Span frames;
    Timeline timeline;

    /// "A covered 0.00 to 1.40 s, blind to the detector, not blind to others."
    std::string inWords() const;
};

/// Another of the authors whose name differs only in case, spaces or stops.
std::optional<std::string> namesakeOf(const std::string& name,
                                      const std::vector<std::string>& authors);

/// Gives one author's tracks to another, under unused numbers.
ReviewEdit mergeAuthors(const Review& review, const std::string& from, const std::string& into);

/// In each frame that all of them covered, the mean of the marks that more than half agree on.
std::vector<Annotation> consensusOf(const std::vector<AnnotatorWork>& annotators,
                                    const Projector& wall, double toleranceMm);

/// +1 or -1 if phase turns once around the place in that frame.
std::optional<int> chargeAround(const SurfaceMap& map, Index frame, const Vec3& place);

} // namespace atrialab
