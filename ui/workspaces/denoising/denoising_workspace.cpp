#include "ui/workspaces/denoising/denoising_workspace.h"

#include "denoise/simulated_beats.h"
#include "io/study/study_file.h"
#include "ui/common/documents/file_question.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/invitation.h"
#include "ui/common/style/theme.h"
#include "ui/common/style/window_words.h"
#include "ui/workspaces/denoising/beat_review.h"
#include "ui/workspaces/denoising/noise_bench.h"

#include <QFileDialog>
#include <QPushButton>
#include <QSpinBox>
#include <QStackedWidget>
#include <QTabWidget>

namespace atrialab {
namespace {

enum DenoisingPage { InvitationPage, RatePage, BeatsPage };

QString fileNameOf(const MapSource& source) {
    return QString::fromStdString(source.path.filename().string());
}

QStringList cautionsAbout(const DenoisedCase& shown) {
    std::map<Mark::Kind, std::set<Index>> channels;
    for (const Mark& mark : shown.findings.marks)
        channels[mark.kind].insert(mark.channel);
    QStringList cautions;
    for (const auto& [kind, marked] : channels)
        cautions << DenoisingWorkspace::tr("Marked “%1” in %2 of %3 channels.")
                        .arg(QString::fromStdString(nameOf(kind)))
                        .arg(marked.size())
                        .arg(shown.raw.channels.size());
    for (const std::string& warning : shown.warnings)
        cautions << QString::fromStdString(warning);
    return cautions;
}

} // namespace

DenoisingWorkspace::DenoisingWorkspace(JobList& jobs, const QDir& exportFolder)
    : Workspace(jobs, tr("Denoising"), "beat"), exportFolder_(exportFolder),
      recording_(comboBox("mapRecording", tr("Which of the file's recordings"))),
      summary_(paragraphLabel("denoisedSummary")),
      warnings_(paragraphLabel("denoisedWarnings", "caution")), rateWanted_(plainLabel({})),
      rate_(numberBox("mapRate", 200, 1e6, 1000, 2, "Hz")), review_(new BeatReview(exportFolder)),
      pages_(new QStackedWidget), tabs_(new QTabWidget) {
    for (QWidget* page : std::array<QWidget*, 3>{invitation(), rateQuestion(), review_})
        pages_->addWidget(page);
    auto* bench = new NoiseBench;
    tabs_->addTab(pages_, tr("Recording"));
    tabs_->addTab(bench, tr("Try noise"));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(sidePanel());
    row->addWidget(tabs_, 1);
    connect(review_, &BeatReview::failed, this, &DenoisingWorkspace::failed);
    connect(bench, &NoiseBench::failed, this, &DenoisingWorkspace::failed);
    connect(&reading_, &Background::failed, this, &DenoisingWorkspace::failed);
    connect(&reading_, &Background::busyChanged, this, &DenoisingWorkspace::updateButtons);
    connect(recording_, &QComboBox::textActivated, this, [this](const QString& name) {
        MapSource source = shown_->source;
        // The box names what is on screen, until the other is there.
        recording_->setCurrentText(
            QString::fromStdString(std::exchange(source.recording, name.toStdString())));
        read([source] { return DenoisedCase::open(source); });
    });
    updateButtons();
}

QWidget* DenoisingWorkspace::sidePanel() {
    QPushButton* file = namedButton("openMaps", tr("Open signals…"));
    QPushButton* example = namedButton("openMapExample", tr("Simulated example"));
    export_ = namedButton("exportDenoised", tr("Export…"), "primary");
    QPushButton* folder = namedButton("summariseMapFolder", tr("Table of a folder…"));
    openers_ << file << example << folder << recording_;
    connect(folder, &QPushButton::clicked, this, &DenoisingWorkspace::askForFolder);
    connect(file, &QPushButton::clicked, this, &DenoisingWorkspace::askForFile);
    connect(example, &QPushButton::clicked, this, &DenoisingWorkspace::openExample);
    connect(export_, &QPushButton::clicked, this, [this] {
        exportFolder_.mkpath(".");
        const QString name =
            QFileInfo(fileNameOf(shown_->source)).completeBaseName() + "-denoised.csv";
        askWhereToSave(this, exportFolder_.filePath(name),
                       [this](const QString& path) { exportTo(path); });
    });
    auto* panel = new QWidget;
    panel->setFixedWidth(210);
    auto* column = new QVBoxLayout(panel);
    column->setSpacing(8);
    for (QWidget* part : std::array<QWidget*, 5>{file, example, summary_, recording_, warnings_})
        column->addWidget(part);
    column->addStretch();
    addSettingsTo(*column);
    column->addWidget(folder);
    column->addWidget(export_);
    recording_->hide();
    return panel;
}

void DenoisingWorkspace::addSettingsTo(QVBoxLayout& column) {
    model_ = comboBox("mapModel", tr("The network that denoises recordings"));
    model_->addItem(tr("AtriaLab's VAE"), QString());
    model_->addItem(tr("The paper's β-VAE"), "paper");
    model_->addItem(tr("Other weights…"));
    level_ = new QSpinBox;
    level_->setObjectName("furtherApdLevel");
    level_->setAccessibleName(tr("A further level of repolarisation"));
    level_->setRange(0, 95);
    level_->setSingleStep(5);
    level_->setPrefix(tr("Also APD"));
    level_->setSpecialValueText(tr("No further APD level"));
    level_->setKeyboardTracking(false);
    openers_ << model_ << level_;
    column.addWidget(model_);
    column.addWidget(level_);

    connect(level_, &QSpinBox::valueChanged, this, &DenoisingWorkspace::applySettings);
    connect(model_, &QComboBox::activated, this, [this](int index) {
        if (index < model_->count() - 1)
            return applySettings();
        model_->setCurrentIndex(0);
        if (const QString path =
                QFileDialog::getOpenFileName(this, tr("Open weights"), {}, "HDF5 (*.h5)");
            !path.isEmpty())
            useWeights(path);
        updateButtons();
    });
}

DenoisingSettings DenoisingWorkspace::chosenSettings() const {
    return {model_->currentData().toString(),
            level_->value() == 0 ? 0 : std::max(5, level_->value()),
            exportFolder_.absoluteFilePath("map.corrections.csv").toStdString()};
}

void DenoisingWorkspace::applySettings() {
    if (shown_ && !isBusy())
        read([source = shown_->source] { return DenoisedCase::open(source); });
}

void DenoisingWorkspace::useWeights(const QString& path) {
    const QFileInfo file(path);
    if (model_->findData(file.absoluteFilePath()) < 0)
        model_->insertItem(model_->count() - 1, file.fileName(), file.absoluteFilePath());
    model_->setCurrentIndex(model_->findData(file.absoluteFilePath()));
    applySettings();
}

void DenoisingWorkspace::askForFolder() {
    const QString folder = QFileDialog::getExistingDirectory(this, tr("A folder of recordings"));
    if (folder.isEmpty())
        return;
    exportFolder_.mkpath(".");
    askWhereToSave(this, exportFolder_.filePath(QFileInfo(folder).fileName() + ".summary.csv"),
                   [this, folder](const QString& table) { summariseFolder(folder, table); });
}

void DenoisingWorkspace::summariseFolder(const QString& folder, const QString& table) {
    run(tr("Table of a folder"),
        QStringList{"denoise", QFileInfo(folder).absoluteFilePath(), "--summary", "-o",
                    QFileInfo(table).absoluteFilePath()} +
            chosenSettings().arguments(true));
}

QWidget* DenoisingWorkspace::invitation() {
    QPushButton* example =
        namedButton("firstMapExample", tr("Denoise a simulated example"), "primary");
    openers_ << example;
    connect(example, &QPushButton::clicked, this, &DenoisingWorkspace::openExample);
    return invitationPage(tr("Denoise monophasic action potentials"),
                          tr("Drop a file of single beats or continuous channels here.\n"
                             "Each beat is found, cleaned and measured."),
                          example);
}

QWidget* DenoisingWorkspace::rateQuestion() {
    QPushButton* answer = namedButton("answerMapRate", tr("Denoise"), "primary");
    openers_ << answer;
    connect(answer, &QPushButton::clicked, this, [this] {
        rate_->interpretText();
        lackingRate_.rateHz = rate_->value();
        read([source = lackingRate_] { return DenoisedCase::open(source); });
    });
    return centredPage({rateWanted_, rate_, answer});
}

void DenoisingWorkspace::askForFile() {
    if (const QString path = QFileDialog::getOpenFileName(this, tr("Open signals"));
        !path.isEmpty())
        open(path);
}

bool DenoisingWorkspace::take(const QStringList& paths) {
    if (requireOneRecording(paths))
        open(paths.front());
    return true;
}

void DenoisingWorkspace::open(const QString& path) {
    if (isBusy()) {
        emit failed(tr("Wait for the running job, or cancel it, and open the file again."));
        return;
    }
    read([file = Path(QFileInfo(path).absoluteFilePath().toStdString())] {
        return DenoisedCase::open({file});
    });
}

void DenoisingWorkspace::openExample() {
    if (!ensureFolder(scratch_))
        return;
    read([file = scratch_->path() / "synthetic-example.h5"] {
        writeStudy(file, {.recordings = {exampleMapRecording()}});
        return DenoisedCase::open({.path = file, .temporary = true});
    });
}

void DenoisingWorkspace::read(const std::function<DenoisedCase()>& opening) {
    emit started();
    tabs_->setCurrentWidget(pages_);
    reading_.run([opening] { return std::make_shared<DenoisedCase>(opening()); },
                 [this, settings = chosenSettings()](const std::shared_ptr<DenoisedCase>& opened) {
                     opened->source.settings = settings;
                     denoiseOpened(opened);
                 });
}

void DenoisingWorkspace::denoiseOpened(const std::shared_ptr<DenoisedCase>& opened) {
    if (std::isnan(opened->raw.timeline.rateHz)) {
        lackingRate_ = opened->source;
        rateWanted_->setText(
            tr("%1 does not give its sampling rate.").arg(fileNameOf(lackingRate_)));
        return pages_->setCurrentIndex(RatePage);
    }
    if (!ensureFolder(scratch_))
        return;
    const QString output = (scratch_->path() / "denoised.csv").c_str();
    run(tr("Denoising"), opened->source.denoiseArguments(output, false), [this, opened, output] {
        reading_.run(
            [opened, output] {
                opened->readResult(output.toStdString());
                return opened;
            },
            [this](const std::shared_ptr<DenoisedCase>& finished) { showCase(finished); });
    });
}

void DenoisingWorkspace::showCase(const std::shared_ptr<const DenoisedCase>& shown) {
    shown_ = shown;
    const Recording& raw = shown->raw;
    summary_->setText(tr("%1\nChannels: %2, of %3 s at %4 Hz\nBeats: %5")
                          .arg(fileNameOf(shown->source), QString::number(raw.channels.size()),
                               QString::number(raw.durationS()),
                               QString::number(raw.timeline.rateHz),
                               QString::number(shown->findings.beats.size())));
    warnings_->setText(withoutFlags(cautionsAbout(*shown).join("\n\n")));
    recording_->clear();
    for (const std::string& name : shown->recordingNames)
        recording_->addItem(QString::fromStdString(name));
    recording_->setCurrentText(QString::fromStdString(shown->source.recording));
    recording_->setVisible(recording_->count() > 1);
    review_->setCase(shown);
    pages_->setCurrentIndex(BeatsPage);
    updateButtons();
}

void DenoisingWorkspace::exportTo(const QString& path) {
    run(tr("Export"), shown_->source.denoiseArguments(QFileInfo(path).absoluteFilePath(), true));
}

void DenoisingWorkspace::updateButtons() {
    for (QWidget* opener : openers_)
        opener->setEnabled(!isBusy());
    export_->setEnabled(!isBusy() && pages_->currentIndex() == BeatsPage);
    // The settings name what is on screen, also after a job with others has failed.
    if (shown_ && !isBusy() && pages_->currentIndex() == BeatsPage) {
        const QSignalBlocker quiet(level_);
        level_->setValue(shown_->source.settings.furtherLevel);
        model_->setCurrentIndex(std::max(0, model_->findData(shown_->source.settings.model)));
    }
}

} // namespace atrialab
