#include "simulate/patient.h"

#include "base/version.h"
#include "geometry/measures.h"
#include "geometry/projection.h"
#include "geometry/remesh.h"
#include "simulate/any_lab.h"
#include "simulate/node_order.h"
#include "simulate/recorder.h"
#include "simulate/shared_sweep.h"
#include "simulate/tissue_watcher.h"
#include "simulate/wall_layers.h"

#include <list>

namespace atrialab {
namespace {

constexpr Timeline recordingClock{.rateHz = 1000};
constexpr Index samplesPerTruthFrame = 10;

Mesh tissueMesh(const PatientSettings& settings) {
    Random random(settings.seed, 0);
    if (const double areaMm2 = settings.mesh ? surfaceAreaMm2(*settings.mesh) : 1e4;
        areaMm2 < 1e3 || areaMm2 > 1e5)
        throw Error("the mesh has an area of {:.3g} mm², and a chamber from 1,000 to 100,000; "
                    "give its coordinates in millimetres",
                    areaMm2);
    return inSpiralOrder(
        settings.mesh ? remesh(*settings.mesh, nodeCountForEdge(*settings.mesh, settings.edgeMm))
                      : generateAnatomy(settings.anatomy, settings.edgeMm, random));
}

bool hasFreeRotors(Rhythm rhythm) {
    return isFibrillation(rhythm) && !isDriven(rhythm);
}

/// Fills in the cell model and the rotors' behaviour so that they fit each other.
EpisodeSettings episodeOf(const PatientSettings& settings) {
    using enum CellModel;
    using enum RotorBehaviour;
    std::vector<EpisodeSettings> fitting;
    for (const CellModel model : settings.cellModel
                                     ? std::vector{*settings.cellModel}
                                     : std::vector{MitchellSchaeffer, AlievPanfilov, FentonKarma}) {
        // These cells recover alike everywhere, so they seldom break a driver's waves.
        if (model == FentonKarma && isDriven(settings.rhythm) && !settings.cellModel)
            continue;
        // And the rotors of these mostly drift off their scar.
        if (model == AlievPanfilov && settings.rhythm == Rhythm::AfAnchored && !settings.cellModel)
            continue;
        std::vector<RotorBehaviour> behaviours = behavioursOf(model);
        if (!hasFreeRotors(settings.rhythm))
            behaviours.resize(1); // The calmest, so that a regular rhythm or a driver stays so.
        for (const RotorBehaviour behaviour : behaviours)
            if (settings.rotors.value_or(behaviour) == behaviour)
                fitting.push_back(
                    {settings.rhythm, model, behaviour, settings.stepMs, settings.varied});
    }
    if (settings.rotors && !hasFreeRotors(settings.rhythm))
        throw Error("{} has no rotors to be {}", nameOf(settings.rhythm), nameOf(*settings.rotors));
    if (fitting.empty() && settings.rotors)
        throw Error("this cell model has no parameters for {} rotors; leave the choice of one of "
                    "the two to the simulator",
                    nameOf(*settings.rotors));
    // Each behaviour is as likely as another, however many models have it. Fibrosis rarely
    // leaves a rotor in peace, so there a stable one must be asked for.
    Random random(settings.seed, 4);
    std::vector behaviours = random.shuffled(std::vector{Meandering, Breakup});
    const bool stableFirst = settings.rhythm == Rhythm::AfRotors && random.chance(1.0 / 3);
    behaviours.insert(stableFirst ? behaviours.begin() : behaviours.end(), Stable);
    return std::ranges::min(random.shuffled(fitting), {}, [&](const EpisodeSettings& cells) {
        return hasFreeRotors(settings.rhythm) ? std::ranges::find(behaviours, cells.rotors)
                                              : behaviours.begin();
    });
}

SurfaceMap emptyTruth(const PatientSettings& settings, const Mesh& mesh) {
    SurfaceMap truth{.name = "truth",
                     .mesh = coarsen(mesh, settings.truthNodes),
                     .chamber = mesh.name,
                     .timeline = {.rateHz = recordingClock.rateHz / samplesPerTruthFrame},
                     .unit = "mV",
                     .origin = Origin::Synthetic,
                     .sourceOrigin = Origin::Synthetic};
    truth.values.resize(
        std::max<Index>(1, recordingClock.samplesIn(settings.seconds) / samplesPerTruthFrame),
        truth.mesh.vertexCount());
    return truth;
}

bool sweeps(const PatientSettings& settings) {
    return settings.catheter.value_or(Catheter::Basket) != Catheter::Basket;
}

Recorder::Plan planRecording(const PatientSettings& settings, const Mesh& wall,
                             const SurfaceMap& truth, const Pickup& pickup, Index firstStop) {
    Random random(settings.seed, 2);
    const Index sampleCount = truth.frameCount() * samplesPerTruthFrame;
    Recorder::Plan plan{{},          settings.signalType, recordingClock,
                        sampleCount, sampleCount,         pickup.standOffMm};
    if (!settings.catheter) {
        plan.stops = {{sitesAtVertices(truth.mesh, random)}};
    } else if (!sweeps(settings)) {
        plan.stops = {{basketSites(wall, random, settings.bunching)}};
    } else {
        plan.dwellSamples = recordingClock.samplesIn(settings.sweep.dwellS);
        plan.stops = sweepWall(*settings.catheter, settings.sweep, wall,
                               firstStop + (sampleCount - 1) / plan.dwellSamples + 1, random);
        plan.stops.sites.erase(plan.stops.sites.begin(), plan.stops.sites.begin() + firstStop);
    }
    if (settings.varied && settings.signalType != SignalType::Potential)
        for (std::vector<Site>& sites : plan.stops.sites)
            loosenContact(sites, wall, random);
    if (settings.coronarySinus) {
        const std::vector<Site> reference = coronarySinusSites(wall);
        for (std::vector<Site>& sites : plan.stops.sites)
            sites.insert(sites.end(), reference.begin(), reference.end());
    }
    return plan;
}

/// Its own seed gives it another place and other noise.
PatientSettings settingsOf(const FurtherCatheter& further, PatientSettings settings,
                           std::size_t number) {
    settings.seed += std::uint64_t{number} << 40U;
    settings.catheter = further.catheter;
    settings.signalType = further.signalType;
    settings.coronarySinus = further.coronarySinus;
    return settings;
}

struct CatheterInPatient {
    CatheterInPatient(const PatientSettings& own, const Mesh& wall, const SurfaceMap& truth,
                      const Stiffness& sources, const Pickup& pickup, Index first = 0)
        : firstStop(first), settings(own), plan(planRecording(own, wall, truth, pickup, first)),
          motion(wall, own.interference, std::ssize(plan.stops.sites.front()), own.seconds,
                 own.seed),
          recorder(wall, sources, motion, plan) {}

    Recording finish(const Episode& episode, Random& lab) {
        Recording recording = std::move(recorder).finish();
        recording.name = name.empty() ? recording.name : name;
        if (settings.varied && settings.signalType != SignalType::Potential)
            amplifyAsInAnyLab(recording, episode.beatsS(), {}, lab);
        else
            amplify(recording, settings.interference, episode.beatsS(), settings.seed);
        return recording;
    }

    std::string name;
    Index firstStop; ///< Above zero if it carries on the round of the catheter before it.
    PatientSettings settings;
    Recorder::Plan plan;
    CatheterMotion motion;
    Recorder recorder;
};

/// Appends a leg of a sweep to those before it.
void carryOn(Recording& sweep, const Recording& leg) {
    const double startS = sweep.durationS();
    for (std::size_t index = 0; index < leg.channels.size(); ++index) {
        const Channel& from = leg.channels[index];
        Channel& to = sweep.channels[index];
        to.samples = (Signal(to.samples.size() + from.samples.size()) << to.samples, from.samples)
                         .finished();
        for (std::size_t entry = 0; entry < from.electrode.timesS().size(); ++entry)
            to.electrode.append(startS + from.electrode.timesS()[entry],
                                from.electrode.positions()[entry]);
    }
}

std::vector<Recording> finishAll(std::list<CatheterInPatient>& catheters, const Episode& episode,
                                 Random& lab) {
    std::vector<Recording> recordings;
    Random amplifier = lab; // All legs of a sweep pass through the same one.
    for (CatheterInPatient& catheter : catheters) {
        if (catheter.firstStop > 0) {
            Random same = amplifier;
            carryOn(recordings.back(), catheter.finish(episode, same));
        } else {
            amplifier = lab;
            recordings.push_back(catheter.finish(episode, lab));
        }
    }
    return recordings;
}

Provenance provenanceOf(const PatientSettings& settings, const EpisodeSettings& cells,
                        const Episode& episode) {
    const Interference& interference = settings.interference;
    std::vector<std::string> switchedOn;
    for (const auto& [name, on] : {std::pair{"far-field", interference.farField},
                                   {"mains", interference.mains},
                                   {"noise", interference.noise},
                                   {"breathing", interference.breathing},
                                   {"lost-contact", interference.lostContact}})
        if (on)
            switchedOn.emplace_back(name);
    Provenance provenance{
        {"version", programVersion()},
        {"method", "simulate"},
        {"rhythm", nameOf(settings.rhythm)},
        {"seed", std::to_string(settings.seed)},
        {"anatomy", settings.mesh ? "imported" : nameOf(settings.anatomy)},
        {"cell_model", nameOf(cells.cellModel)},
        {"catheter", settings.catheter ? nameOf(*settings.catheter) : "every node"},
        {"dwell_s", fmt::to_string(settings.sweep.dwellS)},
        {"interference", fmt::to_string(fmt::join(switchedOn, " "))},
        {"edge_mm", fmt::to_string(settings.edgeMm)},
        {"step_ms", fmt::format("{:.3g}", episode.tissue().stepMs())},
        {"tempo", fmt::format("{:.3f}", episode.tempo())},
        {"cycle_hz", fmt::format("{:.3f}", episode.cycleHz())}};
    if (settings.varied)
        provenance["varied"] = "yes";
    if (settings.bunching > 0)
        provenance["bunching"] = fmt::to_string(settings.bunching);
    if (hasFreeRotors(settings.rhythm))
        provenance["rotors"] = nameOf(cells.rotors);
    if (sweeps(settings))
        provenance["overlap"] = fmt::to_string(settings.sweep.overlap);
    for (const auto& [name, given] : {std::pair{"coverage", settings.sweep.coverage},
                                      {"catheter_width_mm", settings.sweep.widthMm},
                                      {"mains_hz", interference.mainsHz},
                                      {"noise_mv", interference.noiseMv}})
        if (given)
            provenance[name] = fmt::to_string(*given);
    return provenance;
}

std::vector<std::string> warningsAbout(const PatientSettings& settings, const Episode& episode,
                                       const CatheterStops& stops) {
    std::vector<std::string> warnings;
    if (settings.stepMs && *settings.stepMs > episode.tissue().stepMs())
        warnings.push_back(fmt::format(
            "A time step of {} ms would be unstable or miss the upstroke; {:.3g} ms was used.",
            *settings.stepMs, episode.tissue().stepMs()));
    if (settings.sweep.coverage && stops.stopsPerRound > std::ssize(stops.sites))
        warnings.push_back(
            fmt::format("The sweep made {} of the {} stops that its coverage needs, which take "
                        "{:.3g} s.",
                        stops.sites.size(), stops.stopsPerRound,
                        static_cast<double>(stops.stopsPerRound) * settings.sweep.dwellS));
    for (const double timeS : episode.reinductionsS())
        warnings.push_back(
            fmt::format("The rhythm stopped at {:.2f} s and was induced again.", timeS));
    return warnings;
}

Study simulateAll(const PatientSettings& settings, const std::vector<FurtherCatheter>& wholeSweeps,
                  const Progress& progress, const TissueWatcher& watch) {
    const EpisodeSettings cells = episodeOf(settings);
    const bool ionic = cells.cellModel == CellModel::Courtemanche;

    if (ionic && settings.edgeMm > 1)
        throw Error(
            "Courtemanche's wavefront is too thin to cross edges of {} mm; use 1 mm or less",
            settings.edgeMm);
    progress(0, "Building the anatomy");
    const Mesh mesh = tissueMesh(settings);
    SurfaceMap truth = emptyTruth(settings, mesh);
    const std::vector<SurfacePoint> truthPoints = Projector(mesh).project(truth.mesh.vertices);

    progress(0.1, "Inducing the rhythm");
    Episode episode(mesh, cells, Random(settings.seed, 1));
    Random lab(settings.seed, 7);
    const Pickup pickup = settings.varied ? drawPickup(lab) : Pickup{};
    Random muscle(settings.seed, 5);
    const Stiffness sources = drawSources(mesh, episode.substrate().conduction, muscle, pickup);
    std::list<CatheterInPatient> catheters;
    catheters.emplace_back(settings, mesh, truth, sources, pickup);
    for (const FurtherCatheter& further : settings.furtherCatheters)
        catheters
            .emplace_back(settingsOf(further, settings, catheters.size()), mesh, truth, sources,
                          pickup)
            .name = further.name;
    for (const FurtherCatheter& sweep : wholeSweeps) {
        const PatientSettings own = settingsOf(sweep, settings, catheters.size());
        for (Index stop = 0; stop == 0 || stop < catheters.back().plan.stops.stopsPerRound;
             stop += std::ssize(catheters.back().plan.stops.sites))
            catheters.emplace_back(own, mesh, truth, sources, pickup, stop).name = sweep.name;
    }
    const auto nextSamples = [&] {
        Span span = catheters.front().recorder.nextSamples();
        for (const CatheterInPatient& catheter : catheters)
            span = overlap(span, catheter.recorder.nextSamples());
        return span;
    };

    WallLayers layers(mesh, isFibrillation(settings.rhythm), pickup, Random(settings.seed, 6));
    Frames potentials;
    for (Span span = nextSamples(); span.size() > 0; span = nextSamples()) {
        progress(0.25 + 0.75 * recordingClock.secondsIn(span.first) / settings.seconds,
                 "Simulating");
        potentials.resize(span.size(), mesh.vertexCount());
        for (Index sample = span.first; sample < span.end; ++sample) {
            const auto potential = episode.tissue().potential();
            potentials.row(sample - span.first) = potential;
            if (sample % samplesPerTruthFrame == 0)
                for (Index node = 0; node < truth.values.cols(); ++node)
                    truth.values(sample / samplesPerTruthFrame, node) =
                        toMillivolts(truthPoints[node].interpolate(potential));
            watch(mesh, episode);
            episode.advance(1000 / recordingClock.rateHz);
        }
        if (!episode.tissue().potential().allFinite())
            throw Error("the simulation became unstable on the mesh '{}'; try a shorter time step",
                        mesh.name);
        if (!ionic && settings.signalType != SignalType::Potential)
            layers.reshape(potentials);
        for (CatheterInPatient& catheter : catheters)
            catheter.recorder.record(potentials);
    }
    if (const std::optional<Driver> driver = episode.driver())
        truth.drivers = {*driver};
    truth.provenance = provenanceOf(settings, cells, episode);

    Study study{.meshes = {mesh},
                .warnings = warningsAbout(settings, episode, catheters.front().plan.stops)};
    if (isDriven(settings.rhythm) && truth.drivers.empty())
        study.warnings.emplace_back("The driver did not last to the end, so none is stored.");
    study.recordings = finishAll(catheters, episode, lab);
    for (Recording& recording : study.recordings)
        recording.provenance = truth.provenance;
    study.maps.push_back(std::move(truth));
    return study;
}

} // namespace

Study simulatePatient(const PatientSettings& settings, const Progress& progress) {
    return simulatePatient(settings, progress, [](const Mesh&, const Episode&) {});
}

Study simulatePatient(const PatientSettings& settings, const Progress& progress,
                      const TissueWatcher& watch) {
    return simulateAll(settings, {}, progress, watch);
}

Study simulateWithWholeSweeps(const PatientSettings& settings,
                              const std::vector<FurtherCatheter>& sweeps) {
    return simulateAll(settings, sweeps, {}, [](const Mesh&, const Episode&) {});
}

} // namespace atrialab
