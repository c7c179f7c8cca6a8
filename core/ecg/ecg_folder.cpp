#include "ecg/ecg_folder.h"

#include "base/parallel.h"
#include "ecg/label_table.h"
#include "ecg/record_files.h"
#include "io/identifiers.h"
#include "io/inspection.h"
#include "io/signals/signal_table.h"
#include "io/signals/wfdb.h"

#include <span>

namespace atrialab {
namespace {

/// The records to read, each with its row of a label table if it has one.
using WantedRecords = std::map<std::string, std::optional<LabelRow>>;

std::string someOf(const std::vector<std::string>& names) {
    constexpr std::size_t most = 10;
    const std::span shown(names.data(), std::min(most, names.size()));
    return fmt::format("{}{}", fmt::join(shown, ", "),
                       names.size() > most ? fmt::format(" and {} more", names.size() - most) : "");
}

WantedRecords wantedRecords(const RecordFiles& files, const EcgSelection& selection,
                            std::vector<std::string>& warnings) {
    WantedRecords wanted;
    for (const auto& [name, file] : files.records())
        wanted[name] = std::nullopt;
    for (const Path& table :
         selection.labelTable.empty() ? files.labelTables() : std::vector{selection.labelTable}) {
        std::vector<std::string> absent;
        for (const LabelRow& row :
             withFileContext(table, [&] { return readLabelTable(table, warnings); })) {
            std::string name = files.nameMeantBy(row.file);
            if (const std::string twin = files.nameMeantBy(row.fasterFile); name.empty())
                name = twin;
            else if (twin != name)
                wanted.erase(twin);
            const bool inFolds =
                selection.folds.empty() || row.fold == 0 || selection.folds.contains(row.fold);
            if (name.empty() && inFolds)
                absent.push_back(row.file);
            else if (inFolds)
                wanted[name] = row;
            else
                wanted.erase(name);
        }
        if (!absent.empty())
            warnings.push_back(fmt::format("{} lists records that are not there: {}",
                                           table.filename().string(), someOf(absent)));
    }
    return wanted;
}

bool namesWfdbHeader(const Path& file) {
    return file.extension() == ".hea";
}

/// Each of the file's recordings becomes an ECG or a warning.
EcgFolder readRecordFile(const std::string& name, const Path& file, ReadOptions reading) {
    reading.keepIdentifiers = true; // The class is among a header's comments.
    reading.likelyChannelCounts = {ecgLeadCount};
    EcgFolder found;
    const auto orSkip = [&](const std::string& what, const auto& work) {
        try {
            work();
        } catch (const Error& error) {
            std::string_view cause = error.what();
            if (const std::string prefix = file.string() + ": "; cause.starts_with(prefix))
                cause.remove_prefix(prefix.size());
            found.warnings.push_back(fmt::format("Skipped {}: {}", what, cause));
        }
    };
    orSkip(name, [&] {
        const Study study =
            namesWfdbHeader(file) ? readWfdb(file, reading) : readAnything(file, reading);
        if (study.recordings.empty())
            throw Error("it holds no signals");
        for (const std::string& warning : study.warnings)
            found.warnings.push_back(fmt::format("{}: {}", name, warning));
        for (const Recording& recording : study.recordings) {
            const std::string each =
                study.recordings.size() > 1 ? name + "/" + recording.name : name;
            orSkip(each, [&] {
                Ecg& ecg = found.ecgs.emplace_back(ecgOf(recording));
                ecg.name = each;
                ecg.provenance.erase(sourceKey);
            });
        }
    });
    return found;
}

void applyLabels(const LabelRow& row, Ecg& ecg) {
    ecg.diagnosis = row.labels.onlyClass();
    ecg.fibrillating = row.labels.fibrillating;
    ecg.patient = row.patient;
    ecg.fold = row.fold;
    ecg.statements = row.labels.statements;
    ecg.ageYears = row.ageYears;
    ecg.sex = row.sex;
}

} // namespace

EcgFolder readEcgs(const Path& path, const EcgSelection& selection, const Progress& progress) {
    EcgFolder folder;
    progress(0, "Finding ECGs");
    const RecordFiles files(path);
    const WantedRecords wanted = wantedRecords(files, selection, folder.warnings);
    const std::vector<WantedRecords::value_type> records(wanted.begin(), wanted.end());

    constexpr Index batch = 200;
    for (Index first = 0; first < std::ssize(records); first += batch) {
        progress(static_cast<double>(first) / static_cast<double>(records.size()), "Reading ECGs");
        std::vector<EcgFolder> parts(std::min(batch, std::ssize(records) - first));
        const auto readIfWfdbIs = [&](bool wfdb, Index index) {
            const std::string& name = records[first + index].first;
            if (const Path& file = files.records().at(name); namesWfdbHeader(file) == wfdb)
                parts[index] = readRecordFile(name, file, selection.reading);
        };
        // The libraries behind some other formats cannot be used from two threads.
        parallelFor(std::ssize(parts), [&](Index index) { readIfWfdbIs(true, index); });
        for (Index index = 0; index < std::ssize(parts); ++index) {
            readIfWfdbIs(false, index);
            for (Ecg& ecg : parts[index].ecgs) {
                if (const std::optional<LabelRow>& row = records[first + index].second)
                    applyLabels(*row, ecg);
                folder.ecgs.push_back(std::move(ecg));
            }
            std::ranges::move(parts[index].warnings, std::back_inserter(folder.warnings));
        }
    }
    if (folder.ecgs.empty())
        throw Error("{}: this holds no usable 12-lead ECG{}{}", path.string(),
                    selection.folds.empty()
                        ? ""
                        : fmt::format(" in the folds {}", fmt::join(selection.folds, ", ")),
                    folder.warnings.empty() ? "" : ". " + folder.warnings.front());
    return folder;
}

void makeEcgFolder(const Path& folder) {
    std::error_code failure;
    std::filesystem::create_directories(folder, failure);
    if (failure)
        throw Error("{}: this folder cannot be made: {}", folder.string(), failure.message());
    checkOutput(folder);
}

void writeEcgs(const Path& folder, const std::vector<Ecg>& ecgs, EcgFileFormat format) {
    makeEcgFolder(folder);
    parallelFor(std::ssize(ecgs), [&](Index index) {
        const Ecg& ecg = ecgs[index];
        if (format == EcgFileFormat::Wfdb)
            writeWfdb(folder / (ecg.name + ".hea"), recordingOf(ecg), ecgStepsPerMv);
        else
            writeSignalTable(folder / (ecg.name + ".csv"), recordingOf(ecg));
    });
}

Path unusedKeptFolder(const Path& folder) {
    const Path own = std::filesystem::weakly_canonical(std::filesystem::absolute(folder) / ".");
    for (int number = 1;; ++number)
        if (Path kept = fmt::format(
                "{}-kept-{}", (own.has_filename() ? own : own.parent_path()).string(), number);
            !exists(kept))
            return kept;
}

Index writeEcgsKeeping(const Path& folder, const std::vector<Ecg>& ecgs, EcgFileFormat format,
                       const Path& kept) {
    const auto filesOf = [&](const Ecg& ecg) {
        return format == EcgFileFormat::Wfdb ? std::vector{ecg.name + ".dat", ecg.name + ".hea"}
                                             : std::vector{ecg.name + ".csv"};
    };
    std::vector<Ecg> taken;
    std::ranges::copy_if(ecgs, std::back_inserter(taken),
                         [&](const Ecg& ecg) { return exists(folder / filesOf(ecg).front()); });
    Index moved = 0;
    if (!taken.empty()) {
        const TemporaryFolder fresh;
        writeEcgs(fresh.path(), taken, format);
        for (const Ecg& ecg : taken) {
            const std::vector<std::string> files = filesOf(ecg);
            if (readBytes(folder / files.front()) == readBytes(fresh.path() / files.front()))
                continue;
            makeEcgFolder(kept);
            for (const std::string& file : files)
                if (exists(folder / file))
                    writeText(kept / file, readBytes(folder / file));
            ++moved;
        }
    }
    writeEcgs(folder, ecgs, format);
    return moved;
}

} // namespace atrialab
