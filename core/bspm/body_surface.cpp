#include "bspm/body_surface.h"

#include "bspm/forward/vest.h"
#include "io/contents.h"
#include "io/questions.h"
#include "io/study/map_group.h"
#include "io/study/study_file.h"
#include "io/study/study_groups.h"
#include "io/text.h"

#include <regex>

namespace atrialab {
namespace {

constexpr const char* bodySurfaceGroup = "body_surface";

std::optional<BodySurface> storedBodySurface(const Path& study) {
    std::optional<BodySurface> body;
    readInStudy(study, [&](const Hdf5Group& root) {
        if (root.has(bodySurfaceGroup))
            body = {readRecordingGroup(root.child(bodySurfaceGroup).child("leads")),
                    readMapGroup(root.child(bodySurfaceGroup).child("skin"), "skin")};
    });
    return body;
}

BodySurface chosenRecording(Study study, const std::string& name) {
    if (study.recordings.empty())
        throw Error("there are no signals in it; give a recording of body-surface leads");
    const auto widest = std::ranges::max_element(
        study.recordings, {}, [](const Recording& recording) { return recording.channels.size(); });
    BodySurface body{
        .leads = std::move(name.empty() ? *widest : named(study.recordings, name, "recording")),
        .meshes = std::move(study.meshes),
        .warnings = std::move(study.warnings)};
    if (study.recordings.size() > 1 && name.empty())
        body.warnings.push_back(
            fmt::format("Of {} recordings, '{}' was taken, as it has the most channels.",
                        study.recordings.size(), body.leads.name));
    requireAnswers(questionsAbout({{.timeline = body.leads.timeline}}, false));
    return body;
}

/// A signal type says little without named surface leads beside it: it may have been guessed.
bool isCatheter(const Channel& channel, bool besideSurfaceLeads) {
    static const std::regex site(
        "(cs|his|hbe|hra|rva?|abl|map|halo|lasso|pv)([dmp]|dist|prox|[0-9]+)?");
    return std::regex_match(keyOf(channel.name.substr(0, 40)), site) ||
           (besideSurfaceLeads &&
            (channel.type == SignalType::Bipolar || channel.type == SignalType::Unipolar));
}

void keepSurfaceLeads(BodySurface& body) {
    std::vector<Channel>& channels = body.leads.channels;
    const bool hasSurfaceLeads =
        std::ranges::count(channels, SignalType::Surface, &Channel::type) > 0;
    const auto marked = body.leads.provenance.find("bad_channels");
    const auto bad =
        wordsOf(marked != body.leads.provenance.end() ? std::string_view(marked->second) : "");
    std::vector<Channel> kept;
    Index catheters = 0;
    for (std::size_t index = 0; index < channels.size(); ++index) {
        if (isCatheter(channels[index], hasSurfaceLeads))
            ++catheters;
        else if (std::ranges::count(bad, std::to_string(index + 1)) == 0)
            kept.push_back(std::move(channels[index]));
    }
    if (kept.empty())
        throw Error("no channel looks like a good surface lead; name the leads with --leads");
    if (catheters > 0)
        body.warnings.push_back(fmt::format(
            "{} channels look like a catheter's and were left out; --leads overrides that.",
            catheters));
    channels = std::move(kept);
}

} // namespace

Recording vestRecording(const Frames& leads, const Torso& torso, Provenance provenance) {
    provenance["torso"] = torso.skin.name;
    Recording recording{.name = "Body surface",
                        .origin = Origin::Synthetic,
                        .timeline = {HeartSources::rateHz},
                        .provenance = std::move(provenance)};
    for (const std::string& name : vestLeadNames()) {
        const Index lead = std::ssize(recording.channels);
        recording.channels.push_back({name, "mV", SignalType::Surface, leads.col(lead),
                                      ElectrodePath(torso.skin.vertices[torso.electrodes[lead]])});
    }
    return recording;
}

BodySurface simulateBodySurface(const VirtualHeart& heart, const VestSettings& settings,
                                std::uint64_t seed) {
    const Vest vest(settings.torso.value_or(static_cast<int>(seed % standardTorsoCount) + 1));
    vest.checkFit(heart.sources);
    const SurfaceMap& truth = heart.study.maps.front();
    Provenance provenance = truth.provenance;
    provenance["interference"] = settings.ventricles ? "far-field" : "";
    Random random(seed, 21);
    const Frames multipoles =
        settings.ventricles ? withVentricles(heart.sources, random) : heart.sources.atrium;
    Frames leads = vest.leads(multipoles);
    if (settings.signalToNoiseDb) {
        const Frames atrial = vest.leads(heart.sources.atrium);
        leads += withWhiteNoise(atrial, *settings.signalToNoiseDb, random) - atrial;
        provenance["signal_to_noise_db"] = fmt::to_string(*settings.signalToNoiseDb);
    }
    const Index samplesPerFrame = std::lround(HeartSources::rateHz / truth.timeline.rateHz);
    return {vestRecording(leads, vest.torso(), provenance),
            SurfaceMap{.name = "skin",
                       .mesh = vest.torso().skin,
                       .timeline = truth.timeline,
                       .unit = "mV",
                       .origin = Origin::Synthetic,
                       .sourceOrigin = Origin::Synthetic,
                       .provenance = provenance,
                       .values =
                           vest.skin(multipoles(Eigen::seqN(0, truth.frameCount(), samplesPerFrame),
                                                Eigen::indexing::all))}};
}

void storeBodySurface(const Path& study, const BodySurface& body) {
    changeStudy(study, [&](const Hdf5Group& root) {
        const Hdf5Group group = root.addChild(bodySurfaceGroup);
        writeRecordingGroup(group.addChild("leads"), body.leads);
        writeMapGroup(group.addChild("skin"), body.skin.value());
    });
}

BodySurface readBodySurface(const Path& path, const LeadChoice& choice) {
    const Contents contents(path);
    return withFileContext(path, [&] {
        const Source& first = contents.sources().front();
        const bool mayBeVirtual =
            contents.sources().size() == 1 && first.role == Role::Study && choice.recording.empty();
        std::optional<BodySurface> stored =
            mayBeVirtual ? storedBodySurface(first.path) : std::nullopt;
        BodySurface body =
            stored ? std::move(*stored)
                   : chosenRecording(contents.readAll(choice.reading), choice.recording);
        if (choice.leads.empty()) {
            keepSurfaceLeads(body);
            return body;
        }
        const std::vector<Channel> all = std::exchange(body.leads.channels, {});
        for (const std::string& name : choice.leads)
            body.leads.channels.push_back(named(all, name, "channel"));
        return body;
    });
}

} // namespace atrialab
