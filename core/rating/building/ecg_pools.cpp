#include "rating/building/pools.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "denoise/butterworth.h"
#include "ecg/ecg_folder.h"
#include "ecg/features.h"
#include "signal/filters.h"

namespace atrialab::rating {
namespace {

constexpr std::size_t mostEcgsOfClass = 200;

/// Removes what only tells where an ECG came from: its offsets, the band in which recorders and
/// resamplers differ, the ringing that resampling leaves at its ends (as in PTB-XL), its
/// converter's steps, and how closely its limb leads obey their identities.
Frames blindedEcg(const Frames& millivolts) {
    constexpr double lowestHz = 0.5;
    constexpr double highestHz = 40;
    constexpr double steepEdgeHz =
        37; // Just above it, a resampled record has a quarter less power.
    constexpr float stepMv = 1.0F / 256; // A power of two, so that the derived leads are exact.
    constexpr Index heldAtStart = 2;
    Frames leads = independentLeads(millivolts);
    for (Index lead = 0; lead < leads.cols(); ++lead) {
        Signal band = lowPass(highPass(leads.col(lead), ecgRateHz, lowestHz), ecgRateHz, highestHz);
        band = butterworthBaseline(band, ecgRateHz, steepEdgeHz);
        band.head(heldAtStart).setConstant(band[heldAtStart]);
        band.tail(heldAtEnd).setConstant(band[ecgSampleCount - heldAtEnd - 1]);
        leads.col(lead) = band.array() - static_cast<float>(median(band));
    }
    return quantised(withDerivedLeads(quantised(leads, stepMv)), stepMv / 2);
}

std::vector<Ecg> thinnedByClass(std::vector<Ecg> ecgs) {
    std::map<std::optional<EcgClass>, std::vector<Ecg>> classes;
    for (Ecg& ecg : ecgs)
        classes[ecg.diagnosis].push_back(std::move(ecg));
    ecgs.clear();
    for (auto& [label, members] : classes) {
        thinOut(members, label ? mostEcgsOfClass : ecgClassCount * mostEcgsOfClass);
        std::ranges::move(members, std::back_inserter(ecgs));
    }
    return ecgs;
}

} // namespace

Pools ecgPools(const Sources& sources, const Progress& progress) {
    Pools pools;
    for (const Side side : bothSides) {
        const double start = side == Side::Real ? 0 : 0.5;
        EcgFolder folder =
            readEcgs(sources.paths[side],
                     {.labelTable = sources.labelTables[side], .reading = sources.reading},
                     progress.part(start, start + 0.4));
        std::ranges::move(folder.warnings, std::back_inserter(pools.warnings));
        progress(start + 0.4, "Comparing the tracings");
        std::vector<Ecg> ecgs = thinnedByClass(std::move(folder.ecgs));
        parallelFor(std::ssize(ecgs), [&](Index index) {
            ecgs[index].millivolts = blindedEcg(ecgs[index].millivolts);
        });
        pools.features[side] = ecgFeatures(ecgs);
        for (Ecg& ecg : ecgs)
            pools.candidates[side].push_back(
                {{side, ecg.name, ecg.diagnosis ? nameOf(*ecg.diagnosis) : "", ecg.origin},
                 {std::move(ecg.millivolts)}});
    }
    return pools;
}

} // namespace atrialab::rating
