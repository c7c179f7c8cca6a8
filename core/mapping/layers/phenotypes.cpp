#include "mapping/layers/phenotypes.h"

#include "base/statistics.h"
#include "mapping/layers/dynamics.h"
#include "mapping/layers/spectra.h"
#include "mapping/layers/waveforms.h"

namespace atrialab {
namespace {

constexpr const char* batchStudyName = "case.h5";

bool isOfBatch(const std::filesystem::path& study) {
    return study.filename() == batchStudyName && exists(study.parent_path() / "batch.json");
}

std::string entryOr(const Provenance& provenance, const std::string& key) {
    return provenance.contains(key) ? provenance.at(key) : "";
}

Eigen::Vector4f plainMeasuresOf(const SurfaceMap& map) {
    Mean lifetimeS;
    for (const Track& track : map.tracks)
        if (track.kind == TrackKind::Rotor)
            lifetimeS.add(map.timeline.secondsIn(std::ssize(track.points)));
    const SpectralMeasures spectra = measureSpectra(supportedWaveforms(map), map.timeline.rateHz);
    return Eigen::Vector4d(lifetimeS.value() * lifetimeS.weight() /
                               map.timeline.secondsIn(map.frameCount()),
                           lifetimeS.weight() > 0 ? lifetimeS.value() : std::nan(""),
                           median(spectra.dominantHz), median(spectra.organisation))
        .cast<float>();
}

/// Embeddings of different models mean different things, so only the commonest model's are kept.
void placeByEmbedding(PatientGroup& group, const std::vector<std::string>& models) {
    std::map<std::string, std::vector<Phenotype*>> byModel;
    for (std::size_t patient = 0; patient < models.size(); ++patient)
        if (const Index size = group.patients[patient].embedding.size(); size > 0)
            byModel[fmt::format("{} {}", size, models[patient])].push_back(
                &group.patients[patient]);
    if (byModel.empty())
        return;
    const auto& kept = std::ranges::max_element(byModel, {}, [](const auto& model) {
                           return model.second.size();
                       })->second;
    for (const auto& [model, patients] : byModel) {
        for (Phenotype* patient : &patients != &kept ? patients : std::vector<Phenotype*>()) {
            patient->embedding.resize(0);
            group.warnings.push_back(fmt::format(
                "{}: its embedding is of another model than the others', and is left out",
                patient->study.string()));
        }
    }
    Frames embeddings(kept.size(), kept.front()->embedding.size());
    for (Index row = 0; row < embeddings.rows(); ++row)
        embeddings.row(row) = kept[row]->embedding;
    const PrincipalPlane plane(embeddings);
    for (Index row = 0; row < embeddings.rows(); ++row)
        kept[row]->place = plane.points.row(row);
    group.placeShares = plane.shares;
}

/// Each column with mean 0 and variance 1. No rotor counts as a lifetime of zero.
Frames standardised(Frames rows) {
    rows = rows.array().isFinite().select(rows, 0);
    rows.rowwise() -= rows.colwise().mean().eval();
    return rows.array().rowwise() / (rows.colwise().norm().array() + 1e-12F);
}

std::string separationBy(const std::vector<Phenotype>& patients, const char* what,
                         const std::function<Signal(const Phenotype&)>& describe,
                         bool standardise) {
    std::vector<const Phenotype*> known;
    std::map<std::string, double> counts;
    for (const Phenotype& patient : patients) {
        if (!patient.rhythm.empty() && describe(patient).size() > 0) {
            known.push_back(&patient);
            ++counts[patient.rhythm];
        }
    }
    if (counts.size() < 2)
        return "";
    Frames rows(known.size(), describe(*known.front()).size());
    for (Index row = 0; row < rows.rows(); ++row)
        rows.row(row) = describe(*known[row]);
    if (standardise)
        rows = standardised(rows);
    int same = 0;
    double byChance = 0;
    for (Index row = 0; row < rows.rows(); ++row) {
        Eigen::VectorXf distances = (rows.rowwise() - rows.row(row)).rowwise().norm();
        distances[row] = std::numeric_limits<float>::infinity();
        Index nearest = 0;
        distances.minCoeff(&nearest);
        same += known[nearest]->rhythm == known[row]->rhythm ? 1 : 0;
        byChance += (counts[known[row]->rhythm] - 1) / static_cast<double>(known.size() - 1);
    }
    return fmt::format("By {}, {} of {} virtual patients lie nearest to one of their own rhythm; "
                       "chance would give {:.1f}. ",
                       what, same, known.size(), byChance);
}

} // namespace

std::vector<std::filesystem::path> studiesIn(const std::filesystem::path& folder) {
    std::error_code failure;
    std::vector<std::filesystem::path> files;
    for (const auto& entry : std::filesystem::directory_iterator(folder, failure)) {
        if (entry.path().extension() == ".h5" || entry.path().extension() == ".H5")
            files.push_back(entry.path());
        else if (std::error_code closed; is_regular_file(entry.path() / batchStudyName, closed) &&
                                         isOfBatch(entry.path() / batchStudyName))
            files.push_back(entry.path() / batchStudyName);
    }
    if (failure)
        throw Error("{}: cannot be read as a folder: {}", folder.string(), failure.message());
    std::ranges::sort(files);
    return files;
}

std::string caseNameOf(const std::filesystem::path& study) {
    return (isOfBatch(study) ? study.parent_path().filename() : study.stem()).string();
}

std::string Phenotype::label() const {
    return isOfBatch(study) ? caseNameOf(study) : study.filename().string();
}

std::string Phenotype::originInWords() const {
    return SurfaceMap{.origin = origin, .sourceOrigin = sourceOrigin}.originInWords();
}

std::string PatientGroup::separationInWords() const {
    std::string words = separationBy(patients, "embedding", &Phenotype::embedding, false) +
                        separationBy(patients, "plain measures", &Phenotype::measures, true);
    return words.substr(0, words.size() - 1);
}

PatientGroup describePatients(const std::filesystem::path& folder, const std::string& mapName,
                              const StudyOpener& open, const Progress& progress) {
    PatientGroup group;
    std::vector<std::string> models;
    const auto files = studiesIn(folder);
    for (std::size_t file = 0; file < files.size(); ++file) {
        progress(static_cast<double>(file) / static_cast<double>(files.size()), "Measuring");
        try {
            const auto study = open(files[file]);
            const bool byFibMap = mapName.empty() && findNamed(study->maps, "fibmap") != nullptr;
            const auto map =
                withPhase(study->readMap(study->mapNamed(byFibMap ? "fibmap" : mapName)));
            const Provenance* made = &map->provenance;
            for (const auto& recording : study->recordings)
                if (recording->header.id == map->recordingId || made == &map->provenance)
                    made = &recording->header.provenance;
            const Provenance& source = *made;
            group.patients.push_back({files[file], map->name, map->origin, map->sourceOrigin,
                                      entryOr(source, "rhythm"), map->supportedShare(),
                                      plainMeasuresOf(*map), map->embedding});
            models.push_back(entryOr(map->provenance, "model"));
        } catch (const Error& failure) {
            const std::string name = files[file].string();
            const std::string cause = failure.what();
            group.warnings.push_back(cause.starts_with(name) ? cause
                                                             : fmt::format("{}: {}", name, cause));
        }
    }
    if (group.patients.empty())
        throw Error("{}: the folder holds no study with a map. {}", folder.string(),
                    fmt::join(group.warnings, "\n"));
    placeByEmbedding(group, models);
    return group;
}

} // namespace atrialab
