#include "denoise/butterworth.h"

#include <array>

namespace atrialab {
namespace {

struct FilterSection {
    std::array<double, 3> forward;
    std::array<double, 2> back;

    /// Starts at rest on the first value.
    void run(Eigen::VectorXd& values) const {
        double first = (1 - forward[0]) * values[0];
        double second = (forward[2] - back[1]) * values[0];
        for (double& value : values) {
            const double input = value;
            value = forward[0] * input + first;
            first = forward[1] * input - back[0] * value + second;
            second = forward[2] * input - back[1] * value;
        }
    }
};

/// One real pole and two pairs, by the bilinear transform.
std::vector<FilterSection> fifthOrderSections(double cutoffPerSample) {
    const double warped = std::tan(pi * cutoffPerSample);
    const double share = warped / (1 + warped);
    std::vector<FilterSection> sections{{{share, share, 0}, {2 * share - 1, 0}}};
    for (const double angle : {pi / 5, 2 * pi / 5}) {
        const double damping = 2 * std::cos(angle) * warped;
        const double square = warped * warped;
        const double norm = 1 / (1 + damping + square);
        sections.push_back({{square * norm, 2 * square * norm, square * norm},
                            {2 * (square - 1) * norm, (1 - damping + square) * norm}});
    }
    return sections;
}

} // namespace

Signal butterworthBaseline(const Signal& signal, double rateHz, double cutoffHz) {
    const Index count = signal.size();
    const Index mirrored = std::min<Index>(count - 1, std::lround(4 * rateHz / cutoffHz));
    Eigen::VectorXd values = Eigen::VectorXd::NullaryExpr(count + 2 * mirrored, [&](Index place) {
        return signal[count - 1 - std::abs(count - 1 - std::abs(place - mirrored))];
    });
    const std::vector<FilterSection> sections = fifthOrderSections(cutoffHz / rateHz);
    for (int direction = 0; direction < 2; ++direction) {
        for (const FilterSection& section : sections)
            section.run(values);
        values.reverseInPlace();
    }
    return values.segment(mirrored, count).cast<float>();
}

} // namespace atrialab
