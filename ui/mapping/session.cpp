#include "ui/mapping/session.h"

#include "io/formats.h"
#include "io/study_file.h"

#include <QRandomGenerator>
#include <QtConcurrentRun>

namespace atrialab {
namespace {

QList<Job::Step> mappingSteps(const QString& path) {
    return {{{"impute", path}, 20}, {{"phase", path, "--map", "fibmap"}, 1}};
}

} // namespace

Session::Session(JobList& jobs, const QDir& studyFolder, QObject* parent)
    : QObject(parent), jobs_(jobs), studyFolder_(studyFolder) {}

void Session::open(const QStringList& paths, const QStringList& importOptions) {
    QStringList sources; // Absolute, so that none is taken for an option.
    for (const QString& path : paths)
        sources << QDir::cleanPath(QFileInfo(path).absoluteFilePath());
    try {
        const bool isStudy = formatOf(sources.front().toStdString()) == studyFormatName;
        ++opened_;
        if (isStudy)
            return load(sources.front(), std::nullopt);
    } catch (const std::exception& failure) {
        emit failed(failure.what());
        return;
    }
    const QString study = unusedPath(QFileInfo(sources.front()).completeBaseName());
    run(tr("Import"), {{QStringList{"import", "-o", study} + importOptions + sources}}, study,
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

void Session::runFibMap() {
    run(tr("FibMap"), mappingSteps(path_), path_, "fibmap");
}

void Session::findSingularities() {
    const std::string& map = scenery_->map()->name;
    run(tr("Phase"), {{{"phase", path_, "--map=" + QString::fromStdString(map)}}}, path_, map);
}

void Session::showMap(const QString& name) {
    load(path_, name.toStdString(), scenery_->study());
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
    addPending(1);
    connect(jobs_.start(title, steps), &Job::finished, this,
            [this, path, map, opened = opened_](Job::Outcome outcome, const QString& cause) {
                if (outcome == Job::Outcome::Failed)
                    emit failed(cause);
                else if (outcome == Job::Outcome::Done && opened == opened_)
                    load(path, map);
                addPending(-1);
            });
}

void Session::load(const QString& path, const MapChoice& map,
                   const std::shared_ptr<const Study>& loaded) {
    using Result = std::pair<std::shared_ptr<const Scenery>, QString>;
    addPending(1);
    QtConcurrent::run([path, map, loaded]() -> Result {
        try {
            const auto study =
                loaded ? loaded : std::make_shared<const Study>(readStudy(path.toStdString()));
            return {std::make_shared<const Scenery>(
                        study, map.value_or(study->maps.empty() ? "" : study->maps.back().name)),
                    {}};
        } catch (const std::exception& failure) {
            return {nullptr, failure.what()};
        }
    }).then(this, [this, path, fresh = !loaded, number = ++loads_](const Result& result) {
        if (!result.first) {
            emit failed(result.second);
        } else if (number == loads_) {
            path_ = path;
            scenery_ = result.first;
            emit shown(scenery_, fresh);
        }
        addPending(-1);
    });
}

void Session::addPending(int change) {
    const bool wasBusy = isBusy();
    pending_ += change;
    if (isBusy() != wasBusy)
        emit busyChanged(isBusy());
}

} // namespace atrialab
