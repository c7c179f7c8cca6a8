#pragma once

#include "study/annotation.h"

namespace atrialab {

enum class Decision { Undecided, Accepted, Rejected, Unsure };
inline EnumNames namesOf(Decision /*tag*/) {
    return {"undecided", "accepted", "rejected", "unsure"};
}

/// What one reviewer makes of a map.
struct Verdict {
    std::string author;
    Decision decision = Decision::Undecided;
    std::string comment;
    std::string mapFingerprint; ///< It holds for this run of the map, and no later one.

    /// "A: accepted. Comment", and whether that was said of another run than the given one.
    std::string inWords(const std::string& currentFingerprint) const;

    bool operator==(const Verdict&) const = default;
};

struct ReviewEdit;

/// What people have said about the map of one name.
struct Review {
    std::vector<Annotation> annotations;
    std::vector<Verdict> verdicts; ///< At most one of each author.

    const Annotation* find(const TrackId& id) const;

    /// Of annotations, sorted.
    std::vector<std::string> authors() const;

    /// Those that the author holds to be singularities: all but the rejected.
    std::vector<Annotation> tracksOf(const std::string& author) const;

    /// A number above those of all the author's tracks.
    std::string unusedName(const std::string& author) const;

    /// Applying an edit again changes nothing.
    void apply(const ReviewEdit& edit);

    /// The edit that would take back what `edit` does to the annotations.
    ReviewEdit inverseOf(const ReviewEdit& edit) const;

    bool operator==(const Review&) const = default;
};

struct ReviewEdit {
    Review put; ///< Added, or in place of what has the same author and name.
    std::vector<TrackId> removed;
};

/// Refuses an empty name, and the detector's.
void checkAuthor(const std::string& author);

} // namespace atrialab
