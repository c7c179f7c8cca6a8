#include "ui/workspaces/mapping/session.h"

#include "io/formats.h"
#include "io/study/review_store.h"
#include "io/study/study_file.h"

#include <QRandomGenerator>

namespace atrialab {
namespace {

QList<Job::Step> mappingSteps(const QString& path, const std::string& map = "fibmap",
                              const Provenance& settings = {}, const ChannelNames& leftOut = {}) {
    const auto option = [](const std::string& flag, const std::string& value) {
        return QString::fromStdString(flag + "=" + value);
    };
    QStringList impute{"impute", path, option("--name", map)};
    for (const auto& [key, flag] : {std::pair{"method", "--method"},
                                    {"recording", "--recording"},
                                    {"nodes", "--nodes"},
                                    {"seed", "--seed"},
                                    {"fine_tuning_steps_allowed", "--fine-tune-steps"}})
        if (settings.contains(key))
            impute << option(flag, settings.at(key));
    for (const std::string& channel : leftOut)
        impute << option("--exclude", channel);
    return {{impute, 20}, {{"phase", path, option("--map", map)}, 1}};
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
    const QString seed = QString::number(QRandomGenerator::global()->bounded(1, 10000));
    const QString study = unusedPath("virtual-patient-" + seed);
    const QList<Job::Step> simulation{
        {{"simulate", "--rhythm", "af-rotors", "--seconds", "6", "--seed", seed, "-o", study}, 5}};
    run(tr("Virtual patient"), simulation + mappingSteps(study), study, std::nullopt);
}

void Session::runFibMap(const ChannelNames& leftOut) {
    Provenance settings;
    std::string map = "fibmap";
    if (const auto& recordings = viewModel_->study().recordings; !recordings.empty()) {
        settings["recording"] = viewModel_->recording().header.name;
        // One recording's map must not replace another's.
        const auto rank =
            std::ranges::find(recordings, viewModel_->sources().recording) - recordings.begin();
        map += rank > 0 ? fmt::format("-{}", rank + 1) : "";
    }
    run(tr("FibMap"), mappingSteps(path_, map, settings, leftOut), path_, map);
}

void Session::runAgain(const ChannelNames& leftOut) {
    const SurfaceMap& map = *viewModel_->map();
    Provenance settings = map.provenance;
    if (viewModel_->study().recordings.empty()) // It was made from the map `measured`.
        settings.erase("recording");
    run(tr("Mapping again"), mappingSteps(path_, map.name, settings, leftOut), path_, map.name);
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
