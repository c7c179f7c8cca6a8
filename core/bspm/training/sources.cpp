#include "bspm/training/sources.h"

#include "bspm/training/lead_setup.h"
#include "io/source.h"
#include "signal/resample.h"

#include <set>

namespace atrialab {
namespace {

constexpr int trainingTorsoCount = 41;

/// The simulator sets a rhythm's rate by scaling time, so doing that again gives another patient.
HeartSources drawWindow(const HeartSources& whole, Random& random) {
    const auto available = static_cast<double>(whole.atrium.rows());
    const double step = std::min(random.logUniform(0.89, 1.12), available / windowSamples);
    const Index length = std::lround(step * windowSamples);
    const Index first = random.below(whole.atrium.rows() - length + 1);
    return {resampledLeads(withAnotherRightAtrium(whole, random).middleRows(first, length), step,
                           windowSamples),
            resampledLeads(whole.ventricles.segment(first, length), step, windowSamples)};
}

std::set<Path> visibleEntries(const Path& folder) {
    std::set<Path> entries;
    for (const auto& entry : std::filesystem::directory_iterator(folder))
        if (!entry.path().filename().string().starts_with('.'))
            entries.insert(entry.path());
    return entries;
}

/// The recordings in a file or a folder, each once even if it has several files.
void addRecordingFiles(const Path& path, std::set<Path>& files,
                       std::vector<std::string>& warnings) {
    if (std::filesystem::is_directory(path)) {
        for (const Path& entry : visibleEntries(path))
            addRecordingFiles(entry, files, warnings);
    } else if (const auto source = recognise(path);
               source && source->role != Role::Mesh && source->role != Role::Electrodes) {
        files.insert(source->path);
    } else {
        warnings.push_back(fmt::format("{} is not a recording, and was left out.", path.string()));
    }
}

/// With the label of each.
std::map<Path, RhythmLabel> labelledFiles(const Path& folder, std::vector<std::string>& warnings) {
    EnumNames rhythms = namesOf(RhythmClass{});
    rhythms.resize(rhythmClassCount);
    const std::string layout =
        fmt::format("put the recordings into folders named {}", fmt::join(rhythms, ", "));
    if (!std::filesystem::is_directory(folder))
        throw Error("{}: this is not a folder; make one, and {}", folder.string(), layout);
    std::map<Path, RhythmLabel> labels;
    std::map<Path, int> individuals;
    for (const Path& group : visibleEntries(folder)) {
        if (!std::filesystem::is_directory(group))
            continue;
        if (std::ranges::count(rhythms, group.filename().string()) == 0)
            throw Error("{}: this names no rhythm; {}", group.string(), layout);
        for (const Path& entry : visibleEntries(group)) {
            const Path name =
                std::filesystem::is_directory(entry) ? entry.filename() : entry.stem();
            const int individual =
                individuals.try_emplace(name, static_cast<int>(individuals.size())).first->second;
            std::set<Path> files;
            addRecordingFiles(entry, files, warnings);
            for (const Path& file : files)
                labels.try_emplace(
                    file,
                    RhythmLabel{enumNamed<RhythmClass>(group.filename().string()), individual});
        }
    }
    if (labels.empty())
        throw Error("{}: there are no labelled recordings; {}", folder.string(), layout);
    return labels;
}

} // namespace

LabelledWindows simulatedWindows(std::vector<Individual> individuals, int each, std::uint64_t seed,
                                 RealInterference real) {
    LabelledWindows data;
    for (const Individual& individual : individuals)
        data.labels.insert(data.labels.end(), each, individual.label);
    data.windows = {
        std::ssize(data.labels),
        [individuals = std::move(individuals), real = std::move(real),
         vests = vestsFrom(standardTorsoCount + 1, trainingTorsoCount), each, seed](Index window) {
            Random random(seed, 100 + window);
            const Individual& individual = individuals[window / each];
            HeartSources heart = drawWindow(individual.heart, random);
            LeadSetup setup = drawLeadSetup(random);
            if (setup.ventricles && isFibrillation(individual.settings.rhythm) &&
                random.chance(0.6))
                heart.realVentricles = real.drawVentricles(random);
            if (!real.noises.empty() && random.chance(0.15)) {
                const auto size = static_cast<float>(random.logUniform(0.1, 1));
                setup.recordedNoise = size * real.drawNoise(windowSamples, setup.leadCount, random);
            }
            return recordWindow(heart, vests[window % trainingTorsoCount], setup, random);
        }};
    return data;
}

LabelledWindows labWindows(const Path& folder, const LeadChoice& choice,
                           std::vector<std::string>& warnings, const Progress& progress) {
    // More would let a long recording outweigh the others, and fill the memory.
    constexpr Index mostWindowsOfAFile = 30;
    const std::map<Path, RhythmLabel> files = labelledFiles(folder, warnings);
    LabelledWindows data;
    std::vector<AtrialLeads> windows;
    double done = 0;
    for (const auto& [path, label] : files) {
        progress(done++ / static_cast<double>(files.size()), "Reading the recordings");
        const BodySurface body = readBodySurface(path, choice);
        for (const std::string& warning : body.warnings)
            warnings.push_back(fmt::format("{}: {}", path.string(), warning));
        if (body.leads.origin != Origin::Synthetic)
            data.origin = Origin::Measured;
        const std::vector<Span> spans =
            withFileContext(path, [&] { return windowsOf(body.leads); });
        const Index count = std::min(mostWindowsOfAFile, std::ssize(spans));
        for (Index window = 0; window < count; ++window)
            windows.push_back(
                conditionLeads(samplesOf(body.leads, spans[window * std::ssize(spans) / count]),
                               body.leads.timeline.rateHz));
        data.labels.resize(windows.size(), label);
    }
    data.windows = {std::ssize(data.labels),
                    [windows = std::move(windows)](Index window) { return windows[window]; }};
    return data;
}

} // namespace atrialab
