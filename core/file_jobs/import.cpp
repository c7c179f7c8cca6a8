#include "file_jobs/import.h"

#include "base/statistics.h"
#include "base/version.h"
#include "file_jobs/import_parts.h"
#include "file_jobs/repair_meshes.h"
#include "geometry/measures.h"
#include "geometry/vertex_locator.h"
#include "io/channel_names.h"
#include "io/join.h"
#include "io/movies/pixel_names.h"
#include "io/vendors/point_sweep.h"
#include "signal/quality.h"

#include <utility>

namespace atrialab {
namespace {

/// Typically, from an electrode times `scale` to the nearest vertex.
double distanceToWall(const std::vector<Electrode>& electrodes, const Mesh& mesh, double scale) {
    const VertexLocator locator(mesh);
    std::vector<double> distances;
    for (std::size_t index = 0; index < electrodes.size(); index += electrodes.size() / 32 + 1) {
        const Vec3 position = scale * electrodes[index].path.positions().front();
        distances.push_back(locator.distanceMm(position));
    }
    return median(distances);
}

ElectrodePath scaledPath(const ElectrodePath& path, double scale) {
    ElectrodePath scaled;
    for (std::size_t entry = 0; entry < path.timesS().size(); ++entry)
        scaled.append(path.timesS()[entry], scale * path.positions()[entry]);
    return scaled;
}

/// A mapping system keeps each site both ways, and a map that used both would count it twice. The
/// kind that is `wanted` keeps the recording's name and place.
std::vector<Recording> splitByLeadKind(Recording recording, SignalType wanted) {
    const SignalType otherKind =
        wanted == SignalType::Bipolar ? SignalType::Unipolar : SignalType::Bipolar;
    const auto placesAny = [&](SignalType type) {
        return std::ranges::any_of(recording.channels, [&](const Channel& channel) {
            return channel.type == type && !channel.electrode.empty();
        });
    };
    std::vector<Recording> kinds;
    if (!placesAny(wanted) || !placesAny(otherKind)) {
        kinds.push_back(std::move(recording));
        return kinds;
    }
    std::vector<Channel> channels = std::exchange(recording.channels, {});
    kinds.assign(2, recording);
    kinds[1].name += " " + nameOf(otherKind);
    for (Channel& channel : channels) {
        if (channel.type == SignalType::Surface)
            kinds[1].channels.push_back(channel);
        kinds[channel.type == otherKind ? 1 : 0].channels.push_back(std::move(channel));
    }
    return kinds;
}

/// Puts the parts together step by step, and notes a question wherever it has to guess.
class Importer {
public:
    explicit Importer(const ImportRequest& request)
        : request_(request), parts_(readImportParts(request)), study_(parts_.study),
          questions_(questionsAbout(study_.recordings, parts_.arraysOfOneFile)) {
        isSheet_ = holdsSheet();
        if (isSheet_) {
            std::erase_if(questions_,
                          [](const Question& question) { return question.flag == "--unit"; });
            std::ranges::move(questionsAboutSheet(request.sheet), std::back_inserter(questions_));
        } else if (study_.meshes.empty() && !request.knownMeshes.empty()) {
            study_.meshes = request.knownMeshes;
            meshesAreKnown_ = parts_.meshesFromMappingSystem = true;
        }
    }

    void run() {
        withFileContext(parts_.signalsFrom, [&] {
            requireAnswers(questions_);
            describeRecordings();
            makeSheet();
        });
        const std::optional<LengthUnit> meshUnit = chooseMeshUnit();
        withFileContext(parts_.electrodesFrom, [&] { joinPositions(); });
        withFileContext(parts_.signalsFrom, [&] { prepareForMapping(); });
        if (!meshesAreKnown_)
            repairMeshes(study_, meshUnit);
        if (!parts_.meshesFromMappingSystem) // Those are chambers already.
            separateChambers(study_);
        warnOfOddSize();
        withFileContext(parts_.electrodesFrom, [&] { placeRecordings(study_, request_.chamber); });
        askForChamber();
        // The window shows the newest map first, which should be of the chamber that is mapped.
        if (!study_.recordings.empty())
            std::stable_partition(study_.maps.begin(), study_.maps.end(),
                                  [&](const SurfaceMap& map) {
                                      return map.chamber != study_.recordings.front().chamber;
                                  });
    }

    ImportPreview takeResult() { return {parts_.format, std::move(study_), std::move(questions_)}; }

private:
    bool anyPlaced() const { return std::ranges::any_of(study_.recordings, hasPositions); }

    /// Other signals that happen to be named as pixels are a sheet only if their spacing is given.
    bool holdsSheet() {
        if (!study_.meshes.empty() || !parts_.electrodes.empty() || study_.recordings.empty() ||
            pixelPlacesOf(study_.recordings.front()).empty())
            return false;
        return request_.sheet.anyGiven() || parts_.arraysOfOneFile ||
               study_.recordings.front().provenance["format"] == "movie";
    }

    void makeSheet() {
        if (!isSheet_ && request_.sheet.anyGiven())
            throw Error("--pixel-mm and the other flags of a sheet are for a movie or an electrode "
                        "grid alone: a [time, row, column] array, a TIFF stack, a folder of "
                        "frames, or channels named r1c1, r1c2 and so on. For an array with 12 rows "
                        "or columns, give --channels-in columns");
        if (!isSheet_)
            return;
        if (study_.recordings.size() > 1)
            throw Error("this holds {} movies or recordings; give one movie",
                        study_.recordings.size());
        Recording& recording = study_.recordings.front();
        if (request_.signalType)
            retype(recording, *request_.signalType, false);
        else if (recording.provenance["format"] != "movie")
            guessType(recording);
        layOutSheet(study_, request_.sheet, recording.channels.front().type, questions_);
        parts_.meshesFromMappingSystem = true; // It is in mm, and stays one mesh.
    }

    void describeRecordings() {
        for (Recording& recording : study_.recordings) {
            if (request_.origin == Origin::Measured && recording.origin != Origin::Measured)
                throw Error(
                    "the file says that its data is {}, so it cannot be imported as measured",
                    nameOf(recording.origin));
            recording.origin = request_.origin.value_or(recording.origin);
            recording.provenance.insert({{"version", programVersion()}, {"method", "import"}});
            recording.timeline.startS += request_.timeOffsetS.value_or(0);
            for (Event& event : recording.events)
                event.timeS += request_.timeOffsetS.value_or(0);
            if (parts_.arraysOfOneFile && !isSheet_ && !request_.reading.channelsIn &&
                10 * std::ssize(recording.channels) > recording.sampleCount())
                questions_.push_back({"--channels-in", "Where does the array have its channels?",
                                      false, namesOf(ChannelsIn{})});
        }
    }

    /// None if each mesh's size has to tell.
    std::optional<LengthUnit> chooseMeshUnit() {
        if (study_.meshes.empty() || (parts_.meshesFromMappingSystem && !request_.meshUnit))
            return LengthUnit::Millimetre;
        const Mesh& mesh = study_.meshes.front();
        const LengthUnit unit = request_.meshUnit.value_or(likelyUnitOf(mesh));
        if (unit == LengthUnit::Millimetre)
            return request_.meshUnit;
        const bool shared = parts_.electrodesFromTable &&
                            distanceToWall(parts_.electrodes, mesh, 1) <
                                distanceToWall(parts_.electrodes, mesh, 1 / millimetresIn(unit));
        // Electrodes are in mm, so a mesh that they fit and that could be a small heart is one;
        // but no catheter records electrograms inside such a heart.
        const bool catheter =
            request_.signalType.value_or(SignalType::Potential) != SignalType::Potential;
        const bool smallHeart =
            shared && unit == LengthUnit::Centimetre && !request_.meshUnit && !catheter;
        if (!request_.meshUnit)
            questions_.push_back({"--mesh-unit", "What is the mesh's unit?", false, namesOf(unit),
                                  nameOf(smallHeart ? LengthUnit::Millimetre : unit)});
        if (smallHeart)
            return LengthUnit::Millimetre;
        if (shared) {
            for (Electrode& electrode : parts_.electrodes)
                electrode.path = scaledPath(electrode.path, millimetresIn(unit));
            study_.warnings.push_back(fmt::format(
                "The electrodes fit the mesh as it is, so they too were scaled from {} to mm.",
                nameOf(unit)));
        }
        return request_.meshUnit;
    }

    void joinPositions() {
        if (parts_.electrodes.empty())
            return;
        if (study_.recordings.empty())
            throw Error("there are no signals for these electrodes; give them with --signals");
        std::vector<std::string> unused;
        for (Recording& recording : study_.recordings)
            if (auto rest = joinElectrodes(recording, parts_.electrodes, study_.warnings);
                &recording == study_.recordings.data())
                unused = std::move(rest);
        if (!anyPlaced())
            throw Error(
                "no electrode is named as a signal is, so the signals have no positions; the first "
                "electrode is '{}' and the first signal '{}'",
                parts_.electrodes.front().name, study_.recordings.front().channels.front().name);
        if (!unused.empty())
            study_.warnings.push_back(fmt::format("{} electrodes have no signal, such as '{}'.",
                                                  unused.size(), unused.front()));
        if (!parts_.electrodesFromTable && !request_.timeOffsetS) {
            questions_.push_back({"--time-offset",
                                  "How many seconds after the positions do the signals start?",
                                  false,
                                  {},
                                  "0"});
            study_.warnings.emplace_back(
                "The signals were taken to start with the mapping system's export; if they "
                "start later, give the seconds with --time-offset.");
        }
    }

    void prepareForMapping() {
        if (parts_.expectsWholeExport && (study_.meshes.empty() || !anyPlaced()))
            throw Error(
                "a map needs the geometry, the waveforms and their electrodes' positions. {}",
                study_.warnings.empty() ? "No waveform's electrodes are among the positions."
                                        : fmt::to_string(fmt::join(study_.warnings, " ")));
        if (study_.recordings.empty())
            return;
        if (study_.meshes.empty() && !parts_.electrodes.empty())
            throw Error("the signals need a mesh to lie on; give one with --mesh");
        if (!isSheet_)
            setSignalTypes();
        if (study_.meshes.empty() || (parts_.signalsFromMappingSystem && !anyPlaced())) {
            study_.warnings.emplace_back(
                "These signals can be viewed and exported. To be mapped they need a mesh "
                "and positions: import them with --mesh and --electrodes.");
            return;
        }
        const Recording& first = study_.recordings.front();
        if (first.timeline.rateHz < 10)
            throw Error(
                "{:.3g} samples a second are too few for an atrial rhythm; if the times are in "
                "milliseconds, name their column 'time_ms'",
                first.timeline.rateHz);
        if (!anyPlaced() && !mapVertexChannels(study_))
            throw Error("the signals have no positions: give the electrodes with --electrodes. "
                        "Without them, each "
                        "of the mesh's {} vertices needs a column, and there are {}",
                        study_.meshes.front().vertexCount(), first.channels.size());
    }

    void setSignalTypes() {
        std::vector<Recording> typed;
        for (Recording& recording : study_.recordings) {
            if (isPointSweep(recording)) {
                const bool bipolar = request_.signalType == SignalType::Bipolar;
                std::ranges::move(splitByLeadKind(std::move(recording), bipolar
                                                                            ? SignalType::Bipolar
                                                                            : SignalType::Unipolar),
                                  std::back_inserter(typed));
                continue;
            }
            // A simulation holds potentials, and of EnSite's files only the first is meant.
            const bool known =
                recording.provenance["format"] == "opencarp" || parts_.signalsFromMappingSystem;
            if (!known && parts_.electrodes.empty() &&
                std::ranges::count(study_.meshes, std::ssize(recording.channels),
                                   &Mesh::vertexCount) == 0)
                typeSurfaceLeads(recording);
            if (request_.signalType && (typed.empty() || !known))
                retype(recording, *request_.signalType, false);
            else if (!known && !study_.meshes.empty())
                guessType(recording);
            typed.push_back(std::move(recording));
        }
        study_.recordings = std::move(typed);
    }

    /// Where there are electrodes, joining them does this. R calls any columns V1, V2 and so on.
    static void typeSurfaceLeads(Recording& recording) {

        const auto isNumbered = [](const Channel& channel) {
            return channel.name.starts_with('V');
        };
        if (std::ranges::all_of(recording.channels, isNumbered))
            return;
        for (Channel& channel : recording.channels)
            if (namesSurfaceLead(channel.name))
                channel.type = SignalType::Surface;
    }

    static void retype(Recording& recording, SignalType type, bool onlyUntyped) {
        for (Channel& channel : recording.channels)
            if (onlyUntyped ? channel.type == SignalType::Potential
                            : channel.type != SignalType::Surface)
                channel.type = type;
    }

    /// Readers call a channel a potential unless its name says more.
    void guessType(Recording& recording) {
        if (std::ranges::none_of(recording.channels, [&](const Channel& channel) {
                return channel.type == SignalType::Potential &&
                       (!channel.electrode.empty() || parts_.electrodes.empty());
            }))
            return;
        const SignalType type = guessSignalType(recording);
        retype(recording, type, true);
        study_.warnings.push_back(
            fmt::format("The signals look like the type '{}' and were taken as that; if they "
                        "are not, import again with --signal-type.",
                        nameOf(type)));
        if (std::ranges::count(questions_, "--signal-type", &Question::flag) == 0)
            questions_.push_back({"--signal-type", "What do the signals hold?", false,
                                  recordedSignalTypes(), nameOf(type)});
    }

    void warnOfOddSize() {
        if (study_.meshes.empty() || isSheet_)
            return;
        const double areaMm2 = surfaceAreaMm2(std::ranges::max(study_.meshes, {}, surfaceAreaMm2));
        if (areaMm2 < 300 || areaMm2 > 3e5)
            study_.warnings.push_back(
                fmt::format("The mesh has an area of {:.3g} mm², and an atrium about 10,000; if "
                            "that is wrong, give its unit with --mesh-unit.",
                            areaMm2));
    }

    void askForChamber() {
        if (!request_.chamber.empty() || study_.meshes.size() < 2 || study_.recordings.empty() ||
            study_.recordings.front().chamber.empty())
            return;
        Question question{.flag = "--chamber",
                          .text = "Which chamber is mapped?",
                          .suggestion = study_.recordings.front().chamber};
        for (const Mesh& mesh : study_.meshes)
            question.choices.push_back(mesh.name);
        questions_.push_back(question);
    }

    const ImportRequest& request_;
    ImportParts parts_;
    Study& study_;
    std::vector<Question> questions_;
    bool meshesAreKnown_ = false;
    bool isSheet_ = false;
};

} // namespace

Study importStudy(const ImportRequest& request) {
    Importer importer(request);
    importer.run();
    return importer.takeResult().study;
}

ImportPreview previewImport(const ImportRequest& request) {
    Importer importer(request);
    std::string problem;
    try {
        importer.run();
    } catch (const Error& failure) {
        problem = failure.what();
    }
    ImportPreview preview = importer.takeResult();
    if (std::ranges::none_of(preview.questions, &Question::required))
        preview.problem = problem;
    return preview;
}

} // namespace atrialab
