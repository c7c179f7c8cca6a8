#include "ui/workspaces/mapping/mapping_workspace.h"

#include "io/inspection.h"
#include "ui/common/import/import_dialog.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/mapping/review_page.h"

#include <QBoxLayout>
#include <QFileDialog>
#include <QPushButton>

namespace atrialab {
namespace {

enum class Opening { Study, Patients, Import };

bool holdsFormat(const QString& path, const char* format) {
    try {
        return formatOf(path.toStdString()) == format;
    } catch (const std::exception&) {
        return false; // The import dialog says why.
    }
}

Opening howToOpen(const QStringList& paths) {
    if (paths.size() > 1)
        return Opening::Import;
    if (holdsFormat(paths.front(), studyFormatName))
        return Opening::Study;
    if (QFileInfo(paths.front() + "/cases.csv").isFile() &&
        !studiesIn(paths.front().toStdString()).empty())
        return Opening::Patients;
    // A study or two may lie among the files that they were made from.
    const QFileInfoList files = QDir(paths.front()).entryInfoList(QDir::Files);
    const auto studies = std::ranges::count_if(files, [](const QFileInfo& file) {
        return file.suffix() == "h5" && holdsFormat(file.filePath(), studyFormatName);
    });
    return 2 * studies > files.size() && holdsFormat(paths.front(), "folder") ? Opening::Patients
                                                                              : Opening::Import;
}

} // namespace

MappingWorkspace::MappingWorkspace(JobList& jobs, Session& session)
    : Workspace(jobs, tr("Mapping"), "atrialab"), session_(session), pages_(new QStackedWidget),
      patients_(new PatientsPage(session)) {
    auto* review = new ReviewPage(session);
    connect(review, &ReviewPage::additionWanted, this, &MappingWorkspace::askForAddition);
    connect(&session, &Session::failed, this, &Workspace::failed);
    fillWith(pages_);
    pages_->addWidget(welcomePage());
    pages_->addWidget(review);
    pages_->addWidget(patients_);
    connect(patients_, &PatientsPage::closed, this,
            [this] { pages_->setCurrentIndex(session_.viewModel() ? 1 : 0); });
    connect(patients_, &PatientsPage::studyChosen, this,
            [this](const QString& path) { session_.open({path}); });
    connect(&session, &Session::shown, this, [this] { pages_->setCurrentIndex(1); });
}

QWidget* MappingWorkspace::welcomePage() {
    auto* page = new QWidget;
    page->setProperty("role", "canvas");
    auto* buttons = new QHBoxLayout;
    const auto addButton = [&](const QString& text, auto* receiver, auto action) {
        auto* button = new QPushButton(text);
        connect(button, &QPushButton::clicked, receiver, action);
        connect(&session_, &Session::busyChanged, button, &QWidget::setDisabled);
        buttons->addWidget(button);
        return button;
    };
    buttons->addStretch();
    QPushButton* virtualPatient =
        addButton(tr("Map a virtual patient"), &session_, &Session::createVirtualPatient);
    virtualPatient->setObjectName("virtualPatient");
    virtualPatient->setProperty("role", "primary");
    addButton(tr("Open a folder…"), this, &MappingWorkspace::askForExport);
    addButton(tr("Open a study or files…"), this, &MappingWorkspace::filesWanted);
    buttons->addStretch();

    QLabel* logo = plainLabel("");
    logo->setPixmap(icon("atrialab").pixmap(QSize(72, 72), devicePixelRatioF()));
    auto* column = new QVBoxLayout(page);
    column->setSpacing(16);
    column->addStretch();
    for (QLabel* label : {logo, plainLabel(tr("Map atrial fibrillation"), "title"),
                          plainLabel(tr("Reconstruct the whole atrium from a catheter's few "
                                        "electrodes, and watch its phase and rotors.\n"
                                        "Drop a study, a mapping system's export, a zip, or a mesh "
                                        "with its signals on this window."),
                                     "quiet")}) {
        label->setAlignment(Qt::AlignCenter);
        column->addWidget(label);
    }
    column->addLayout(buttons);
    column->addStretch();
    return page;
}

void MappingWorkspace::open(const QStringList& paths) {
    if (paths.empty())
        return;
    sniffing_.run([paths] { return howToOpen(paths); },
                  [this, paths](Opening opening) {
                      if (opening == Opening::Study)
                          session_.open(paths);
                      else if (opening == Opening::Patients)
                          comparePatients(paths.front());
                      else
                          askToImport(paths);
                  });
}

void MappingWorkspace::askToImport(const QStringList& paths) {
    auto* dialog = new ImportDialog(paths, this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &ImportDialog::confirmed, &session_, &Session::importFiles);
    dialog->open();
}

void MappingWorkspace::add(const QStringList& paths) {
    auto* dialog = new ImportDialog(paths, this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->addTo(session_.path());
    connect(dialog, &ImportDialog::confirmed, &session_, &Session::addFiles);
    dialog->open();
}

void MappingWorkspace::askForAddition() {
    if (!session_.viewModel())
        return emit failed(tr("Open the study to add to first."));
    if (const QStringList paths = QFileDialog::getOpenFileNames(
            this, tr("Add signals with their electrodes, or an export"));
        !paths.empty())
        add(paths);
}

void MappingWorkspace::askForExport() {
    if (const QString folder =
            QFileDialog::getExistingDirectory(this, tr("Open an export, or a folder of studies"));
        !folder.isEmpty())
        open({folder});
}

void MappingWorkspace::askForPatients() {
    if (const QString folder =
            QFileDialog::getExistingDirectory(this, tr("Compare a folder of studies"));
        !folder.isEmpty())
        comparePatients(folder);
}

void MappingWorkspace::comparePatients(const QString& folder) {
    patients_->open(folder);
    pages_->setCurrentWidget(patients_);
    emit wanted();
}

} // namespace atrialab
