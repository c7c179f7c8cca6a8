#include "io/source.h"

#include "io/channel_names.h"
#include "io/formats.h"
#include "io/identifiers.h"
#include "io/text/text_stream.h"

namespace atrialab {
namespace {

/// Gives the recordings what their files leave unsaid.
void applyOptions(Study& study, const Source& source, const ReadOptions& options) {
    for (Recording& recording : study.recordings) {
        double& rateHz = recording.timeline.rateHz;
        // An array's rate comes from a variable's name, so the user knows better.
        if (options.rateHz && (std::isnan(rateHz) || source.role == Role::Arrays))
            rateHz = *options.rateHz;
        else if (options.rateHz && std::abs(*options.rateHz / rateHz - 1) > 0.01)
            study.warnings.push_back(fmt::format(
                "The file states a rate of {:.6g} Hz, so --rate was not used.", rateHz));
        for (Channel& channel : recording.channels)
            if (channel.unit == unknownUnit && !options.unit.empty())
                channel.unit = options.unit;
        // What a table holds is told from its samples.
        if (source.role != Role::Study && source.format != "signals")
            typeRunTogetherBipoles(recording);
        if (source.role != Role::Study)
            recording.provenance.insert_or_assign(
                "format", source.format == "signals" ? "table" : source.format);
    }
    if (!options.keepIdentifiers)
        withholdIdentifiers(study);
}

} // namespace

std::optional<Source> recognise(const Path& path) {
    const Candidate candidate(path);
    for (const FormatRow& row : formats()) {
        if (!candidate.couldBe(row.kind))
            continue;
        if (const std::optional<Path> lead = row.leadOf(candidate))
            return Source{*lead, row.exactName != nullptr ? row.exactName(*lead) : row.name,
                          row.role, row.read};
    }
    if (!std::filesystem::exists(path))
        throw Error("{}: there is no such file or folder", path.string());
    return std::nullopt;
}

Study readSource(const Source& source, const ReadOptions& options) {
    // A message may already name one of the files beside the source's own.
    const Path folder = source.path.parent_path() / "";
    try {
        Study study = source.read(source.path, options);
        applyOptions(study, source, options);
        return study;
    } catch (const Error& error) {
        const std::string_view message = error.what();
        const Path named(splitAt(message, ':').first);
        std::error_code tooLong;
        if (message.starts_with(source.path.string()) || std::filesystem::exists(named, tooLong) ||
            (!folder.empty() && message.starts_with(folder.string())))
            throw;
        throw Error("{}: {}", source.path.string(), message);
    }
}

} // namespace atrialab
