#pragma once

#include "ecg/ecg.h"

#include <set>

namespace atrialab {

/// What a record's labels say.
struct EcgLabels {
    std::set<EcgClass> classes;
    std::optional<bool> fibrillating;
    Statements statements;

    std::optional<EcgClass> onlyClass() const {
        return classes.size() == 1 ? std::optional(*classes.begin()) : std::nullopt;
    }
};

/// Reads a class's name or words, or any list of such names, PTB-XL's SCP statements or the SNOMED
/// codes of the PhysioNet challenges.
EcgLabels labelsIn(std::string_view text);

/// From those of a header's comments, joined by "; ", that start with "Dx:", "class:" or the like.
EcgLabels labelsInComments(std::string_view comments);

} // namespace atrialab
