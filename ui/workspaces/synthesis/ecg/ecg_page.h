#pragma once

#include "ui/common/worker/background.h"
#include "ui/common/worker/job_page.h"
#include "ui/workspaces/synthesis/ecg/ecg_export.h"

class QPushButton;
class QStackedWidget;
class QTabWidget;
class QTreeWidget;

namespace atrialab {

class EcgComparisonView;
class EcgForm;
class EcgSheet;

/// Generates 12-lead ECGs or opens a lab's own, shows them, compares them with real ones and
/// exports them.
class EcgPage : public JobPage {
    Q_OBJECT
public:
    EcgPage(JobList& jobs, const QDir& exportFolder);

    bool isBusy() const { return isRunning() || files_.isBusy(); }

    /// A file, or a folder with all below it.
    void open(const QString& path);

    void compareWith(const QString& realFolder);
    void exportTo(EcgExport format, const QString& path);

private:
    using Ecgs = std::shared_ptr<const std::vector<Ecg>>;

    QWidget* sidePanel();
    QPushButton* openButton();
    QPushButton* exportButton();
    void generate();
    void showEcgs(const Ecgs& ecgs);
    void updateButtons() final;

    QDir exportFolder_;
    Background files_{this};
    std::shared_ptr<const TemporaryFolder>
        folder_; ///< Holds `ecgs_` as records, if they were generated.
    Ecgs ecgs_;
    EcgForm* form_;
    QTreeWidget* list_;
    EcgSheet* sheet_;
    EcgComparisonView* comparison_;
    QTabWidget* results_;
    QStackedWidget* pages_;
    QList<QPushButton*> startButtons_;
    QList<QPushButton*> resultButtons_;
};

} // namespace atrialab
