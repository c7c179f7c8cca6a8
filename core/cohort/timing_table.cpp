#include "cohort/timing_table.h"

#include "base/statistics.h"
#include "cohort/electrogram_cohort.h"

#include <set>

namespace atrialab {
namespace {

using TimingMeasure = std::function<double(const TimingScore&)>;
using TimingChoice = std::function<bool(const TimingScore&)>;

TimingChoice having(const std::string& trait, const std::set<std::string>& values) {
    return [=](const TimingScore& score) {
        return score.patient.contains(trait) && values.contains(score.patient.at(trait));
    };
}

double overBest(const TimingScore& score) {
    return score.fibMap / score.bestBaseline;
}

class Summary {
public:
    explicit Summary(const std::vector<TimingScore>& scores) : scores_(scores) {}

    /// Of the baskets, unless `recording` names one. A ratio's mean is geometric.
    void add(const std::string& key, const std::string& label, const TimingMeasure& measure,
             const TimingChoice& chosen = {}, const std::string& recording = {}) {
        const bool ratio = key.starts_with("ratio");
        std::vector<double> values;
        Mean mean;
        for (const TimingScore& score : scores_) {
            const bool wanted = recording.empty() ? score.recording != electrogramRecordings[2]
                                                  : score.recording == recording;
            if (const double value = measure(score);
                wanted && (!chosen || chosen(score)) && std::isfinite(value)) {
                values.push_back(value);
                mean.add(ratio ? std::log(value) : value);
            }
        }
        if (!values.empty())
            figures.push_back({key, label, ratio ? std::exp(mean.value()) : mean.value(),
                               quantile(values, 0), quantile(values, 1), std::ssize(values)});
    }

    std::vector<TimingFigure> figures;

private:
    const std::vector<TimingScore>& scores_;
};

} // namespace

std::vector<TimingFigure> summarise(const std::vector<TimingScore>& scores) {
    Summary summary(scores);
    summary.add("ratio", "Timing error over the best baseline's: baskets", overBest);
    summary.add("ratio_unipolar", "  unipolar", overBest, {}, electrogramRecordings[0]);
    summary.add("ratio_bipolar", "  bipolar", overBest, {}, electrogramRecordings[1]);
    for (const std::string& rhythm : namesOf(Rhythm{}))
        summary.add("ratio_" + rhythm, "  " + rhythm, overBest, having("rhythm", {rhythm}));
    summary.add("ratio_unseen_cells", "  cell models that training never saw", overBest,
                having("cell_model", {"fenton-karma", "courtemanche"}));
    summary.add("ratio_real_anatomies", "  real anatomies", overBest,
                having("anatomy", {"imported"}));
    summary.add("ratio_sweeps", "The same for sweeps, where the wall is shown", overBest, {},
                electrogramRecordings[2]);
    summary.add("ratio_fine_tuning", "With fine-tuning, over that without",
                [](const TimingScore& score) { return score.fibMap / score.untuned; });
    summary.add("error_ms", "Timing error in ms, whole wall", &TimingScore::fibMap);
    summary.add("phase_kriging_ms", "  phase kriging's", &TimingScore::phaseKriging);
    const TimingChoice fibrillating =
        having("rhythm", {"af-rotors", "af-fibrosis", "af-anchored", "af-focal"});
    summary.add("shown_share", "Share of the wall that is shown in AF", &TimingScore::shownShare,
                fibrillating);
    summary.add("shown_error_ms", "  the timing error there", &TimingScore::shownError,
                fibrillating);
    summary.add("claimed_error_ms", "  what the map says of it", &TimingScore::claimedError,
                fibrillating);
    summary.add("sweep_shown_share", "Share that a sweep shows", &TimingScore::shownShare, {},
                electrogramRecordings[2]);
    summary.add("sweep_shown_error_ms", "  the timing error there", &TimingScore::shownError, {},
                electrogramRecordings[2]);
    summary.add("times_inside", "Activations inside the 80% interval", &TimingScore::timesInside);
    summary.add("potentials_inside", "Scaled potentials inside it", &TimingScore::potentialsInside);
    const TimingMeasure rotorF1 = [](const TimingScore& score) { return score.rotors.f1(); };
    summary.add("f1_free", "Rotor F1 as shown: stable or meandering", rotorF1,
                having("rhythm", {"af-rotors"}));
    summary.add("f1_driven", "  anchored, with fibrillatory conduction", rotorF1,
                having("rhythm", {"af-anchored"}));
    summary.add("false_rotors", "False rotors a frame: focal, sinus, flutter",
                &TimingScore::falseRotorsPerFrame, having("rhythm", {"focal", "sinus", "flutter"}));
    summary.add("false_rotors_fibrotic", "  fibrotic AF", &TimingScore::falseRotorsPerFrame,
                having("rhythm", {"af-fibrosis"}));
    summary.add("likely_rotors_true", "True share of the rotors given 0.7 to 0.9",
                [](const TimingScore& score) {
                    return score.rotors.likely >= 50
                               ? score.rotors.likelyAndTrue / score.rotors.likely
                               : notMeasured;
                });
    return summary.figures;
}

std::string timingTables(const std::vector<TimingScore>& scores) {
    std::string text = fmt::format("{:<50}mean (lowest-highest, recordings)\n",
                                   "From electrograms, against the tissue");
    for (const auto& [key, label, value, lowest, highest, count] : summarise(scores))
        text +=
            fmt::format("{:<50}{:.3f} ({:.2f}-{:.2f}, {})\n", label, value, lowest, highest, count);
    text += fmt::format("\n{:<48}{:>9}{:>7}{:>8}{:>7}{:>7}{:>7}{:>8}{:>7}{:>6}{:>6}\n",
                        "Timing errors in ms", "ph.krig.", "best", "untuned", "fibmap", "shown",
                        "there", "claimed", "inside", "F1", "false");
    for (const TimingScore& score : scores)
        text += fmt::format("{:<13}{:<19}{:<16}{:9.1f}{:7.1f}{:8.1f}{:7.1f}{:7.2f}{:7.1f}{:8.1f}{:"
                            "7.2f}{:6.2f}{:6.2f}\n",
                            score.patient.at("rhythm"), score.patient.at("cell_model"),
                            score.recording, score.phaseKriging, score.bestBaseline, score.untuned,
                            score.fibMap, score.shownShare, score.shownError, score.claimedError,
                            score.timesInside, score.rotors.f1(), score.falseRotorsPerFrame);
    return text;
}

} // namespace atrialab
