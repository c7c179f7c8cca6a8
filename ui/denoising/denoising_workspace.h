#pragma once

#include "ui/denoising/denoised_case.h"
#include "ui/worker/background.h"
#include "ui/worker/job_list.h"

#include <QDir>
#include <QTemporaryDir>

class QComboBox;
class QDoubleSpinBox;
class QLabel;
class QPushButton;
class QStackedWidget;
class QTabWidget;

namespace atrialab {

class BeatReview;

/// Denoises monophasic action potentials. Nothing is kept but what the user exports.
class DenoisingWorkspace : public QWidget {
    Q_OBJECT
public:
    DenoisingWorkspace(JobList& jobs, const QDir& exportFolder);

    bool isBusy() const { return running_ || reading_.isBusy(); }

    void open(const QString& path);

    /// The file's extension picks the format. The tables of beats and marks go beside it.
    void exportTo(const QString& path);

signals:
    void started();
    void failed(const QString& cause);

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* sidePanel();
    QWidget* invitation();
    QWidget* rateQuestion();
    void askForFile();
    void openExample();
    void read(const std::function<DenoisedCase()>& opening);
    void denoiseOpened(const std::shared_ptr<DenoisedCase>& opened);
    void showCase(const std::shared_ptr<const DenoisedCase>& shown);
    void run(const QString& title, const QStringList& arguments, const std::function<void()>& then);
    void updateButtons();

    JobList& jobs_;
    QDir exportFolder_;
    QTemporaryDir scratch_;
    Background reading_{this};
    std::shared_ptr<const DenoisedCase> shown_;
    MapSource lackingRate_;
    bool running_ = false;
    QList<QWidget*> openers_;
    QPushButton* export_ = nullptr;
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
