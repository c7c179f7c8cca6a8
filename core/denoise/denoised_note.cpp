#include "denoise/denoised_note.h"

#include "base/fingerprint.h"

#include <fstream>

namespace atrialab {
namespace {

constexpr const char* denoisedKey = "denoised_by";

std::string fingerprintLineOf(const Path& path) {
    std::ifstream file(path, std::ios::binary);
    std::string block(1U << 20U, 0);
    std::uint64_t hash = emptyFingerprint;
    while (file.read(block.data(), std::ssize(block)).gcount() > 0)
        hash = fnv1a(std::string_view(block.data(), file.gcount()), hash);
    return fmt::format("fingerprint: {:016x}\n", hash);
}

} // namespace

Path noteBeside(const Path& output) {
    return Path(output).replace_extension("about.txt");
}

void writeDenoisedNote(const Path& output, const Recording& recording, const Findings& findings,
                       bool forced, const std::string& madeBy) {
    std::vector<Index> unchanged(recording.channels.size());
    for (const Mark& mark : findings.marks)
        if (mark.kind != Mark::Kind::Filled && !(forced && mark.kind == Mark::Kind::NotMap))
            unchanged[mark.channel] += mark.samples.size();
    std::string text = fmt::format("These signals were denoised by a neural network, and are not "
                                   "as recorded.\nfile: {}\n{}{}: {}\norigin: {}\n",
                                   output.filename().string(), fingerprintLineOf(output),
                                   denoisedKey, madeBy, nameOf(recording.origin));
    for (std::size_t index = 0; index < unchanged.size(); ++index)
        text += fmt::format("channel {}: {} ({}): {}\n", index + 1, recording.channels[index].name,
                            recording.channels[index].unit,
                            unchanged[index] == 0                        ? "denoised"
                            : unchanged[index] < recording.sampleCount() ? "partly denoised"
                                                                         : "unchanged");
    writeText(noteBeside(output), text);
}

void markAsDenoised(Recording& recording, const std::string& madeBy, bool asEvent) {
    recording.provenance[denoisedKey] = madeBy;
    if (asEvent)
        recording.events.push_back({recording.timeline.timeS(recording.sampleCount() - 1), 0,
                                    fmt::format("{}: {}", denoisedKey, madeBy)});
}

bool wasDenoised(const Path& path, const Recording& recording) {
    if (recording.provenance.contains(denoisedKey) ||
        std::ranges::any_of(recording.events,
                            [](const Event& event) { return event.text.starts_with(denoisedKey); }))
        return true;
    return std::filesystem::is_regular_file(path) &&
           std::filesystem::is_regular_file(noteBeside(path)) &&
           readBytes(noteBeside(path), 4096).find(fingerprintLineOf(path)) != std::string::npos;
}

} // namespace atrialab
