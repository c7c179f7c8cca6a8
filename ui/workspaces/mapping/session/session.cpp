#include "ui/workspaces/mapping/session/session.h"

#include "io/inspection.h"
#include "io/study/review_store.h"
#include "io/study/study_file.h"
#include "mapping/methods/methods.h"

namespace atrialab {
namespace {

/// Its rotor is plain to see. Each further virtual patient has the next seed.
constexpr int firstPatientSeed = 1;

QList<Job::Step> mappingSteps(const QString& path, const std::string& map,
                              const MapSettings& settings = {}, const std::string& recording = {},
                              const QString& weights = {}) {
    QStringList impute{"impute",
                       path,
                       optionOf("name", map),
                       optionOf("method", settings.method),
                       optionOf("nodes", settings.nodes),
                       optionOf("seed", settings.seed),
                       optionOf("fine-tune-steps", settings.fineTuningSteps)};
    if (!recording.empty())
        impute << optionOf("recording", recording);
    if (!weights.isEmpty())
        impute << "--model=" + weights;
    if (settings.fromS)
        impute << optionOf("from", *settings.fromS);
    if (settings.untilS)
        impute << optionOf("until", *settings.untilS);
    for (const std::string& channel : settings.excludedChannels)
        impute << optionOf("exclude", channel);
    return {{impute, 20}, {{"phase", path, optionOf("map", map)}, 1}};
}

} // namespace

Session::Session(JobList& jobs, const QDir& studyFolder, QObject* parent)
    : QObject(parent), jobs_(jobs), studyFolder_(studyFolder) {
    connect(&book_, &ReviewBook::failed, this, &Session::failed);
    for (Background* reader : {&sniffing_, &loading_}) {
        connect(reader, &Background::failed, this, &Session::failed);
        connect(reader, &Background::busyChanged, this, &Session::announceBusy);
    }
}

void Session::open(const QStringList& paths) {
    QStringList sources; // Absolute, so that none is taken for an option.
    for (const QString& path : paths)
        sources << QDir::cleanPath(QFileInfo(path).absoluteFilePath());
    sniffing_.run(
        [first = sources.front().toStdString()] { return formatOf(first) == studyFormatName; },
        [this, sources](bool isStudy) {
            if (!isStudy)
                return importFiles(sources, {});
            ++opened_;
            load(sources.front(), std::nullopt);
        });
}

void Session::importFiles(const QStringList& paths, const QStringList& options) {
    ++opened_;
    const QString study = unusedPath(QFileInfo(paths.front()).completeBaseName());
    run(tr("Import"), {{QStringList{"import", "-o", study} + options + paths}}, study,
        std::nullopt);
}

void Session::createVirtualPatient() {
    ++opened_;
    const QString seed = QString::number(firstPatientSeed + virtualPatients_++);
    const QString study = unusedPath("virtual-patient-" + seed);
    const QList<Job::Step> simulation{
        {{"simulate", "--rhythm", "af-anchored", "--seconds", "6", "--seed", seed, "-o", study},
         5}};
    run(tr("Virtual patient"), simulation + mappingSteps(study, "fibmap"), study, std::nullopt);
}

void Session::runMethod(const MethodRow& method, const QString& weights,
                        const ChannelNames& leftOut) {
    // Each recording's map gets a name of its own.
    const auto& recordings = viewModel_->study().recordings;
    const auto rank =
        std::ranges::find(recordings, viewModel_->sources().recording) - recordings.begin();
    const std::string map =
        method.name +
        (rank > 0 && rank < std::ssize(recordings) ? fmt::format("-{}", rank + 1) : "");
    const MapSettings settings{.method = method.name,
                               .excludedChannels = {leftOut.begin(), leftOut.end()}};
    run(QString::fromStdString(method.title),
        mappingSteps(path_, map, settings, viewModel_->sources().recordingName(), weights), path_,
        map);
}

void Session::runAgain(const QString& weights, const ChannelNames& leftOut) {
    const SurfaceMap& map = *viewModel_->map();
    MapSettings settings = map.settings;
    settings.excludedChannels.assign(leftOut.begin(), leftOut.end());
    run(tr("Mapping again"),
        mappingSteps(path_, map.name, settings, viewModel_->sources().recordingName(), weights),
        path_, map.name);
}

void Session::mapMinuteFrom(double timeS) {
    const SurfaceMap& map = *viewModel_->map();
    QList<Job::Step> steps =
        mappingSteps(path_, map.name, map.settings, viewModel_->sources().recordingName());
    steps.front().arguments << optionOf("frames-from", timeS);
    run(tr("Mapping another minute"), steps, path_, map.name);
}

void Session::addFiles(const QStringList& paths, const QStringList& options) {
    run(tr("Adding"), {{QStringList{"add", path_} + options + paths}}, path_, "");
}

void Session::rename(Part part, const QString& name, const QString& newName) {
    const bool shown = part == Part::Map && name.toStdString() == viewModel_->mapName();
    run(tr("Renaming"),
        {{{"rename", path_, optionOf(nameOf(part).c_str(), name.toStdString()),
           "--to=" + newName}}},
        path_, shown ? newName.toStdString() : viewModel_->mapName());
}

void Session::remove(Part part, const QString& name) {
    run(tr("Removing"), {{{"remove", path_, optionOf(nameOf(part).c_str(), name.toStdString())}}},
        path_, std::nullopt);
}

void Session::findSingularities() {
    const std::string& map = viewModel_->map()->name;
    run(tr("Phase"), {{{"phase", path_, "--map=" + QString::fromStdString(map)}}}, path_, map);
}

void Session::showMap(const QString& name) {
    load(path_, name.toStdString(), viewModel_->sources().study);
}

void Session::showRecording(const QString& name) {
    load(path_, "", viewModel_->sources().study, name.toStdString());
}

void Session::reload() {
    load(path_, viewModel_->mapName(), {}, viewModel_->sources().recordingName());
}

void Session::chooseChamber(const QString& name) {
    run(tr("Chamber"), {{{"chamber", "--", path_, name}}}, path_, "");
}

QString Session::unusedPath(const QString& name) const {
    studyFolder_.mkpath(".");
    QString path = studyFolder_.absoluteFilePath(name + ".h5");
    for (int copy = 2; QFileInfo::exists(path); ++copy)
        path = studyFolder_.absoluteFilePath(QString("%1-%2.h5").arg(name).arg(copy));
    return path;
}

void Session::run(const QString& title, const QList<Job::Step>& steps, const QString& path,
                  const MapChoice& map) {
    ++runningJobs_;
    announceBusy();
    connect(jobs_.start(title, steps), &Job::finished, this,
            [this, path, map, opened = opened_](Job::Outcome outcome, const QString& cause) {
                if (outcome == Job::Outcome::Failed)
                    emit failed(cause);
                else if (outcome == Job::Outcome::Done && opened == opened_)
                    load(path, map);
                --runningJobs_;
                announceBusy();
            });
}

void Session::runAside(const QString& title, const QStringList& command, const QString& done) {
    connect(jobs_.start(title, {{command}}), &Job::finished, this,
            [this, done](Job::Outcome outcome, const QString& cause) {
                if (outcome == Job::Outcome::Failed)
                    emit failed(cause);
                else if (outcome == Job::Outcome::Done)
                    emit said(done);
            });
}

void Session::load(const QString& path, const MapChoice& map,
                   const std::shared_ptr<const StudyOutline>& loaded,
                   const std::string& recording) {
    loading_.run(
        [file = path.toStdString(), map, loaded, recording] {
            const auto study = loaded ? loaded : openStudy(file);
            const auto viewModel = std::make_shared<const ViewModel>(
                MapSources(study, map.value_or(study->maps.empty() ? "" : study->maps.back().name),
                           recording));
            return std::pair(viewModel, readReview(file, viewModel->mapName()));
        },
        [this, path, fresh = !loaded](const auto& result) {
            path_ = path;
            viewModel_ = result.first;
            book_.open(path, viewModel_, result.second);
            emit shown(viewModel_, fresh);
        });
}

void Session::announceBusy() {
    if (std::exchange(wasBusy_, isBusy()) != isBusy())
        emit busyChanged(isBusy());
}

} // namespace atrialab
