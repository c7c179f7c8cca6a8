#pragma once

#include "ecg/ecg.h"

namespace atrialab {

/// What a heart does not do, although each beat may look like an ECG's.
enum class ConceptualError { LimbLeads, WaveOrder, ChestProgression, FragmentedQrs, NoHeartVector };
inline EnumNames namesOf(ConceptualError /*tag*/) {
    return {"limb leads that contradict each other", "the T wave before the QRS",
            "no progression across the chest", "a QRS in fragments",
            "leads that share no heart vector"};
}

/// The rules that [sample, lead] breaks. Nothing unless it shows periodic R waves.
std::vector<ConceptualError> conceptualErrorsIn(const Frames& millivolts);

} // namespace atrialab
