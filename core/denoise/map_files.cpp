#include "denoise/map_files.h"

#include "denoise/window.h"
#include "io/questions.h"

#include <array>

namespace atrialab {

Study inspectMapSignals(const Contents& contents, const ReadOptions& options) {
    Study study = contents.readAll(options);
    const auto holdsBeatsAcross = [&] {
        return study.recordings.size() == 1 && std::ssize(study.recordings[0].channels) == windowMs;
    };
    // Readers take an array's shorter side for its channels, which is wrong for many beats.
    if (contents.holdsArraysOfOneFile() && !options.channelsIn) {
        ReadOptions turned = options;
        for (const ChannelsIn side : {ChannelsIn::Columns, ChannelsIn::Rows}) {
            turned.channelsIn = side;
            if (holdsBeatsAcross())
                study = contents.readAll(turned);
        }
    }
    if (study.recordings.size() == 1 && study.recordings[0].sampleCount() == windowMs)
        std::erase_if(study.warnings, [](const std::string& warning) {
            return warning.ends_with("--channels-in.");
        });
    if (contents.sources().front().role == Role::Study)
        study.warnings.clear(); // They were given when it was made.
    for (Recording& recording : study.recordings) {
        if (std::isnan(recording.timeline.rateHz) && recording.sampleCount() == windowMs) {
            recording.timeline.rateHz = mapRateHz;
            study.warnings.emplace_back("The file gives no rate, so its beats of 370 samples were "
                                        "taken to be at 1000 Hz; --rate gives another.");
        }
    }
    if (study.recordings.empty())
        throw Error("this holds no signals");
    return study;
}

Study readMapSignals(const Contents& contents, const ReadOptions& options) {
    Study study = inspectMapSignals(contents, options);
    requireAnswers(questionsAbout(study.recordings, contents.holdsArraysOfOneFile()));
    return study;
}

FolderEntries recordingsAt(const Path& path) {
    if (!std::filesystem::is_directory(path))
        return {{path}};
    FolderEntries entries;
    for (const auto& entry : std::filesystem::directory_iterator(path)) {
        const std::string name = entry.path().filename().string();
        const std::array endings{".md",          ".beats.csv",       ".marks.csv",
                                 ".summary.csv", ".corrections.csv", ".about.txt",
                                 ".csv.units"};
        if (name.starts_with('.') || name.starts_with("README") ||
            std::ranges::any_of(endings,
                                [&](const char* ending) { return name.ends_with(ending); }))
            continue;
        if (const auto source = recognise(entry.path()))
            entries.readable.insert(source->path);
        else
            entries.unknown.insert(entry.path());
    }
    return entries;
}

Recording takeMapRecording(Study& study, const std::string& name) {
    if (!name.empty())
        return std::move(named(study.recordings, name, "recording"));
    if (study.recordings.size() > 1)
        study.warnings.push_back(fmt::format(
            "Only '{}' was denoised, the first of {} recordings; --recording chooses "
            "another, such as '{}'.",
            study.recordings[0].name, study.recordings.size(), study.recordings[1].name));
    return std::move(study.recordings.front());
}

} // namespace atrialab
