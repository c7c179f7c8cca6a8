#include "io/tables/plain_tables.h"

#include "io/text/spreadsheet_text.h"

namespace atrialab {

void writeSingularityTable(const Path& path, const SurfaceMap& map, const std::string& recording) {
    std::string text = "time_s,track,x,y,z,charge,confidence,probability,recording\n";
    int number = 0;
    for (const Track& track : map.tracks) {
        if (track.kind != TrackKind::Rotor)
            continue;
        ++number;
        for (const auto& [frame, at, charge, confidence, probability] : track.points)
            text += fmt::format("{:.6f},{},{:.3f},{:.3f},{:.3f},{},{:.3f},{},{}\n",
                                map.timeline.timeS(frame), number, at.x(), at.y(), at.z(), charge,
                                confidence,
                                std::isnan(probability) ? "" : fmt::format("{:.2f}", probability),
                                csvCell(recording));
    }
    writeText(path, text);
}

} // namespace atrialab
