#pragma once

#include "simulate/catheter_motion.h"
#include "simulate/electrograms.h"

namespace atrialab {

/// A catheter on its way over the wall, and what it has recorded so far. Keeps references to the
/// mesh and the motion.
class Recorder {
public:
    struct Plan {
        CatheterStops stops;
        SignalType type = SignalType::Unipolar;
        Timeline timeline;
        Index sampleCount = 0;
        Index dwellSamples = 0;
        double standOffMm = Pickup{}.standOffMm;
    };

    Recorder(const Mesh& mesh, Stiffness sources, const CatheterMotion& motion, Plan plan);

    /// The samples that `record` takes next: a tenth of a second at most, and all at one stop.
    Span nextSamples() const;

    /// `potentials` is [sample, vertex], for those samples or the first of them.
    void record(const Frames& potentials);

    Recording finish() &&;

private:
    /// Also notes the electrodes' positions, if `sample` belongs to that stop.
    std::unique_ptr<LeadField> leadsAt(Index stop, Index sample);

    const Mesh& mesh_;
    Stiffness sources_;
    const CatheterMotion& motion_;
    Plan plan_;
    Recording recording_;
    Index recorded_ = 0;
    std::unique_ptr<LeadField> leads_;
};

} // namespace atrialab
