#pragma once

#include "base/enum_names.h"
#include "study/arrays.h"

#include <optional>

namespace atrialab {

enum class LeadFault { Gaps, Flat, Saturated, Oversized, Unrelated };
inline EnumNames namesOf(LeadFault /*tag*/) {
    return {"gaps", "flat", "saturated", "far too large", "unrelated to the others"};
}

/// What shows in a lead as it was recorded.
std::optional<LeadFault> faultWithin(const Signal& lead);

/// What shows against the other leads, once baseline and mains are gone. The skin's potential is
/// smooth, so its neighbours explain a good lead.
std::vector<std::optional<LeadFault>> faultsAmong(const Frames& leads);

} // namespace atrialab
