#include "jobs/ecg/quality_set.h"

#include "base/parallel.h"
#include "ecg/ecg_folder.h"
#include "ecg/quality_set/conceptual_errors.h"
#include "ecg/quality_set/damage.h"
#include "ecg/quality_set/waveforms.h"
#include "learn/ecg/generator.h"

namespace atrialab {
namespace {

constexpr std::array qualitySetParts{"train", "test"};

/// For training, and for the test.
using QualitySides = std::array<std::vector<Ecg>, 2>;

Path qualityFolder(const Path& folder, const char* part, Index quality) {
    return folder / part / std::to_string(quality + 1);
}

QualitySides sidesByPatient(std::vector<Ecg> ecgs, Random& random) {
    constexpr int firstTestFold = 9;
    const bool byFold =
        std::ranges::any_of(ecgs, [](const Ecg& ecg) { return ecg.fold >= firstTestFold; });
    std::map<std::string, bool> isTested;
    QualitySides sides;
    for (Ecg& ecg : random.shuffled(std::move(ecgs))) {
        const bool wanted = byFold ? ecg.fold >= firstTestFold : isTested.size() % 5 == 0;
        const bool tested =
            isTested.try_emplace(ecg.patient.empty() ? ecg.name : ecg.patient, wanted)
                .first->second;
        sides.at(tested ? 1 : 0).push_back(std::move(ecg));
    }
    return sides;
}

Ecg madeEcg(Frames millivolts, const char* maker) {
    return {.millivolts = std::move(millivolts),
            .origin = Origin::Synthetic,
            .provenance = {{"made_by", maker}}};
}

/// From a generator that has not been trained, those that break a rule.
std::vector<Ecg> untrainedEcgs(const TrainingParts& learnt, Index count, Random& random) {
    std::set<EcgClass> classes;
    for (const EcgParts& parts : learnt.examples)
        if (parts.profile.classes.size() == 1)
            classes.insert(*parts.profile.classes.begin());
    std::vector<EcgOrder> orders;
    orders.reserve(classes.size());
    for (const EcgClass diagnosis : classes)
        orders.push_back({{diagnosis},
                          count / std::ssize(classes),
                          static_cast<std::uint64_t>(random.below(1'000'000'000))});
    std::vector<Ecg> candidates;
    for (Ecg& ecg : sampleUntrainedGenerator(learnt, orders))
        candidates.push_back(madeEcg(std::move(ecg.millivolts), "an untrained generator"));
    parallelFor(std::ssize(candidates), [&](Index index) {
        if (const auto errors = conceptualErrorsIn(candidates[index].millivolts); !errors.empty())
            candidates[index].provenance["error"] = nameOf(errors.front());
    });
    std::erase_if(candidates, [](const Ecg& ecg) { return !ecg.provenance.contains("error"); });
    return candidates;
}

/// The first `count`, of which half get more noise. Damage is done before that, and as often after.
std::vector<Ecg> wornEcgs(const std::vector<Ecg>& real, Index count, bool damaged, Random& random) {
    // Straight lines are the hardest to see, so they come more often.
    std::vector<double> shares(namesOf(Damage{}).size(), 1);
    shares[static_cast<std::size_t>(Damage::StraightSegments)] = 3;
    shares[static_cast<std::size_t>(Damage::DeadStretch)] = 2;
    shares[static_cast<std::size_t>(Damage::Backwards)] = 2;
    std::vector<Ecg> ecgs(real.begin(), real.begin() + std::min(count, std::ssize(real)));
    const std::uint64_t seed = random.below(Index{1} << 62);
    parallelFor(std::ssize(ecgs), [&](Index index) {
        Random own(seed, index);
        Ecg& ecg = ecgs[index];
        const double when = own.uniform();
        const auto addNoise = [&] {
            ecg.millivolts = withOrdinaryNoise(ecg.millivolts, own);
            ecg.provenance["noise"] = "added";
        };
        if (when < 0.3)
            addNoise();
        if (damaged) {
            const auto damage = static_cast<Damage>(own.weighted(shares));
            ecg = madeEcg(damagedBy(damage, ecg.millivolts, own), "damaging a real ECG");
            ecg.provenance["error"] = nameOf(damage);
        }
        if (when > 0.8)
            addNoise();
    });
    return ecgs;
}

std::string qualityPartInWords(const char* part, const QualityExamples& examples) {
    std::string words = fmt::format("{}:\n", part);
    for (Index quality = 0; quality < ecgQualityCount; ++quality) {
        words += fmt::format("{:6} {}\n", examples.at(quality).size(),
                             nameOf(static_cast<EcgQuality>(quality)));
        std::map<std::string, Index> kinds;
        for (const Ecg& ecg : examples.at(quality))
            if (ecg.provenance.contains("error"))
                ++kinds[ecg.provenance.at("error") + ", by " + ecg.provenance.at("made_by")];
        for (const auto& [kind, count] : kinds)
            words += fmt::format("{:12} {}\n", count, kind);
    }
    return words;
}

} // namespace

std::string buildQualitySet(std::vector<Ecg> real, const QualitySetSettings& settings,
                            const Path& folder, const Progress& progress) {
    for (const char* part : qualitySetParts)
        if (std::filesystem::exists(folder / part))
            throw Error("{}: this is there already; choose another folder",
                        (folder / part).string());
    Random random(settings.seed);
    const QualitySides sides = sidesByPatient(std::move(real), random);
    const auto firstOf = [](const std::vector<Ecg>& ecgs, Index count) {
        return std::vector(ecgs.begin(), ecgs.begin() + std::min(count, std::ssize(ecgs)));
    };
    const TrainingParts learnt = partsOf(firstOf(sides[0], 1000));
    if (learnt.examples.size() < 10 || sides[1].empty())
        throw Error("a quality set needs 10 ECGs with classes to train on, and others to test on");
    const std::array counts{settings.count, settings.count / 4};
    std::vector<Frames> forged = random.shuffled(
        sampleUndertrainedGan(sides[0], settings.ganSteps, counts[0] / 4 + counts[1] / 4,
                              settings.seed, progress.part(0, 0.4)));

    std::string words;
    for (std::size_t side = 0; side < sides.size(); ++side) {
        progress(0.4 + 0.45 * static_cast<double>(side), "Making the quality set");
        const Index count = counts.at(side);
        QualityExamples examples{{{},
                                  {},
                                  wornEcgs(sides.at(side), count, true, random),
                                  wornEcgs(sides.at(side), count, false, random)}};
        std::ranges::move(untrainedEcgs(learnt, count / 8, random),
                          std::back_inserter(examples[2]));
        for (Index made = 0; made < count / 4; ++made, forged.pop_back()) {
            examples[0].push_back(madeEcg(drawWaveforms(random), "waveforms and noise"));
            examples[1].push_back(madeEcg(std::move(forged.back()), "an undertrained GAN"));
        }
        for (Index quality = 0; quality < ecgQualityCount; ++quality) {
            for (Index number = 0; Ecg & ecg : examples.at(quality))
                ecg.name = fmt::format("{:05}", ++number);
            writeEcgs(qualityFolder(folder, qualitySetParts.at(side), quality),
                      examples.at(quality));
        }
        words += qualityPartInWords(qualitySetParts.at(side), examples);
    }
    return words;
}

QualityExamples readQualitySet(const Path& folder, const char* part,
                               std::vector<std::string>& warnings) {
    if (!std::filesystem::is_directory(folder / part))
        throw Error("{}: this is no quality set; make one with 'generate ecg-quality-set'",
                    folder.string());
    QualityExamples examples;
    for (Index quality = 0; quality < ecgQualityCount; ++quality) {
        EcgFolder found = readEcgs(qualityFolder(folder, part, quality));
        examples.at(quality) = std::move(found.ecgs);
        std::ranges::move(found.warnings, std::back_inserter(warnings));
    }
    return examples;
}

} // namespace atrialab
