#pragma once

#include "ui/ecg/ecg_export.h"
#include "ui/worker/background.h"
#include "ui/worker/job_list.h"

#include <QTemporaryDir>

class QPushButton;
class QStackedWidget;
class QTabWidget;
class QTreeWidget;

namespace atrialab {

class EcgComparisonView;
class EcgForm;
class EcgSheet;

/// Generates 12-lead ECGs, shows them, compares them with real ones and exports them.
class EcgPage : public QWidget {
    Q_OBJECT
public:
    EcgPage(JobList& jobs, const QDir& exportFolder);

    bool isBusy() const { return running_ || files_.isBusy(); }

    void compareWith(const QString& realFolder);
    void exportTo(EcgExport format, const QString& path);

signals:
    void started();
    void failed(const QString& cause);

private:
    using Ecgs = std::shared_ptr<const std::vector<Ecg>>;

    QWidget* sidePanel();
    QPushButton* exportButton();
    void generate();
    void showEcgs(const Ecgs& ecgs);
    void run(const QString& title, const QStringList& arguments, const std::function<void()>& then);
    void updateButtons();

    JobList& jobs_;
    QDir exportFolder_;
    Background files_{this};
    std::shared_ptr<QTemporaryDir> folder_; ///< Holds `ecgs_` as records.
    Ecgs ecgs_;
    EcgForm* form_;
    QTreeWidget* list_;
    EcgSheet* sheet_;
    EcgComparisonView* comparison_;
    QTabWidget* results_;
    QStackedWidget* pages_;
    QList<QPushButton*> startButtons_;
    QList<QPushButton*> resultButtons_;
    bool running_ = false;
};

} // namespace atrialab
