#pragma once

#include "mapping/activation/dwells.h"

namespace atrialab {

/// A point's nearest electrodes, and the weights that krige them to it.
struct Neighbourhood {
    static constexpr int size = 12;
    using Weights = Eigen::Array<float, size, 1>;

    int count = 0;
    std::array<int, size> members{}; ///< Nearest first.
    Weights distancesMm = Weights::Zero();
    Eigen::Vector3f tangent;   ///< The real axis of `offsetsMm` and `slope`.
    Eigen::Vector3f bitangent; ///< Their imaginary axis.
    std::array<Phasor, size> offsetsMm{};
    Weights fine = Weights::Zero();
    Weights broad = Weights::Zero();
    std::array<Phasor, size> slope{}; ///< Of the fine estimate, per mm.
    std::array<float, 2> certainty{}; ///< Of the fine and of the broad one.
};

/// The electrodes during a few seconds, each with what its neighbours say about it. Time runs in
/// steps of four frames; a step stands at the third of them.
class ElectrodeGraph {
public:
    static constexpr Index framesPerStep = 4;
    static constexpr int traitCount = 10;
    static Index frameOf(Index step) { return framesPerStep * step + 2; }

    /// An electrode at one step.
    struct State {
        Eigen::Vector3f waveVector = Eigen::Vector3f::Zero(); ///< Phase's gradient, per mm.
        Phasor agreement; ///< Its phasor against that kriged from the others.
    };
    struct Member {
        Dwell dwell;
        Span steps;
        std::vector<State> states;
        Phasor usualAgreement;
    };

    /// Steps in which the same members record.
    struct Epoch {
        Span steps;
        std::vector<int> members;
    };

    ElectrodeGraph(const std::vector<Dwell>& dwells, Span steps);

    const std::vector<Member>& members() const { return members_; }
    const std::vector<Epoch>& epochs() const { return epochs_; }

    /// The rhythm's rate and order, the waves' size, and the kind and spacing of the electrodes.
    const Eigen::Matrix<float, 1, traitCount>& traits() const { return traits_; }

    Neighbourhood around(const WallPoint& point, const Epoch& epoch, int without = -1) const;

    /// The weighted sum of the neighbours' phasors.
    Phasor kriged(const Neighbourhood& near, const Neighbourhood::Weights& weights,
                  Index frame) const;

    /// The fine estimate's derivatives along the tangent and the bitangent.
    std::array<Phasor, 2> slopes(const Neighbourhood& near, Index frame) const;

private:
    void relateMembers();

    std::vector<Member> members_;
    std::vector<Epoch> epochs_;
    Eigen::Matrix<float, 1, traitCount> traits_;
};

/// Phase's gradient in a neighbourhood's plane, per mm; small where the estimate is.
Phasor phaseGradient(Phasor estimate, const std::array<Phasor, 2>& slopes);

} // namespace atrialab
