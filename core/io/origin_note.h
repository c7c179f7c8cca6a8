#pragma once

#include "study/origin.h"

#include <optional>

// How exported files say what their data is, so that people and `readAnything` can both read it.

namespace atrialab {

/// "origin: synthetic", for a comment.
std::string originNote(Origin origin);

/// The origin that a comment or a title row states, as "origin: imputed" or "Origin=imputed".
std::optional<Origin> originNotedIn(std::string_view text);

/// "A1 [synthetic]", for where there is no room but in a name. Measured data has no tag.
std::string taggedWithOrigin(const std::string& name, Origin origin);

/// Removes such a tag, and returns what it said.
Origin takeOriginTag(std::string& name);

} // namespace atrialab
