#pragma once

#include "base/random.h"
#include "ecg/ecg.h"

namespace atrialab {

/// A heart of three Gaussian waves, whose first QRS peaks at `firstQrsS`.
struct FormulaHeart {
    static constexpr double firstQrsS = 0.373;

    double intervalS = 0.813;
    double qrsWidthS = 0.014;
    double tWaveMv = 0.3;
    double noiseMv = 0;
    std::uint64_t seed = 1;

    /// [sample, lead] in mV.
    Frames leads(double rateHz = ecgRateHz, double seconds = 10) const {
        const Eigen::Array<double, 1, 8> qrsMv{{0.7, 1.1, -0.8, -0.9, 0.4, 1.3, 1.4, 1}};
        Random random(seed);
        Frames eight(std::lround(rateHz * seconds), independentLeadCount);
        for (Index sample = 0; sample < eight.rows(); ++sample) {
            const auto wave = [&](double atS, double widthS) {
                const double sinceS = static_cast<double>(sample) / rateHz - firstQrsS - atS;
                return std::exp(-0.5 * std::pow(std::remainder(sinceS, intervalS) / widthS, 2));
            };
            eight.row(sample) =
                (qrsMv * wave(0, qrsWidthS) + 0.1 * wave(-0.16, 0.02) + tWaveMv * wave(0.26, 0.04))
                    .cast<float>();
            for (float& value : eight.row(sample))
                value += static_cast<float>(noiseMv * random.normal());
        }
        return withDerivedLeads(eight);
    }

    Recording recording(double rateHz = ecgRateHz, double seconds = 10) const {
        Recording made = recordingOf({leads(rateHz, seconds)});
        made.timeline.rateHz = rateHz;
        return made;
    }
};

/// Hearts of many rates, of which those of the class CD have a wide QRS, and those of STTC an
/// inverted T wave.
inline std::vector<Ecg> formulaEcgs(const std::vector<EcgClass>& classes, int countEach,
                                    std::uint64_t seed) {
    Random random(seed);
    std::vector<Ecg> ecgs;
    for (const EcgClass diagnosis : classes) {
        for (int number = 0; number < countEach; ++number) {
            const FormulaHeart heart{
                random.uniform(0.7, 1.1),
                random.uniform(0.012, 0.016) * (diagnosis == EcgClass::Cd ? 1.8 : 1),
                random.uniform(0.2, 0.4) * (diagnosis == EcgClass::Sttc ? -1 : 1),
                random.uniform(0.005, 0.02), 1000 * seed + ecgs.size()};
            ecgs.push_back({.millivolts = heart.leads(),
                            .name = fmt::format("heart{}", ecgs.size()),
                            .diagnosis = diagnosis});
        }
    }
    return ecgs;
}

inline float largestDifference(const Frames& one, const Frames& other) {
    return (one - other).cwiseAbs().maxCoeff();
}

} // namespace atrialab
