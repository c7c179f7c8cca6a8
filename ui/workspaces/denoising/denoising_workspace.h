#pragma once

#include "ui/common/worker/background.h"
#include "ui/workspaces/denoising/denoised_case.h"
#include "ui/workspaces/workspace.h"

#include <QDir>

class QComboBox;
class QDoubleSpinBox;
class QLabel;
class QPushButton;
class QSpinBox;
class QStackedWidget;
class QTabWidget;
class QVBoxLayout;

namespace atrialab {

class BeatReview;

/// Denoises monophasic action potentials. Nothing is kept but corrections, and what the user
/// exports.
class DenoisingWorkspace : public Workspace {
    Q_OBJECT
public:
    DenoisingWorkspace(JobList& jobs, const QDir& exportFolder);

    bool isBusy() const { return isRunning() || reading_.isBusy(); }

    void open(const QString& path);
    bool take(const QStringList& paths) final;

    /// The file's extension picks the format. The tables of beats and marks go beside it.
    void exportTo(const QString& path);
    /// A lab's own, from `train denoiser`.
    void useWeights(const QString& path);
    /// One table for all recordings in a folder.
    void summariseFolder(const QString& folder, const QString& table);

private:
    QWidget* sidePanel();
    void addSettingsTo(QVBoxLayout& column);
    QWidget* invitation();
    QWidget* rateQuestion();
    void askForFile();
    void askForFolder();
    DenoisingSettings chosenSettings() const;
    void applySettings();
    void openExample();
    void read(const std::function<DenoisedCase()>& opening);
    void denoiseOpened(const std::shared_ptr<DenoisedCase>& opened);
    void showCase(const std::shared_ptr<const DenoisedCase>& shown);
    void updateButtons() final;

    QDir exportFolder_;
    std::shared_ptr<const TemporaryFolder> scratch_;
    Background reading_{this};
    std::shared_ptr<const DenoisedCase> shown_;
    MapSource lackingRate_;
    QList<QWidget*> openers_;
    QPushButton* export_ = nullptr;
    QComboBox* model_ = nullptr;
    QSpinBox* level_ = nullptr;
    QComboBox* recording_;
    QLabel* summary_;
    QLabel* warnings_;
    QLabel* rateWanted_;
    QDoubleSpinBox* rate_;
    BeatReview* review_;
    QStackedWidget* pages_;
    QTabWidget* tabs_;
};

} // namespace atrialab
