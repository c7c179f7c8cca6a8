#include "bspm/classifier/trial.h"

#include "io/hdf5/hdf5.h"

#include <span>

namespace atrialab {
namespace {

std::string rocRow(const RhythmTrial& trial, RhythmClass rhythm) {
    const std::vector<RocPoint> curve = rocCurve(trial.predictions, rhythm);
    std::string row;
    for (const double falseRate : {0.02, 0.1, 0.3}) {
        double trueRate = 0;
        for (const RocPoint& point : curve)
            trueRate = point.falseRate <= falseRate ? point.trueRate : trueRate;
        row += curve.empty() ? "     -" : fmt::format("{:6.2f}", trueRate);
    }
    return row;
}

std::string tableOfVariants(std::span<const RhythmTrial> trials) {
    std::string text = trials.front().classifier + "\n";
    const auto addRow = [&](const std::string& heading,
                            const std::function<std::string(const RhythmTrial&)>& cell) {
        text += fmt::format("{:14}", heading);
        for (const RhythmTrial& trial : trials)
            text += fmt::format("{:>21}", cell(trial));
        text += '\n';
    };
    addRow("", &RhythmTrial::variant);
    for (const std::string& name : namesOf(RhythmMetric{}))
        addRow(name, [&](const RhythmTrial& trial) {
            return trial.scoreInWords(enumNamed<RhythmMetric>(name));
        });
    text += fmt::format("Confusion: rows are the truth, columns {}\n",
                        fmt::join(namesOf(RhythmClass{}), ", "));
    for (int rhythm = 0; rhythm < rhythmClassCount; ++rhythm)
        addRow("  " + nameOf(static_cast<RhythmClass>(rhythm)), [&](const RhythmTrial& trial) {
            const Eigen::RowVector4i counts = confusionOf(trial.predictions).row(rhythm);
            return fmt::format(" {:4}", fmt::join(counts.begin(), counts.end(), " "));
        });
    text += "ROC: the true-positive rate at false-positive rates of 0.02, 0.1 and 0.3\n";
    for (int rhythm = 0; rhythm < rhythmClassCount; ++rhythm)
        addRow("  " + nameOf(static_cast<RhythmClass>(rhythm)), [&](const RhythmTrial& trial) {
            return rocRow(trial, static_cast<RhythmClass>(rhythm));
        });
    for (const RhythmTrial& trial : trials)
        if (!trial.remark.empty())
            text += fmt::format("{}: {}\n", trial.variant, trial.remark);
    return text;
}

} // namespace

std::string RhythmTrial::scoreInWords(RhythmMetric metric) const {
    const double score = scoreOf(metric, predictions);
    if (std::isnan(score))
        return "-";
    const auto [low, high] = intervalOf(metric, predictions);
    return fmt::format("{:.3f} ({:.2f}-{:.2f})", score, std::max(0.0, low), high);
}

std::string trialTables(const std::vector<RhythmTrial>& trials) {
    std::string text;
    for (auto first = trials.begin(); first != trials.end();) {
        const auto end = std::find_if(first, trials.end(), [&](const RhythmTrial& trial) {
            return trial.classifier != first->classifier;
        });
        text += tableOfVariants({&*first, static_cast<std::size_t>(end - first)}) + "\n";
        first = end;
    }
    return text + "In brackets: 95% intervals over individuals.\n";
}

void writeTrials(const Hdf5Group& root, const std::vector<RhythmTrial>& trials) {
    const Hdf5Group list = root.addChild("trials");
    for (std::size_t index = 0; index < trials.size(); ++index) {
        const RhythmTrial& trial = trials[index];
        const Hdf5Group group = list.addChild(std::to_string(index));
        group.set("classifier", trial.classifier);
        group.set("variant", trial.variant);
        group.set("remark", trial.remark);
        RowMatrix<int> cases(trial.predictions.size(), 3);
        Frames probabilities(trial.predictions.size(), rhythmClassCount);
        for (Index row = 0; row < cases.rows(); ++row) {
            const RhythmPrediction& prediction = trial.predictions[row];
            cases.row(row) << prediction.truth.individual,
                static_cast<int>(prediction.truth.rhythm), static_cast<int>(prediction.answer);
            probabilities.row(row) = prediction.probabilities;
        }
        group.setArray("cases", cases);
        group.setArray("probabilities", probabilities);
    }
}

std::vector<RhythmTrial> readTrials(const Hdf5Group& root) {
    std::vector<RhythmTrial> trials;
    const Hdf5Group list = root.child("trials");
    while (list.has(std::to_string(trials.size()))) {
        const Hdf5Group group = list.child(std::to_string(trials.size()));
        const RowMatrix<int> cases = group.array<int>("cases", 3);
        const Frames probabilities = group.array<float>("probabilities", rhythmClassCount);
        if (cases.rows() == 0 || cases.rows() != probabilities.rows() ||
            !probabilities.allFinite() || cases.minCoeff() < 0 ||
            cases.col(1).maxCoeff() >= rhythmClassCount ||
            cases.col(2).maxCoeff() > rhythmClassCount)
            throw Error("the stored predictions are damaged; make the file again");
        RhythmTrial& trial = trials.emplace_back(
            RhythmTrial{group.text("classifier"), group.text("variant"), group.text("remark")});
        for (Index row = 0; row < cases.rows(); ++row)
            trial.predictions.push_back({{static_cast<RhythmClass>(cases(row, 1)), cases(row, 0)},
                                         static_cast<RhythmClass>(cases(row, 2)),
                                         probabilities.row(row)});
    }
    return trials;
}

} // namespace atrialab
