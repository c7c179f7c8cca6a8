#include "ui/mapping/mapping_workspace.h"

#include "io/formats.h"
#include "ui/mapping/review_page.h"
#include "ui/style/theme.h"

#include <QBoxLayout>
#include <QFileDialog>
#include <QInputDialog>
#include <QPushButton>

namespace atrialab {
namespace {

bool isSignalTable(const QString& path) {
    try {
        return formatOf(path.toStdString()) == "signals";
    } catch (const std::exception&) {
        return false; // The import reports why.
    }
}

} // namespace

MappingWorkspace::MappingWorkspace(Session& session)
    : session_(session), patients_(new PatientsPage(session)) {
    addWidget(welcomePage());
    addWidget(new ReviewPage(session));
    addWidget(patients_);
    connect(patients_, &PatientsPage::closed, this,
            [this] { setCurrentIndex(session_.scenery() ? 1 : 0); });
    connect(patients_, &PatientsPage::studyChosen, this,
            [this](const QString& path) { session_.open({path}); });
    connect(&session, &Session::shown, this, [this] { setCurrentIndex(1); });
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
    addButton(tr("Open an EnSite export…"), this, &MappingWorkspace::askForExport);
    addButton(tr("Open a study or files…"), this, &MappingWorkspace::askForFiles);
    buttons->addStretch();

    QLabel* logo = plainLabel("");
    logo->setPixmap(icon("atrialab").pixmap(QSize(72, 72), devicePixelRatioF()));
    auto* column = new QVBoxLayout(page);
    column->setSpacing(16);
    column->addStretch();
    for (QLabel* label : {logo, plainLabel(tr("Map atrial fibrillation"), "title"),
                          plainLabel(tr("Reconstruct the whole atrium from a catheter's few "
                                        "electrodes, and watch its phase and rotors.\n"
                                        "Drop an export, a study, or a mesh with its signal and "
                                        "electrode tables on this window."),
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
    sniffing_.run([paths] { return paths.size() > 1 && std::ranges::any_of(paths, isSignalTable); },
                  [this, paths](bool holdsSignals) {
                      if (holdsSignals)
                          askForSignalType(paths);
                      else
                          session_.open(paths);
                  });
}

void MappingWorkspace::askForSignalType(const QStringList& paths) {
    QStringList types;
    for (const std::string& type : recordedSignalTypes())
        types << QString::fromStdString(type);
    auto* question = new QInputDialog(this);
    question->setAttribute(Qt::WA_DeleteOnClose);
    question->setWindowTitle(tr("Import"));
    question->setLabelText(tr("What do the signals hold? Electrograms are unipolar or bipolar;\n"
                              "a potential is transmembrane, optical or already recomposed."));
    question->setComboBoxItems(types);
    connect(question, &QInputDialog::textValueSelected, this, [this, paths](const QString& type) {
        session_.open(paths, {"--signal-type", type});
    });
    question->open();
}

void MappingWorkspace::askForExport() {
    if (const QString folder = QFileDialog::getExistingDirectory(this, tr("Open an EnSite export"));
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
    setCurrentWidget(patients_);
}

void MappingWorkspace::askForFiles() {
    open(QFileDialog::getOpenFileNames(this, tr("Open a study, or a mesh with its tables")));
}

} // namespace atrialab
