#include "denoise/corrections.h"

#include "base/fingerprint.h"
#include "denoise/finding_tables.h"
#include "io/tables/table.h"
#include "io/text/spreadsheet_text.h"

#include <array>

namespace atrialab {

bool BeatCorrection::concerns(const std::string& identity, Index beatChannel, double beatS) const {
    // Other weights put an upstroke a little elsewhere.
    return recording == identity && channel == beatChannel && std::abs(timeS - beatS) < 0.03;
}

std::string fingerprintOfSamples(const Recording& recording) {
    std::uint64_t hash = fnv1a(std::array{recording.timeline.rateHz, recording.timeline.startS});
    for (const Channel& channel : recording.channels)
        hash = fnv1a(channel.samples, hash);
    // The letter keeps a spreadsheet from taking it for a number.
    return fmt::format("r{:016x}", hash);
}

Path correctionsBeside(const Path& input) {
    const Path whole = std::filesystem::absolute(input).lexically_normal();
    return Path(whole.has_filename() ? whole : whole.parent_path()).concat(".corrections.csv");
}

std::vector<BeatCorrection> readCorrections(const Path& path) {
    std::vector<BeatCorrection> corrections;
    if (!std::filesystem::exists(path))
        return corrections;
    const Table::Row header{"number", "time_s", "edit", "apd90_ms", "recording"};
    Table table(
        path, [&](const Table::Row& row, const Table::Row& /*below*/) { return row == header; },
        fmt::format("'{}'", fmt::join(header, ",")));
    while (table.next()) {
        const bool corrected = table.text(2) == nameOf(BeatEdit::Corrected);
        if (!corrected && table.text(2) != nameOf(BeatEdit::Rejected))
            throw table.error("the edit must be 'corrected' or 'rejected'");
        const double apd90Ms = table.numberOrNan(3);
        if (corrected && !(apd90Ms > 0 && apd90Ms <= 2000))
            throw table.error("a corrected APD90 must lie between 0 and 2000 ms");
        corrections.push_back({std::string(unguarded(table.text(4))),
                               std::lround(table.number(0)) - 1, table.number(1),
                               corrected ? BeatEdit::Corrected : BeatEdit::Rejected, apd90Ms});
    }
    return corrections;
}

void storeCorrection(const Path& path, const BeatCorrection& correction) {
    // Read while the file is locked for writing.
    writePieces(path, [&](const ByteSink& write) {
        std::vector<BeatCorrection> corrections = readCorrections(path);
        std::erase_if(corrections, [&](const BeatCorrection& other) {
            return other.concerns(correction.recording, correction.channel, correction.timeS);
        });
        if (correction.edit != BeatEdit::None)
            corrections.push_back(correction);
        write("number,time_s,edit,apd90_ms,recording\n");
        for (const BeatCorrection& kept : corrections)
            write(fmt::format("{},{:.4f},{},{},{}\n", kept.channel + 1, kept.timeS,
                              nameOf(kept.edit), cellOrBlank(kept.apd90Ms, 5),
                              csvCell(kept.recording)));
    });
}

Index applyCorrections(Findings& findings, const std::string& identity,
                       const std::vector<BeatCorrection>& corrections) {
    Index applied = 0;
    for (const BeatCorrection& correction : corrections) {
        const auto beat = std::ranges::find_if(findings.beats, [&](const MapBeat& found) {
            return correction.concerns(identity, found.channel, found.timeS);
        });
        if (beat == findings.beats.end())
            continue;
        ++applied;
        beat->edit = correction.edit;
        if (correction.edit == BeatEdit::Corrected)
            beat->measures.durations[90] = {.ms = correction.apd90Ms};
    }
    return applied;
}

} // namespace atrialab
