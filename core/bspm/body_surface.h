#pragma once

#include "bspm/forward/heart.h"
#include "bspm/forward/torso.h"
#include "io/files.h"
#include "io/read_options.h"

namespace atrialab {

/// Leads on the skin, and what is known of the body under them.
struct BodySurface {
    Recording leads;
    std::optional<SurfaceMap> skin; ///< A virtual patient's potentials, all over the torso.
    std::vector<Mesh> meshes;       ///< Of any other source; a torso may be among them.
    std::vector<std::string> warnings;
};

struct VestSettings {
    std::optional<int> torso; ///< By default the seed picks one of the standard torsos.
    std::optional<double> signalToNoiseDb;
    bool ventricles = false;
};

/// A recording of the vest's [sample, lead] potentials, marked as synthetic.
Recording vestRecording(const Frames& leads, const Torso& torso, Provenance provenance);

BodySurface simulateBodySurface(const VirtualHeart& heart, const VestSettings& settings,
                                std::uint64_t seed);

/// Adds a virtual patient's leads and skin to its study.
void storeBodySurface(const Path& study, const BodySurface& body);

struct LeadChoice {
    ReadOptions reading;
    std::string recording;          ///< By default the one with the most leads.
    std::vector<std::string> leads; ///< By default all but catheters' and those marked as bad.
};

/// From anything that AtriaLab reads.
BodySurface readBodySurface(const Path& path, const LeadChoice& choice = {});

} // namespace atrialab
