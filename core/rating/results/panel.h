#pragma once

#include "rating/files/answers.h"
#include "rating/files/key.h"

namespace atrialab::rating {

/// A key with one set of answers for each rater.
struct Panel {
    Key key;
    std::vector<Answers> raters; ///< By code, with models last.
    std::vector<std::string> warnings;
};

/// `paths` are files of answers, or folders with some. What cannot be read, answers another pack or
/// repeats a rater is left out, with a warning. Of one rater's files the fullest counts, unless
/// they contradict each other; then none does.
Panel mergeAnswers(const Key& key, const std::vector<Path>& paths);

} // namespace atrialab::rating
