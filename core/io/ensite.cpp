#include "io/ensite.h"

#include "io/ensite_geometry.h"
#include "io/sampled_rows.h"

#include <regex>

namespace atrialab {
namespace {

enum class Part { Geometry, Waveforms, Locations };

std::optional<Part> partOf(const Path& file) {
    const std::string start = readText(file, 2048);
    if (start.find("<DIF") != std::string::npos)
        return Part::Geometry;
    const std::size_t line = start.find("Export Data Element");
    if (line == std::string::npos)
        return std::nullopt;
    const std::string element = keyOf(start.substr(line, start.find('\n', line) - line));
    if (element.find("waveforms") != std::string::npos)
        return Part::Waveforms;
    return element.find("locations") != std::string::npos ? std::optional(Part::Locations)
                                                          : std::nullopt;
}

/// In the order of their names.
std::map<Part, std::vector<Path>> partsIn(const Path& folder) {
    std::map<Part, std::vector<Path>> parts;
    for (const auto& entry : std::filesystem::directory_iterator(folder))
        if (const auto part = entry.is_regular_file() ? partOf(entry.path()) : std::nullopt)
            parts[*part].push_back(entry.path());
    for (auto& [part, files] : parts)
        std::ranges::sort(files);
    return parts;
}

/// One of the export's CSV files: legends, then timed rows from `t_dws` to `EOF`.
class ExportTable {
public:
    explicit ExportTable(const Path& path)
        : path_(path),
          table_(
              path,
              [](const Table::Row& row, const auto& /*below*/) { return keyOf(row[0]) == "tdws"; },
              "'t_dws', where EnSite's data begins; the file seems cut off"),
          seconds_(column("t_secs")), microseconds_(column("t_usecs")) {
        if (!seconds_ || !microseconds_)
            throw table_.error("the columns 't_secs' and 't_usecs' are missing");
    }

    Table& rows() { return table_; }

    std::optional<std::size_t> column(const std::string& name) const {
        const auto found = std::ranges::find(table_.header(), name);
        return found == table_.header().end()
                   ? std::nullopt
                   : std::optional<std::size_t>(found - table_.header().begin());
    }

    /// What follows the colon in the legend's line of that name.
    std::string legend(const std::string& name) const {
        for (const Table::Row& row : table_.rowsAboveHeader()) {
            const std::string line = fmt::to_string(fmt::join(row, " "));
            if (line.starts_with(name))
                return std::string(trimmed(line.substr(line.find(':') + 1)));
        }
        return "";
    }

    /// The two unipolar channels of each bipole.
    std::map<int, std::vector<int>> bipoles() const {
        std::map<int, std::vector<int>> poles;
        bool listing = false;
        for (const Table::Row& row : table_.rowsAboveHeader()) {
            if (listing && row.size() >= 3 && std::ranges::all_of(row, isChannelNumber))
                poles[std::stoi(row[0])] = {std::stoi(row[1]), std::stoi(row[2])};
            else
                listing = keyOf(row[0]) == "bipolchannel";
        }
        return poles;
    }

    /// False at `EOF`.
    bool next() {
        if (!table_.next())
            throw table_.error(
                "the file ends without its 'EOF' line, so it is cut off; copy or export it again");
        if (table_.firstCell() != "EOF") {
            ++rowCount_;
            return true;
        }
        const auto announced = parseNumber(legend("Number of samples"));
        if (announced && *announced != rowCount_)
            warning_ = fmt::format("{} announces {} rows but holds {}.", path_.filename().string(),
                                   *announced, rowCount_);
        return false;
    }

    /// Microseconds since 1970, which a double holds exactly. `t_ref` is rounded, and
    /// spreadsheets mangle `t_dws`.
    double timeUs() { return 1e6 * table_.number(*seconds_) + table_.number(*microseconds_); }

    void addWarningTo(Study& study) const {
        if (!warning_.empty())
            study.warnings.push_back(warning_);
    }

private:
    static bool isChannelNumber(const std::string& cell) {
        return !cell.empty() && cell.size() < 6 &&
               cell.find_first_not_of("0123456789") == std::string::npos;
    }

    Path path_;
    Table table_;
    std::optional<std::size_t> seconds_;
    std::optional<std::size_t> microseconds_;
    double rowCount_ = 0;
    std::string warning_;
};

struct Waveforms {
    Recording recording;
    std::vector<std::vector<int>> poles; ///< Each channel's unipolar electrodes.
    double startUs = 0;
};

/// "D(3-4)_c32(FLT)" is bipole 32, "CS 2_c17" unipolar channel 17, and "II(FLT)" a surface lead.
void addChannel(Waveforms& waveforms, const std::string& heading, const ExportTable& file) {
    static const std::regex numbered(R"((?:(.*)_)?c(\d{1,4}))");
    std::smatch parts;
    if (!std::regex_match(heading, parts, numbered)) {
        waveforms.recording.channels.push_back({heading, "mV", SignalType::Surface});
        waveforms.poles.emplace_back();
        return;
    }
    const std::string name = parts[1].matched ? parts[1].str() : heading;
    const int number = std::stoi(parts[2]);
    const bool bipolar =
        name.find('-', name.rfind('(') + 1) != std::string::npos ||
        keyOf(file.legend("Export Data Element")).find("bipol") != std::string::npos;
    waveforms.recording.channels.push_back(
        {name, "mV", bipolar ? SignalType::Bipolar : SignalType::Unipolar});
    waveforms.poles.push_back(bipolar ? file.bipoles()[number] : std::vector{number});
}

Waveforms readWaveforms(const Path& path, Study& study) {
    static const std::regex filterNote(R"(\([A-Za-z]{3,10}\)$)");
    ExportTable file(path);
    Waveforms waveforms{{.name = file.legend("Export from Segment")}};
    std::vector<std::size_t> columns;
    const Table::Row& header = file.rows().header();
    for (std::size_t column = 0; column < header.size(); ++column) {
        const std::string heading =
            std::regex_replace(header[column].substr(0, 200), filterNote, "");
        if (heading.starts_with("t_") || heading.ends_with("_ds") || heading.ends_with("_ps"))
            continue;
        columns.push_back(column);
        addChannel(waveforms, heading, file);
    }
    SampledRows rows(path, columns);
    while (file.next()) {
        if (rows.count() == 0)
            waveforms.startUs = file.timeUs();
        rows.add(file.rows(), (file.timeUs() - waveforms.startUs) / 1e6);
    }
    rows.fill(waveforms.recording);
    file.addWarningTo(study);
    return waveforms;
}

/// The x, y and z columns of each pole; none unless all are there.
std::vector<std::size_t> positionColumns(const ExportTable& file, const std::vector<int>& poles) {
    std::vector<std::size_t> columns;
    for (const int pole : poles) {
        for (const char axis : {'x', 'y', 'z'}) {
            const auto column = file.column(fmt::format("c{}{}", pole, axis));
            if (!column)
                return {};
            columns.push_back(*column);
        }
    }
    return columns;
}

/// Midway between the poles. EnSite writes zeros for an electrode that it has lost.
Vec3 positionIn(Table& rows, const std::vector<std::size_t>& columns) {
    Vec3 sum = Vec3::Zero();
    for (std::size_t first = 0; first < columns.size(); first += 3) {
        const Vec3 pole{rows.numberOrNan(columns[first]), rows.numberOrNan(columns[first + 1]),
                        rows.numberOrNan(columns[first + 2])};
        sum += pole.isZero() ? Vec3::Constant(notMeasured) : pole;
    }
    return 3 * sum / static_cast<double>(columns.size());
}

void addLocations(Waveforms& waveforms, const Path& path, Study& study) {
    ExportTable file(path);
    const auto reliability = file.column("reliability");
    std::vector<std::vector<std::size_t>> columns;
    for (const std::vector<int>& poles : waveforms.poles)
        columns.push_back(positionColumns(file, poles));
    double lastS = -std::numeric_limits<double>::infinity();
    while (file.next()) {
        const double timeS = (file.timeUs() - waveforms.startUs) / 1e6;
        if (timeS <= lastS)
            throw file.rows().error("the time does not come after that of the row above");
        lastS = timeS;
        const bool reliable = !reliability || file.rows().number(*reliability) != 0;
        for (std::size_t channel = 0; channel < columns.size(); ++channel)
            if (!columns[channel].empty())
                waveforms.recording.channels[channel].electrode.append(
                    timeS, reliable ? positionIn(file.rows(), columns[channel])
                                    : Vec3::Constant(notMeasured));
    }
    file.addWarningTo(study);
}

Index electrogramCount(const Recording& recording) {
    return std::ranges::count_if(recording.channels, [](const Channel& channel) {
        return channel.type != SignalType::Surface;
    });
}

} // namespace

bool isEnsiteExport(const Path& path) {
    return std::filesystem::is_directory(path) ? !partsIn(path).empty() : partOf(path).has_value();
}

Study readEnsiteExport(const Path& path) {
    auto parts = partsIn(
        std::filesystem::is_directory(path) ? path : std::filesystem::absolute(path).parent_path());
    if (const auto chosen = std::filesystem::is_directory(path) ? std::nullopt : partOf(path))
        parts[*chosen] = {path};
    Study study;
    for (const auto& [part, usualName] :
         {std::pair{Part::Geometry, "geometry (ModelGroups.xml)"},
          {Part::Waveforms, "waveforms (such as DisplayedWaveforms.csv)"},
          {Part::Locations, "electrode positions (Locations.csv)"}}) {
        if (parts[part].empty())
            study.warnings.push_back(
                fmt::format("The export has no readable file with {}.", usualName));
        else if (parts[part].size() > 1 && part != Part::Waveforms)
            study.warnings.push_back(fmt::format("Of several files with {}, {} was used.",
                                                 usualName, parts[part][0].filename().string()));
    }
    if (!parts[Part::Geometry].empty())
        study.meshes = readEnsiteGeometry(parts[Part::Geometry].front());
    for (const Path& file : parts[Part::Waveforms]) {
        Waveforms waveforms = readWaveforms(file, study);
        if (!parts[Part::Locations].empty())
            addLocations(waveforms, parts[Part::Locations].front(), study);
        if (findNamed(study.recordings, waveforms.recording.name) != nullptr ||
            waveforms.recording.name.empty())
            waveforms.recording.name +=
                (waveforms.recording.name.empty() ? "" : " ") + file.stem().string();
        study.recordings.push_back(std::move(waveforms.recording));
    }
    // The first recording is the one that is mapped by default.
    std::ranges::stable_sort(study.recordings, std::greater{}, electrogramCount);
    return study;
}

} // namespace atrialab
