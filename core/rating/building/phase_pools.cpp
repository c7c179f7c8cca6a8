#include "rating/building/pools.h"

#include "geometry/projection.h"
#include "geometry/remesh.h"
#include "io/contents.h"
#include "io/study/study_file.h"
#include "mapping/phase/phase.h"
#include "rating/drawing/phase_picture.h"

#include <complex>

namespace atrialab::rating {
namespace {

constexpr Index mostWallNodes = 600;
constexpr Index clipFrames = 50;
constexpr std::size_t mostClipsOfStudy = 60;

std::vector<Path> studiesIn(const Path& path) {
    if (!is_directory(path))
        return {path};
    std::vector<Path> studies;
    const Contents contents(path);
    for (const Source& source : contents.sources())
        if (source.role == Role::Study)
            studies.push_back(source.path);
    return studies;
}

SurfaceMap mapWithPhase(const Path& path, Side side, std::string name) {
    return withFileContext(path, [&] {
        const auto study = openStudy(path);
        const bool imputed = side == Side::Synthetic;
        if (name.empty())
            for (const MapEntry& entry : study->maps)
                name = (entry.origin == Origin::Imputed) == imputed ? entry.name : name;
        if (name.empty())
            throw Error("the study has no {}",
                        imputed ? "imputed map; run 'impute' first" : "measured or simulated map");
        SurfaceMap map = *study->readMap(study->mapNamed(name));
        if (map.phase.size() == 0)
            analysePhase(map);
        return map;
    });
}

/// In turns, at those places and at the pack's rate. Phase is blended as a unit vector.
Frames clipOf(const SurfaceMap& map, const std::vector<SurfacePoint>& places, double startS) {
    Frames turns(clipFrames, std::ssize(places));
    for (Index frame = 0; frame < clipFrames; ++frame) {
        const double sample = (Timeline{phaseRateHz, startS}.timeS(frame) - map.timeline.startS) *
                              map.timeline.rateHz;
        const auto before = std::clamp<Index>(static_cast<Index>(sample), 0, map.phase.rows() - 2);
        const double late = std::clamp(sample - static_cast<double>(before), 0.0, 1.0);
        for (Index node = 0; node < turns.cols(); ++node) {
            std::complex<double> sum;
            for (int corner = 0; corner < 3; ++corner)
                for (int step = 0; step < 2; ++step) {
                    const double weight =
                        places[node].weights[corner] * (step == 0 ? 1 - late : late);
                    const double angle = map.phase(before + step, places[node].corners[corner]);
                    if (weight > 1e-3)
                        sum += weight * std::complex(std::cos(angle), std::sin(angle));
                }
            turns(frame, node) = static_cast<float>(std::arg(sum) / (2 * pi) + 0.5);
        }
    }
    return turns;
}

/// Each phase becomes its rank. An action potential's phase dwells on the plateau and a sinusoid's
/// does not, so the share of each colour would tell the truth from an imputed map.
Frames evenedOut(const Frames& turns) {
    std::vector<float> sorted;
    for (const float value : turns.reshaped())
        if (!std::isnan(value))
            sorted.push_back(value);
    std::ranges::sort(sorted);
    return turns.unaryExpr([&](float value) {
        const auto rank = std::ranges::lower_bound(sorted, value) - sorted.begin();
        return std::isnan(value) ? value
                                 : static_cast<float>(rank) / static_cast<float>(sorted.size());
    });
}

/// With the gaps of both, and with one zero of phase, which the two waveforms put elsewhere.
BySide<Frames> blindedClips(BySide<Frames> clips) {
    const Frames both = clips.real + clips.synthetic;
    for (const Side side : bothSides)
        clips[side] = evenedOut(both.array().isNaN().select(notMeasured, clips[side]));
    const Frames leads = clips.real - clips.synthetic;
    std::complex<double> sum;
    for (const double lead : leads.reshaped())
        if (!std::isnan(lead))
            sum += std::polar(1.0, 2 * pi * lead);
    clips.synthetic.array() += static_cast<float>(std::arg(sum) / (2 * pi));
    for (const Side side : bothSides) {
        clips[side] = quantised(clips[side], 1.0F / phaseLevels);
        clips[side].array() -= clips[side].array().floor();
    }
    return clips;
}

void addClips(Pools& pools, const BySide<Path>& paths, const BySide<std::string>& mapNames) {
    const BySide<SurfaceMap> maps{
        mapWithPhase(paths.real, Side::Real, mapNames.real),
        mapWithPhase(paths.synthetic, Side::Synthetic, mapNames.synthetic)};
    // One wall for both, as a finer mesh would give the truth away.
    const Mesh mesh = coarsen(maps.synthetic.mesh, mostWallNodes);
    const Frames wall = flattenedWall(mesh);
    BySide<std::vector<SurfacePoint>> places;
    double startS = -std::numeric_limits<double>::infinity();
    double endS = -startS;
    for (const Side side : bothSides) {
        places[side] = Projector(maps[side].mesh).project(mesh.vertices);
        startS = std::max(startS, maps[side].timeline.startS);
        endS = std::min(endS, maps[side].timeline.timeS(maps[side].frameCount() - 1));
    }
    const Timeline timeline{phaseRateHz, startS};
    std::vector<double> starts;
    for (Index first = 0; timeline.timeS(first + clipFrames - 1) <= endS + 1e-6;
         first += clipFrames)
        starts.push_back(timeline.timeS(first));
    if (starts.empty())
        throw Error("{}: its two maps share less than a second", paths.real.string());
    thinOut(starts, mostClipsOfStudy);
    for (const double clipS : starts) {
        const BySide<Frames> clips =
            blindedClips({clipOf(maps.real, places.real, clipS),
                          clipOf(maps.synthetic, places.synthetic, clipS)});
        for (const Side side : bothSides)
            pools.candidates[side].push_back(
                {{side,
                  fmt::format("{}: {} at {:.2f} s", paths[side].filename().string(),
                              maps[side].name, clipS),
                  "", maps[side].origin},
                 {clips[side], wall}});
    }
}

} // namespace

Pools phasePools(const Sources& sources, const Progress& progress) {
    Pools pools;
    const std::vector<Path> studies = studiesIn(sources.paths.real);
    const Path& others = sources.paths.synthetic;
    for (std::size_t index = 0; index < studies.size(); ++index) {
        progress(static_cast<double>(index) / static_cast<double>(studies.size()), "Reading");
        const Path& study = studies[index];
        const Path other = others.empty()         ? study
                           : is_directory(others) ? others / study.filename()
                                                  : others;
        try {
            addClips(pools, {study, other}, sources.mapNames);
        } catch (const Error& error) {
            if (studies.size() == 1)
                throw;
            pools.warnings.push_back(fmt::format("Left out: {}.", error.what()));
        }
    }
    for (const Side side : bothSides)
        pools.features[side] = courseFeatures(pools.candidates[side]);
    return pools;
}

} // namespace atrialab::rating
