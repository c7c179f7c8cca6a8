#include "ui/workspaces/synthesis/synthesis_workspace.h"

#include "ui/workspaces/synthesis/ecg/ecg_page.h"
#include "ui/workspaces/synthesis/patient_page.h"

#include <QTabWidget>

namespace atrialab {

SynthesisWorkspace::SynthesisWorkspace(JobList& jobs, const QDir& studyFolder)
    : Workspace(jobs, tr("Synthesis"), "recording"), patients_(new PatientPage(jobs, studyFolder)),
      ecgs_(new EcgPage(jobs, studyFolder)) {
    auto* tabs = new QTabWidget;
    tabs->setObjectName("synthesisPages");
    fillWith(tabs);
    const auto add = [this, tabs]<typename Page>(Page* page, const QString& name) {
        tabs->addTab(page, name);
        connect(page, &Page::started, this, &SynthesisWorkspace::started);
        connect(page, &Page::failed, this, &SynthesisWorkspace::failed);
    };
    add(patients_, tr("Virtual patient"));
    add(ecgs_, tr("12-lead ECG"));
    connect(patients_, &PatientPage::mappingWanted, this, &SynthesisWorkspace::mappingWanted);
}

bool SynthesisWorkspace::take(const QStringList& paths) {
    if (!ecgs_->isVisible())
        return false;
    if (requireOneRecording(paths))
        ecgs_->open(paths.filter(QRegularExpression("\\.hea$")).value(0, paths.front()));
    return true;
}

bool SynthesisWorkspace::isBusy() const {
    return patients_->isBusy() || ecgs_->isBusy();
}

} // namespace atrialab
