#pragma once

#include "ecg/ecg.h"
#include "io/signals/wfdb.h"
#include "io/study/study_file.h"
#include "rating/building/draft.h"
#include "support/written_files.h"

// Tracings from formulas. All answers in the tests are made up.

namespace atrialab {

inline constexpr const char* hostileText = "=1+1 </script><img src=x onerror=\"hit=1\"><b>B</b>";

/// How a folder's records are stored, which a pack must not give away.
struct EcgStorage {
    double rateHz = 100;
    double stepsPerMv = 1000;
    bool reversedLeads = false;
    float offsetMv = 0;
    float limbErrorMv = 0; ///< By which the other limb leads stray from their identities.
    bool withClasses = true;
};

/// A QRS complex and a T wave, at a rate and with heights of this record's own.
inline Frames formulaEcg(int record, double rateHz) {
    Random random(record);
    const double cycleS = random.uniform(0.6, 1.1);
    Frames leads(std::lround(10 * rateHz), independentLeadCount);
    for (Index lead = 0; lead < leads.cols(); ++lead) {
        const double qrsMv = random.uniform(0.4, 1.4);
        const double waveMv = random.uniform(-0.1, 0.4);
        const auto wave = [&](double timeS) {
            const double sinceS = std::fmod(timeS, cycleS);
            return qrsMv * std::exp(-std::pow((sinceS - 0.15) / 0.025, 2)) +
                   waveMv * std::exp(-std::pow((sinceS - 0.4) / 0.06, 2));
        };
        leads.col(lead) = signalOf(wave, 10, rateHz);
    }
    return withDerivedLeads(leads);
}

/// The records "secretN" for N from `first`, whose classes take turns.
inline Path writeEcgFolder(const Path& folder, int first, int count, const EcgStorage& as = {}) {
    create_directories(folder);
    std::string labels = "file,label\n";
    for (int record = first; record < first + count; ++record) {
        Frames leads = formulaEcg(record, as.rateHz).array() + as.offsetMv;
        leads.middleCols(2, 4) += as.limbErrorMv * Frames::Random(leads.rows(), 4);
        Recording recording = recordingOf({leads});
        recording.timeline.rateHz = as.rateHz;
        if (as.reversedLeads)
            std::ranges::reverse(recording.channels);
        writeWfdb(folder / fmt::format("secret{}.hea", record), recording, as.stepsPerMv);
        labels += fmt::format("secret{},{}\n", record, nameOf(ecgClasses.at(record % 5)));
    }
    if (as.withClasses)
        writeText(folder / "records.csv", labels);
    return folder;
}

/// Three seconds of two rotors: the true potential, and an imputed sinusoid with a gap.
inline Path writePhaseStudy(const Path& path) {
    const auto sinusoid = [](const Vec3& place, double timeS) {
        return std::sin(2 * pi * 5 * timeS - std::atan2(place.y(), place.x()));
    };
    Study study{.maps = {mapOf(sphere(4), rotorPair, 3.1), mapOf(sphere(3), sinusoid, 3.1)}};
    study.maps[0].name = "truth";
    study.maps[0].origin = Origin::Synthetic;
    study.maps[1].name = "fibmap";
    study.maps[1].origin = Origin::Imputed;
    study.maps[1].values.col(7).fill(notMeasured);
    writeStudy(path, study);
    return path;
}

inline rating::Sealed sealedFrom(const rating::Sources& sources, const rating::Design& design) {
    return rating::Draft(std::make_shared<const rating::Pools>(gatherPools(sources)), design)
        .seal(defaultQuestionnaire(sources.kind, design.paired));
}

/// Of the folders "one" and "two", which this fills.
inline rating::Sealed sealedEcgs(const Scratch& scratch, const rating::Design& design) {
    return sealedFrom({.paths = {writeEcgFolder(scratch.path("one"), 0, 10),
                                 writeEcgFolder(scratch.path("two"), 100, 10)}},
                      design);
}

} // namespace atrialab
