#include "ui/workspaces/synthesis/patient_page.h"

#include "ui/common/style/invitation.h"
#include "ui/workspaces/synthesis/patient_form.h"
#include "ui/workspaces/synthesis/patient_preview.h"

#include <QBoxLayout>
#include <QDateTime>
#include <QFileDialog>
#include <QPushButton>
#include <QScrollArea>
#include <QStackedWidget>

namespace atrialab {

PatientPage::PatientPage(JobList& jobs, const QDir& studyFolder)
    : JobPage(jobs), studyFolder_(studyFolder), session_(new Session(jobs, studyFolder, this)),
      form_(new PatientForm), pages_(new QStackedWidget) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(0);
    row->addWidget(sidePanel());
    row->addWidget(pages_, 1);
    pages_->addWidget(invitation());
    for (const QPushButton* button : startButtons_)
        connect(button, &QPushButton::clicked, this, &PatientPage::simulate);
    connect(session_, &Session::failed, this, &PatientPage::failed);
    connect(session_, &Session::busyChanged, this, &PatientPage::updateButtons);
    // Only now, as a 3D view takes a moment to set up.
    connect(
        session_, &Session::shown, this,
        [this] { pages_->setCurrentIndex(pages_->addWidget(new PatientPreview(*session_))); },
        Qt::SingleShotConnection);
    updateButtons();
}

QWidget* PatientPage::sidePanel() {
    auto* scroll = new QScrollArea;
    scroll->setWidget(form_);
    scroll->setWidgetResizable(true);
    scroll->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    QPushButton* start = namedButton("simulate", tr("Simulate"), "primary");
    QPushButton* save = namedButton("exportSignals", tr("Export…"));
    QPushButton* map = namedButton("openInMapping", tr("Open in Mapping"));
    startButtons_ << start;
    resultButtons_ = {save, map};
    connect(save, &QPushButton::clicked, this, &PatientPage::askForExport);
    connect(map, &QPushButton::clicked, this, [this] { emit mappingWanted(session_->path()); });

    auto* panel = new QWidget;
    panel->setFixedWidth(300);
    auto* grid = new QGridLayout(panel);
    grid->setContentsMargins(6, 0, 6, 8);
    grid->addWidget(scroll, 0, 0, 1, 2);
    grid->addWidget(start, 1, 0, 1, 2);
    grid->addWidget(save, 2, 0);
    grid->addWidget(map, 2, 1);
    return panel;
}

QWidget* PatientPage::invitation() {
    QPushButton* start = namedButton("simulateFirst", tr("Simulate a patient"), "primary");
    startButtons_ << start;
    return invitationPage(
        tr("Make a virtual patient"),
        tr("A simulated atrium gives electrograms whose truth is known everywhere.\n"
           "Everything made here is marked as synthetic."),
        start);
}

void PatientPage::simulate() {
    studyFolder_.mkpath(".");
    const QString study = studyFolder_.absoluteFilePath(
        "synthetic-" + QDateTime::currentDateTime().toString("yyyyMMdd-HHmmss") + ".h5");
    run(tr("Virtual patient"), QStringList{"simulate", "-o", study} + form_->arguments(),
        [this, study] { session_->open({study}); });
}

void PatientPage::askForExport() {
    QFileDialog dialog(this, tr("Export the synthetic signals"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters({tr("Table (*.csv)"), tr("EDF+ (*.edf)"), tr("WFDB (*.hea)")});
    dialog.setDefaultSuffix("csv");
    dialog.selectFile(QFileInfo(session_->path()).completeBaseName());
    connect(&dialog, &QFileDialog::filterSelected, &dialog,
            [&dialog](const QString& filter) { dialog.setDefaultSuffix(filter.right(4).left(3)); });
    if (dialog.exec() == QDialog::Accepted)
        exportTo(dialog.selectedFiles().front());
}

void PatientPage::exportTo(const QString& path) {
    run(tr("Export"), {"export", session_->path(), "-o", QFileInfo(path).absoluteFilePath()});
}

void PatientPage::updateButtons() {
    for (QPushButton* button : startButtons_)
        button->setEnabled(!isBusy());
    for (QPushButton* button : resultButtons_)
        button->setEnabled(!isBusy() && session_->viewModel() != nullptr);
}

} // namespace atrialab
