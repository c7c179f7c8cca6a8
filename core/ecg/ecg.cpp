#include "ecg/ecg.h"

#include "base/statistics.h"
#include "ecg/diagnosis_codes.h"
#include "io/channel_names.h"
#include "io/identifiers.h"
#include "io/read_options.h"
#include "io/text.h"
#include "io/text/encoding.h"
#include "signal/resample.h"

#include <regex>

namespace atrialab {
namespace {

constexpr Index limbLeadCount = 6;
constexpr const char* classKey = "class";
constexpr const char* statementsKey = "statements";

/// Each limb lead as a mixture of I and II.
const Eigen::Matrix<float, 2, limbLeadCount> limbMixtures{{1, 0, -1, -0.5F, 1, -0.5F},
                                                          {0, 1, 1, -0.5F, -0.5F, 1}};

using LeadChannels = std::array<const Channel*, ecgLeadCount>;

std::string leadKey(const std::string& name) {
    std::string key = keyOf(name);
    for (const std::string_view prefix : {"ecg", "ekg", "lead", "ml"})
        if (key.starts_with(prefix))
            key.erase(0, prefix.size());
    return key == "di" || key == "dii" || key == "diii" ? key.substr(1) : key;
}

/// Cabrera's order has "-aVR", which is aVR upside down.
float signOfLead(const std::string& name) {
    static const std::regex negated(R"((^|[ _(])(-|−|–)\s*avr|avr\s*-$)", std::regex::icase);
    return name.size() < 80 && std::regex_search(name, negated) ? -1 : 1;
}

/// As an array's are, which says nothing of their order.
bool hasTwelveUnnamedChannels(const Recording& recording) {
    return std::ssize(recording.channels) == ecgLeadCount &&
           recording.channels.front().name == numberedChannelName(0);
}

/// Null for a lead that is absent, blank or flat.
LeadChannels findLeadChannels(const Recording& recording) {
    const bool unnamed = hasTwelveUnnamedChannels(recording);
    LeadChannels found{};
    for (Index lead = 0; lead < ecgLeadCount; ++lead) {
        const std::string key =
            keyOf(unnamed ? numberedChannelName(lead) : nameOf(static_cast<Lead>(lead)));
        for (const Channel& channel : recording.channels)
            if (found[lead] == nullptr && leadKey(channel.name) == key &&
                channel.samples.size() > 0 &&
                channel.samples.maxCoeff<Eigen::PropagateNumbers>() >
                    channel.samples.minCoeff<Eigen::PropagateNumbers>())
                found[lead] = &channel;
    }
    return found;
}

void requireLeads(const LeadChannels& channels) {
    const bool limbsFollow = std::count(channels.begin(), channels.begin() + limbLeadCount,
                                        nullptr) <= limbLeadCount - 2;
    std::vector<std::string> missing;
    for (Index lead = limbsFollow ? limbLeadCount : 0; lead < ecgLeadCount; ++lead)
        if (channels[lead] == nullptr)
            missing.push_back(nameOf(static_cast<Lead>(lead)));
    if (!missing.empty())
        throw Error("these leads are missing or flat: {}; two limb leads and V1 to V6 are needed",
                    fmt::join(missing, ", "));
}

Span firstWholeTenSeconds(const Recording& recording, const LeadChannels& channels) {
    constexpr double slackS = 0.05;
    const Index wanted = recording.timeline.samplesIn(ecgSampleCount / ecgRateHz);
    Signal sum = Signal::Zero(recording.sampleCount());
    for (const Channel* channel : channels)
        if (channel != nullptr)
            sum += channel->samples;
    Index longest = 0;
    for (const Span span : measuredSpans(sum)) {
        if (span.size() >= wanted - recording.timeline.samplesIn(slackS))
            return {span.first, std::min(span.end, span.first + wanted)};
        longest = std::max(longest, span.size());
    }
    throw Error("its longest stretch without a gap lasts {:.1f} s, and 10 s are needed",
                recording.timeline.secondsIn(longest));
}

float millivoltsIn(const Channel& channel) {
    static const std::map<std::string, float> units{
        {"mv", 1}, {"uv", 1e-3F}, {"nv", 1e-6F}, {"v", 1e3F}, {keyOf(unknownUnit), 1}};
    const auto found = units.find(keyOf(inAscii(channel.unit)));
    if (found == units.end())
        throw Error("the lead '{}' is in '{}', which is no voltage", channel.name, channel.unit);
    return found->second;
}

/// By least squares from the limb leads that are there.
void deriveMissingLimbLeads(Frames& millivolts, const LeadChannels& channels) {
    std::vector<Index> known;
    std::vector<Index> missing;
    for (Index lead = 0; lead < limbLeadCount; ++lead)
        (channels[lead] != nullptr ? known : missing).push_back(lead);
    if (missing.empty())
        return;
    const Frames mixtures = limbMixtures(Eigen::indexing::all, known);
    const Eigen::Matrix2f gram = mixtures * mixtures.transpose();
    const Frames toAll = mixtures.transpose() * gram.inverse() * limbMixtures;
    const Frames all = Frames(millivolts(Eigen::indexing::all, known)) * toAll;
    millivolts(Eigen::indexing::all, missing) = all(Eigen::indexing::all, missing);
}

/// Tests what had to be assumed of a file that names no leads or no unit.
void checkAssumptions(const Frames& millivolts, const Recording& recording,
                      const LeadChannels& channels) {
    if (hasTwelveUnnamedChannels(recording) && limbLeadMismatch(millivolts) > 0.1)
        throw Error("its 12 channels have no names, and are not in the order I, II, III, aVR, aVL, "
                    "aVF, V1 to V6; name the leads");
    const Signal heights = millivolts.colwise().maxCoeff() - millivolts.colwise().minCoeff();
    const double height = median(heights);
    if (channels.back()->unit == unknownUnit && (height < 0.05 || height > 30))
        throw Error("it names no unit, and a height of {:.3g} is not in millivolts; give --unit",
                    height);
}

EcgLabels labelsNotedIn(const Provenance& provenance) {
    if (const auto ours = provenance.find(classKey); ours != provenance.end())
        return labelsIn(ours->second);
    const auto comments = provenance.find(patientKey);
    return comments != provenance.end() ? labelsInComments(comments->second) : EcgLabels{};
}

} // namespace

std::string inWords(EcgClass diagnosis) {
    constexpr std::array words{"Normal", "Myocardial infarction", "ST/T change",
                               "Conduction disturbance", "Hypertrophy"};
    return words.at(static_cast<std::size_t>(diagnosis));
}

Frames independentLeads(const Frames& twelveLeads) {
    Frames eight(twelveLeads.rows(), independentLeadCount);
    eight << twelveLeads.leftCols(2), twelveLeads.rightCols(ecgLeadCount - limbLeadCount);
    return eight;
}

Frames withDerivedLeads(const Frames& eightLeads) {
    Frames twelve(eightLeads.rows(), ecgLeadCount);
    twelve << eightLeads.leftCols(2).lazyProduct(limbMixtures),
        eightLeads.rightCols(ecgLeadCount - limbLeadCount);
    return twelve;
}

double limbLeadMismatch(const Frames& twelveLeads) {
    const Frames centred = centredLeads(twelveLeads);
    return (centred - withDerivedLeads(independentLeads(centred))).norm() /
           std::max(centred.leftCols(limbLeadCount).norm(), 1e-9F);
}

Ecg ecgOf(const Recording& recording) {
    const double rateHz = recording.timeline.rateHz;
    if (std::isnan(rateHz))
        throw Error("it does not say its sampling rate; give --rate");
    if (rateHz < ecgRateHz / 2)
        throw Error("{:.4g} Hz is too slow a rate for an ECG", rateHz);
    const LeadChannels channels = findLeadChannels(recording);
    requireLeads(channels);
    const Span span = firstWholeTenSeconds(recording, channels);

    Ecg ecg{.millivolts = Frames::Zero(ecgSampleCount, ecgLeadCount),
            .name = recording.name,
            .origin = recording.origin,
            .provenance = recording.provenance};
    // A table's rate comes from rounded times.
    const double fromHz = std::abs(rateHz / ecgRateHz - 1) < 1e-5 ? ecgRateHz : rateHz;
    for (Index lead = 0; lead < ecgLeadCount; ++lead)
        if (const Channel* channel = channels[lead])
            ecg.millivolts.col(lead) =
                signOfLead(channel->name) * millivoltsIn(*channel) *
                sharplyResampled(channel->samples.segment(span.first, span.size()),
                                 fromHz / ecgRateHz, ecgSampleCount);
    deriveMissingLimbLeads(ecg.millivolts, channels);
    checkAssumptions(ecg.millivolts, recording, channels);

    const EcgLabels labels = labelsNotedIn(recording.provenance);
    ecg.diagnosis = labels.onlyClass();
    ecg.fibrillating = labels.fibrillating;
    ecg.statements = labels.statements;
    if (const auto ours = ecg.provenance.find(statementsKey); ours != ecg.provenance.end())
        ecg.statements = labelsIn(ours->second).statements;
    ecg.provenance.erase(patientKey);
    return ecg;
}

Recording recordingOf(const Ecg& ecg) {
    Recording recording{.name = defaultRecordingName,
                        .origin = ecg.origin,
                        .timeline = {ecgRateHz},
                        .provenance = ecg.provenance};
    if (ecg.diagnosis)
        recording.provenance[classKey] = nameOf(*ecg.diagnosis);
    if (ecg.statements.any())
        recording.provenance[statementsKey] =
            fmt::to_string(fmt::join(codesOf(ecg.statements), " "));
    for (Index lead = 0; lead < ecgLeadCount; ++lead)
        recording.channels.push_back(
            {nameOf(static_cast<Lead>(lead)), "mV", SignalType::Surface, ecg.millivolts.col(lead)});
    return recording;
}

} // namespace atrialab
