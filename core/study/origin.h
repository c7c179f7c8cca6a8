#pragma once

#include "base/enum_names.h"

#include <map>

namespace atrialab {

enum class Origin { Measured, Imputed, Synthetic };
inline EnumNames namesOf(Origin /*tag*/) {
    return {"measured", "imputed", "synthetic"};
}

/// What made a result: version, method, model, parameters and seed.
using Provenance = std::map<std::string, std::string>;

} // namespace atrialab
