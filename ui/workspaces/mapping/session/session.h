#pragma once

#include "mapping/layers/map_sources.h"
#include "ui/common/worker/job_list.h"
#include "ui/workspaces/mapping/annotate/review_book.h"

#include <QDir>

namespace atrialab {

struct MethodRow;

enum class Part { Recording, Map };
inline EnumNames namesOf(Part /*tag*/) {
    return {"recording", "map"};
}

/// The open study, and everything that a user can do to it. Files are read on a thread and
/// changed by jobs, so nothing here blocks.
class Session : public QObject {
    Q_OBJECT
public:
    /// Studies made from exports and virtual patients go into `studyFolder`.
    Session(JobList& jobs, const QDir& studyFolder, QObject* parent);

    /// A study is opened; anything else is imported first, with no questions asked.
    void open(const QStringList& paths);

    /// Makes a study and opens it. The paths are absolute; `options` are the command's.
    void importFiles(const QStringList& paths, const QStringList& options);
    void createVirtualPatient();

    /// Adds what the files hold to the open study.
    void addFiles(const QStringList& paths, const QStringList& options);
    void rename(Part part, const QString& name, const QString& newName);
    void remove(Part part, const QString& name);

    /// Maps the recording on show. Empty `weights` are the shipped ones.
    void runMethod(const MethodRow& method, const QString& weights, const ChannelNames& leftOut);

    /// Makes the imputed map on show anew, with its method and settings.
    void runAgain(const QString& weights, const ChannelNames& leftOut);
    /// Moves the frames of the whole procedure's map on show to the minute from that time.
    void mapMinuteFrom(double timeS);
    void findSingularities();
    /// Shows the same map and recording, as the file now has them.
    void reload();
    void showMap(const QString& name);

    /// On its bare wall, as the one that `runMethod` maps.
    void showRecording(const QString& name);
    void chooseChamber(const QString& name);

    /// Runs a command that leaves the maps as they are, such as an export, and then says `done`.
    void runAside(const QString& title, const QStringList& command, const QString& done);

    ReviewBook& book() { return book_; }
    const QString& path() const { return path_; }
    const std::shared_ptr<const ViewModel>& viewModel() const { return viewModel_; }
    bool isBusy() const { return runningJobs_ > 0 || sniffing_.isBusy() || loading_.isBusy(); }

signals:
    /// `fresh` if this is another study or a new result, not another view of the same.
    void shown(const std::shared_ptr<const atrialab::ViewModel>& viewModel, bool fresh);
    void failed(const QString& cause);
    void said(const QString& news);
    void busyChanged(bool busy);

private:
    using MapChoice = std::optional<std::string>; ///< None for the newest.

    QString unusedPath(const QString& name) const;
    void run(const QString& title, const QList<Job::Step>& steps, const QString& path,
             const MapChoice& map);
    void load(const QString& path, const MapChoice& map,
              const std::shared_ptr<const StudyOutline>& loaded = {},
              const std::string& recording = {});
    void announceBusy();

    JobList& jobs_;
    QDir studyFolder_;
    QString path_;
    std::shared_ptr<const ViewModel> viewModel_;
    ReviewBook book_{this};
    Background sniffing_{this};
    Background loading_{this};
    int runningJobs_ = 0;
    int virtualPatients_ = 0;
    bool wasBusy_ = false;
    int opened_ = 0; ///< Counts what the user opened, so that a late result never replaces it.
};

} // namespace atrialab
