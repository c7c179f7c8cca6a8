#include "cohort/watched_patients.h"

#include "base/counted_tasks.h"
#include "cohort/cohort.h"
#include "io/hdf5/hdf5.h"
#include "io/study/study_file.h"
#include "mapping/phase/phase.h"
#include "simulate/electrograms.h"
#include "simulate/tissue_watcher.h"
#include "simulate/wall_layers.h"

namespace atrialab {
namespace {

/// The phase at a recording's ends depends on activations beyond them.
constexpr Index marginMs = 200;
constexpr Index blockMs = 100;

PatientSettings watchedSettings(Index number, std::uint64_t seed, double seconds) {
    using enum Rhythm;
    constexpr std::array rhythms{AfRotors, AfAnchored, AfFibrosis, Focal,      AfRotors,
                                 AfFocal,  Flutter,    AfRotors,   AfAnchored, Sinus,
                                 AfRotors, AfFibrosis, AfRotors};
    Random random(seed, 3);
    return {.rhythm = rhythms[number % rhythms.size()],
            .seconds = seconds + 2e-3 * marginMs,
            .seed = seed,
            .anatomy = random.chance(0.7) ? AnatomyKind::LeftAtrium : AnatomyKind::Shell,
            .cellModel =
                random.chance(0.6) ? CellModel::MitchellSchaeffer : CellModel::AlievPanfilov,
            .signalType = SignalType::Potential,
            .edgeMm = random.uniform(1.05, 1.35),
            .truthNodes = std::lround(random.logUniform(450, 800)),
            .varied = true};
}

/// Two baskets, two patches and at times a scatter of single electrodes.
std::vector<std::vector<Site>> drawPlacements(const Mesh& wall, Random& random) {
    std::vector<std::vector<Site>> placements;
    for (int twice = 0; twice < 2; ++twice) {
        placements.push_back(basketSites(wall, random, std::max(0.0, random.uniform(-0.6, 1))));
        const Catheter catheter =
            random.pick(std::array{Catheter::Star, Catheter::Grid, Catheter::Circular});
        const double widthMm =
            (catheter == Catheter::Star ? 30 : 19) * random.logUniform(0.75, 1.3);
        placements.push_back(sweepWall(catheter, {.widthMm = widthMm}, wall, 1, random).sites[0]);
        if (random.chance(0.4))
            std::ranges::copy(coronarySinusSites(wall), std::back_inserter(placements.back()));
    }
    if (random.chance(0.5)) {
        placements.push_back(random.shuffled(sitesAtVertices(wall, random)));
        placements.back().resize(std::lround(random.logUniform(16, 128)));
    }
    for (std::vector<Site>& sites : placements)
        if (random.chance(0.6))
            loosenContact(sites, wall, random);
    return placements;
}

/// Records all placements, and each vertex's activations, from one run of the tissue.
class Watcher {
public:
    Watcher(const Mesh& wall, const Episode& episode, const PatientSettings& settings,
            Random random)
        : pickup_(drawPickup(random)),
          layers_(wall, isFibrillation(settings.rhythm), pickup_, Random(settings.seed, 6)),
          block_(blockMs, wall.vertexCount()) {
        const Stiffness sources =
            drawSources(wall, episode.substrate().conduction, random, pickup_);
        const Index samples =
            std::lround(1000 * settings.seconds) / blockMs * blockMs - 2 * marginMs;
        for (const SignalType type : {SignalType::Unipolar, SignalType::Bipolar}) {
            const double spacing = random.logUniform(0.8, 2);
            for (std::vector<Site>& sites : drawPlacements(wall, random)) {
                Recording& recording = placements.emplace_back(
                    Recording{"", Origin::Synthetic, {1000, 1e-3 * marginMs}, wall.name});
                for (Site& site : sites) {
                    site.poleOffset *= spacing;
                    recording.channels.push_back(
                        {site.name, "mV", type, Signal(samples), ElectrodePath(site.position)});
                }
                leads_.emplace_back(wall, sources, sites, type, pickup_.standOffMm);
            }
        }
    }

    void see(const Episode& episode) {
        activations.see(episode.tissue().potential(), static_cast<double>(nowMs_));
        block_.row(nowMs_++ % blockMs) = episode.tissue().potential();
        if (nowMs_ % blockMs != 0)
            return;
        beatsS = episode.beatsS();
        layers_.reshape(block_);
        const Index first = nowMs_ - blockMs - marginMs;
        if (first < 0 || first >= placements.front().sampleCount())
            return;
        for (std::size_t place = 0; place < placements.size(); ++place) {
            const Frames signals = leads_[place].record(block_);
            for (Index site = 0; site < signals.cols(); ++site)
                placements[place].channels[site].samples.segment(first, blockMs) =
                    signals.col(site);
        }
    }

    std::vector<Recording> placements;
    ActivationWatch activations;
    std::vector<double> beatsS;

private:
    Pickup pickup_;
    WallLayers layers_;
    Frames block_;
    std::vector<LeadField> leads_;
    Index nowMs_ = 0;
};

void simulateWatched(const Path& path, const PatientSettings& settings) {
    std::optional<Watcher> watcher;
    Study study = simulatePatient(settings, {}, [&](const Mesh& wall, const Episode& episode) {
        if (!watcher)
            watcher.emplace(wall, episode, settings, Random(settings.seed, 8));
        watcher->see(episode);
    });
    study.recordings = std::move(watcher->placements);
    for (const double beatS : watcher->beatsS)
        study.recordings.front().events.push_back({beatS});
    analysePhase(study.maps.front());
    const auto& trains = watcher->activations.timesMs();
    const Index most = std::ssize(std::ranges::max(trains, {}, std::ranges::size));
    Frames timesS = Frames::Constant(std::ssize(trains), most + 1, notMeasured);
    for (Index vertex = 0; vertex < timesS.rows(); ++vertex)
        std::ranges::transform(trains[vertex], timesS.row(vertex).begin(),
                               [](double ms) { return static_cast<float>(ms / 1000); });
    const Path unfinished = Path(path) += ".new";
    writeStudy(unfinished, study);
    changeStudy(unfinished, [&](const Hdf5Group& root) { root.setArray("activations", timesS); });
    std::filesystem::rename(unfinished, path);
}

WatchedPatient readWatched(const Path& path) {
    Study study = readStudy(path);
    SurfaceMap& truth = study.maps.at(0);
    std::erase_if(truth.tracks, [](const Track& track) { return track.kind != TrackKind::Rotor; });
    WatchedPatient patient{.wall = std::move(study.meshes.at(0)),
                           .placements = std::move(study.recordings),
                           .graph = std::move(truth.mesh),
                           .rotors = std::move(truth.tracks)};
    for (const Event& beat : patient.placements.at(0).events)
        patient.atrialBeatsS.push_back(beat.timeS - patient.placements[0].timeline.startS);
    readInStudy(path, [&](const Hdf5Group& root) {
        const Frames timesS = root.array<float>("activations");
        for (const auto row : timesS.rowwise())
            patient.activations.emplace_back(row.begin(),
                                             row.begin() + row.array().isFinite().count());
    });
    return patient;
}

} // namespace

std::vector<WatchedPatient> loadWatchedPatients(const Path& folder, Index count, double seconds,
                                                const Progress& progress) {
    std::filesystem::create_directories(folder);
    std::vector<WatchedPatient> patients(count);
    runCounted(count, progress, "Simulating patients", [&](Index number) {
        const Path path = folder / fmt::format("watched-{}-{}s.h5", number, seconds);
        if (!std::filesystem::exists(path))
            firstViable([&](std::uint64_t attempt) {
                simulateWatched(
                    path, watchedSettings(number, 4'000'000'000 + 8 * number + attempt, seconds));
            });
        patients[number] = readWatched(path);
    });
    return patients;
}

} // namespace atrialab
