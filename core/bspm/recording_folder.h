#pragma once

#include "base/scores.h"
#include "bspm/body_surface.h"
#include "bspm/classification.h"

namespace atrialab {

/// One recording of a folder.
struct FolderRow {
    std::string name;
    Origin origin = Origin::Measured;
    std::size_t leadCount = 0;
    Classification result;
    std::string refusal; ///< Then there is no result.
    /// From a label table, a WFDB header, or the name of a folder that it lies in.
    std::optional<SurfaceRhythm> labelledRhythm;
    std::optional<RhythmClass> labelledMechanism;
};

struct FolderSelection {
    LeadChoice leads;
    Path labelTable;     ///< By default any in the folder.
    std::set<int> folds; ///< Empty for all.
};

/// Whether at least two of a folder's files are recordings by themselves, unlike a vendor's.
bool holdsSeveralRecordings(const Path& path, const LeadChoice& choice);

std::vector<FolderRow> classifyFolder(const Path& folder, const FolderSelection& selection,
                                      const Classifiers& models, const Progress& progress);

/// For each label how many were right, wrong and unknown, and how well the probabilities hold.
Scores scoreFolder(const std::vector<FolderRow>& rows);

} // namespace atrialab
