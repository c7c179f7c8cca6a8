#pragma once

#include "bspm/body_surface.h"
#include "bspm/classification.h"
#include "ui/common/viewer/colouring.h"
#include "ui/workspaces/body_surface/regional_electrograms.h"

namespace atrialab {

/// A recording of body-surface leads, classified and ready to draw. Slow to make, so made on a
/// thread.
struct BodyCase {
    /// An empty `modelPath` means the shipped model.
    BodyCase(const Path& path, const LeadChoice& choice, const Path& modelPath);

    std::string name;
    std::shared_ptr<const Recording> leads;
    std::shared_ptr<const PagedRecording> traces; ///< In which dropped leads are excluded.
    std::shared_ptr<const PagedRecording>
        atrialTraces;                        ///< With QRST cancelled; null if it was refused.
    std::shared_ptr<const Colouring> torso;  ///< Null if the electrodes' places are unknown.
    std::shared_ptr<const Colouring> atrium; ///< Only of a virtual patient.

    std::vector<std::shared_ptr<const Colouring>> torsoMeasures; ///< Of the atrium's waves.
    std::vector<RegionalElectrogram> regional;                   ///< Only of a virtual patient.
    bool isMisclassified = false;
    Classification classification; ///< Without windows if it was refused.
    std::string refusal;
    std::string caveat;
    Index componentCount = 0;
    std::vector<std::string> notes;

    /// The samples of the window around that time; all of a recording that has no window.
    Span windowAt(double timeS) const;
};

} // namespace atrialab
