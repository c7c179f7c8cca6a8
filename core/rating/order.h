#pragma once

#include "rating/files/pack.h"

namespace atrialab::rating {

/// For each item, the first one that shows the same tracings.
std::vector<int> firstShowings(const Pack& pack);

/// The items as this rater sees them, in the window, on the web page and on paper alike. If the
/// pack is long enough, at least two items lie between one and its repeat.
std::vector<int> orderFor(const Pack& pack, std::string_view raterCode);

} // namespace atrialab::rating
