#pragma once

#include "io/files.h"
#include "rating/questionnaire.h"
#include "study/origin.h"

#include <optional>

namespace atrialab::rating {

/// What the pack leaves out about a tracing.
struct Identity {
    Side side = Side::Real;
    std::string source;
    std::string label;                ///< Its class, if it has one.
    Origin origin = Origin::Measured; ///< As its file says, whichever side it was given for.
};

struct KeyItem {
    std::vector<Identity> tracings;
    std::optional<int> repeatOf; ///< An earlier item.
};

/// What the organiser keeps. It is all that the analysis needs besides the answers.
struct Key {
    std::string packId;
    Path packFile; ///< From the key's folder.
    Questionnaire questionnaire;
    std::vector<KeyItem> items;
    Provenance provenance;
};

/// Only its owner can read the file.
void writeKey(const Path& path, const Key& key);
Key readKey(const Path& path);

} // namespace atrialab::rating
