#pragma once

#include "io/files.h"
#include "io/study/review_json.h"

// Rewriting a study takes too long for every click, and would wait for any job that does the same.
// So an edit first becomes a small file in the folder "STUDY.h5.edits". Readers apply those files,
// and `foldEdits` moves them into the study. Applying an edit twice changes nothing, so a kill at
// any moment loses nothing.

namespace atrialab {

class Hdf5Group;

/// All of the study's reviews, with the pending edits.
Reviews readReviews(const Path& study);

/// The study's review of that map, with the pending edits.
Review readReview(const Path& study, const std::string& map);

/// Takes no lock and does not wait for the disk. The edit then outlives this process, and after
/// `syncEdit` with the result, a power cut too.
Path recordEdit(const Path& study, const std::string& map, const ReviewEdit& edit);
void syncEdit(const Path& file);

/// Moves the pending edits, if there are any, into the study.
void foldEdits(const Path& study);

/// Changes the study and its reviews, with the pending edits folded in, in one write.
void changeReviewedStudy(
    const Path& study, const std::function<void(const Hdf5Group& root, Reviews& reviews)>& change);

/// If this is a study with reviews, or too damaged to tell, copies it to an unused name beside it,
/// and returns a warning that says so.
std::vector<std::string> keepIfReviewed(const Path& study);

bool holdsWork(const Review& review);

/// Records the edit and folds it in.
void storeEdit(const Path& study, const std::string& map, const ReviewEdit& edit);

void discardPendingEdits(const Path& study);

/// Gives a copy of a study the reviews of its original.
void copyReviews(const Path& from, const Path& to);

} // namespace atrialab
