#pragma once

#include "mapping/methods/local_clocks.h"

namespace atrialab {

/// What classical methods make of the visible measurements. FibMap's network is small, so it is
/// handed these rather than left to learn them: above all the timing from other visits, which no
/// short window holds. Trained weights depend on their order and scaling.
class InputFeatures {
public:
    /// The first `estimateCount` are estimates of the signal itself.
    enum Layer {
        Kriged,
        Aligned, ///< The nearest sites' signals, each shifted in time to the kriged phase.
        Template,
        LocalTemplate, ///< Each node's usual waveform, on its local clock.
        Measured,
        Certainty,
        AlignedSpread,
        PhasorReal,
        PhasorImaginary,
        PhasorSize,
        TemplateReal,
        TemplateImaginary,
        LocalReal,
        LocalImaginary,
        Recency, ///< From 1 during a visit down to 0.
        LayerCount
    };
    static constexpr int estimateCount = 4;
    static constexpr int patientTraitCount = 16;
    static constexpr int nodeTraitCount = 4;

    /// Keeps a reference to the input.
    InputFeatures(const ReconstructionInput& input, Visits visible);

    /// Each [frame, node].
    std::array<Frames, LayerCount> layersIn(Span frames) const;

    /// [1, trait]: the waveform's shape, the waves' size and how well the rhythm repeats.
    const Frames& patientTraits() const { return patientTraits_; }

    /// [node, trait]: how well each node is covered.
    const Frames& nodeTraits() const { return nodeTraits_; }

private:
    void addPhaseLayers(Span frames, std::array<Frames, LayerCount>& layers) const;
    void addTemplateLayers(Span frames, std::array<Frames, LayerCount>& layers) const;
    void addRecency(Span frames, Frames& recency) const;
    void describePatient();
    void describeNodes();

    const ReconstructionInput& input_;
    Visits visible_;
    CycleTemplate cycles_;
    LocalClocks localClocks_;
    MeanCycles waveforms_; ///< Against the measured phase, so sharp even where no clock holds.
    Frames patientTraits_;
    Frames nodeTraits_;
};

} // namespace atrialab
