#include "ui/workspaces/synthesis/ecg/ecg_page.h"

#include "ecg/ecg_folder.h"
#include "ui/common/documents/file_question.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/invitation.h"
#include "ui/workspaces/synthesis/ecg/comparison_view.h"
#include "ui/workspaces/synthesis/ecg/ecg_form.h"
#include "ui/workspaces/synthesis/ecg/ecg_sheet.h"

#include <QFileDialog>
#include <QHeaderView>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QMenu>
#include <QStackedWidget>
#include <QTabWidget>
#include <QTreeWidget>

namespace atrialab {

namespace {

/// With the scores that `score` wrote for them, and names that files can take.
EcgFolder scoredEcgs(const Path& path, const Path& scores) {
    EcgFolder folder = readEcgs(path);
    const QJsonArray votes =
        QJsonDocument::fromJson(QByteArray::fromStdString(readBytes(scores))).array();
    for (int number = 0; Ecg & ecg : folder.ecgs) {
        const QJsonObject vote = votes.at(number++).toObject();
        ecg.provenance.erase("quality_score");
        if (vote["name"].toString().toStdString() == ecg.name)
            ecg.provenance["quality_score"] = fmt::format("{:.3f}", vote["score"].toDouble());
        if (const QJsonValue rate = vote["rate_bpm"]; rate.isDouble())
            ecg.provenance["heart_rate_bpm"] = std::to_string(rate.toInt());
        ecg.provenance.try_emplace("number", std::to_string(number));
        std::ranges::replace(ecg.name, '/', '_');
    }
    return folder;
}

} // namespace

EcgPage::EcgPage(JobList& jobs, const QDir& exportFolder)
    : JobPage(jobs), exportFolder_(exportFolder), form_(new EcgForm), list_(new QTreeWidget),
      sheet_(new EcgSheet), comparison_(new EcgComparisonView), results_(new QTabWidget),
      pages_(new QStackedWidget) {
    startButtons_ = {namedButton("generateEcgs", tr("Generate"), "primary"),
                     namedButton("generateFirstEcgs", tr("Generate ECGs"), "primary")};
    for (const QPushButton* button : startButtons_)
        connect(button, &QPushButton::clicked, this, &EcgPage::generate);
    results_->addTab(sheet_, tr("Tracing"));
    results_->addTab(comparison_, tr("Comparison"));
    pages_->addWidget(invitationPage(tr("Make 12-lead ECGs"),
                                     tr("A diffusion model draws each from noise, with the class "
                                        "or statements that you choose.\n"
                                        "Everything made here is marked as synthetic."),
                                     startButtons_.back()));
    pages_->addWidget(results_);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(0);
    row->addWidget(sidePanel());
    row->addWidget(pages_, 1);

    connect(list_, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* item) {
        if (item == nullptr)
            return;
        sheet_->setEcg(ecgs_->at(item->data(0, Qt::UserRole).toInt()));
        results_->setCurrentWidget(sheet_);
    });
    connect(&files_, &Background::failed, this, &EcgPage::failed);
    connect(&files_, &Background::busyChanged, this, &EcgPage::updateButtons);
    updateButtons();
}

QWidget* EcgPage::sidePanel() {
    list_->setObjectName("ecgList");
    list_->setHeaderLabels({tr("No."), tr("Class"), tr("Rate"), tr("Quality")});
    list_->setRootIsDecorated(false);
    list_->setUniformRowHeights(true);
    list_->setSortingEnabled(true);
    list_->sortByColumn(1, Qt::AscendingOrder);
    list_->header()->setSectionResizeMode(QHeaderView::Stretch);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    QPushButton* compare = namedButton("compareEcgs", tr("Compare with real…"));
    connect(compare, &QPushButton::clicked, this, [this] {
        if (const QString folder =
                QFileDialog::getExistingDirectory(this, tr("A folder of real ECGs"));
            !folder.isEmpty())
            compareWith(folder);
    });
    resultButtons_ = {exportButton(), compare};

    auto* panel = new QWidget;
    panel->setFixedWidth(300);
    auto* column = new QVBoxLayout(panel);
    column->setSpacing(8);
    column->addWidget(form_);
    startButtons_ << openButton();
    column->addLayout(rowOf({startButtons_.front(), startButtons_.back()}));
    column->addWidget(list_, 1);
    column->addLayout(rowOf({resultButtons_.front(), compare}));
    return panel;
}

QPushButton* EcgPage::openButton() {
    QPushButton* button = namedButton("openEcgs", tr("Open yours"));
    auto* menu = new QMenu(button);
    menu->addAction(tr("A file…"), this,
                    [this] { open(QFileDialog::getOpenFileName(this, tr("A 12-lead ECG"))); });
    menu->addAction(tr("A folder…"), this, [this] {
        open(QFileDialog::getExistingDirectory(this, tr("A folder of 12-lead ECGs")));
    });
    button->setMenu(menu);
    return button;
}

void EcgPage::open(const QString& path) {
    std::shared_ptr<const TemporaryFolder> folder;
    if (path.isEmpty() || !ensureFolder(folder))
        return;
    const QString source = QFileInfo(path).absoluteFilePath();
    run(tr("Scores"), {"score", source, "-o", (folder->path() / "scores.json").c_str()},
        [this, source, folder] {
            files_.run(
                [source, folder] {
                    return scoredEcgs(source.toStdString(), folder->path() / "scores.json");
                },
                [this](const EcgFolder& read) {
                    folder_.reset();
                    showEcgs(std::make_shared<const std::vector<Ecg>>(read.ecgs));
                    if (!read.warnings.empty())
                        emit failed(QString::fromStdString(read.warnings.front()) +
                                    (read.warnings.size() > 1
                                         ? tr(" (and %1 more)").arg(read.warnings.size() - 1)
                                         : ""));
                });
        });
}

QPushButton* EcgPage::exportButton() {
    QPushButton* button = namedButton("exportEcgs", tr("Export"));
    auto* menu = new QMenu(button);
    const auto addFolderFormat = [&](const QString& text, EcgExport format) {
        menu->addAction(text, this, [this, format] {
            if (const QString folder = QFileDialog::getExistingDirectory(
                    this, tr("A folder for the ECGs"), exportFolder_.path());
                !folder.isEmpty())
                exportTo(format, folder);
        });
    };
    addFolderFormat(tr("WFDB records…"), EcgExport::Wfdb);
    addFolderFormat(tr("CSV tables…"), EcgExport::Csv);
    addFolderFormat(tr("PNG pictures…"), EcgExport::Png);
    menu->addAction(tr("One PDF…"), this, [this] {
        exportFolder_.mkpath(".");
        askWhereToSave(this, exportFolder_.filePath(folder_ ? "synthetic-ecgs.pdf" : "ecgs.pdf"),
                       [this](const QString& path) { exportTo(EcgExport::Pdf, path); });
    });
    button->setMenu(menu);
    return button;
}

void EcgPage::generate() {
    std::shared_ptr<const TemporaryFolder> folder;
    if (!ensureFolder(folder))
        return;
    run(tr("ECGs"),
        QStringList{"generate", "ecg", "-o", folder->path().c_str()} + form_->arguments(),
        [this, folder] {
            files_.run(
                [folder] {
                    return std::make_shared<const std::vector<Ecg>>(readEcgs(folder->path()).ecgs);
                },
                [this, folder](const Ecgs& ecgs) {
                    folder_ = folder;
                    showEcgs(ecgs);
                });
        });
}

void EcgPage::showEcgs(const Ecgs& ecgs) {
    list_->clear();
    ecgs_ = ecgs;
    QList<QTreeWidgetItem*> items;
    for (const Ecg& ecg : *ecgs) {
        auto* item = new QTreeWidgetItem;
        item->setData(0, Qt::UserRole, items.size());
        item->setData(0, Qt::DisplayRole, notedOf(ecg, "number").toInt());
        const QString diagnosis =
            QString::fromStdString(ecg.diagnosis ? nameOf(*ecg.diagnosis) : "");
        item->setText(1, diagnosis.isEmpty() ? notedOf(ecg, "classes") : diagnosis);
        item->setToolTip(0, QString::fromStdString(ecg.name).toHtmlEscaped());
        item->setData(2, Qt::DisplayRole, notedOf(ecg, "heart_rate_bpm").toInt());
        item->setText(3, notedOf(ecg, "quality_score"));
        items << item;
    }
    list_->setSortingEnabled(false); // Or equal ones would come in backwards.
    list_->addTopLevelItems(items);
    list_->setSortingEnabled(true);
    list_->setCurrentItem(list_->topLevelItem(0));
    list_->setFocus();
    // Figures about earlier ECGs must not pass for these ones'.
    results_->setTabVisible(results_->indexOf(comparison_), false);
    pages_->setCurrentWidget(results_);
    updateButtons();
}

void EcgPage::compareWith(const QString& realFolder) {
    const QFileInfo real(realFolder);
    const QString figures = (folder_->path() / "comparison.json").c_str();
    run(tr("Comparison"),
        {"evaluate", "ecg", "--real", real.absoluteFilePath(), "--synthetic",
         folder_->path().c_str(), "-o", figures},
        [this, real, figures] {
            files_.run(
                [figures] { return QByteArray::fromStdString(readBytes(figures.toStdString())); },
                [this, real](const QByteArray& json) {
                    comparison_->setComparison(real.fileName(), json);
                    results_->setTabVisible(results_->indexOf(comparison_), true);
                    results_->setCurrentWidget(comparison_);
                });
        });
}

void EcgPage::exportTo(EcgExport format, const QString& path) {
    emit started();
    files_.run(
        [ecgs = ecgs_, made = folder_, format, path] {
            exportEcgs(*ecgs, format, path.toStdString());
            const Path manifest = Path(path.toStdString()) / "manifest.csv";
            if (made && format == EcgExport::Wfdb && !exists(manifest))
                writeText(manifest, readBytes(made->path() / "manifest.csv"));
            return true;
        },
        [](bool /*done*/) {});
}

void EcgPage::updateButtons() {
    for (QPushButton* button : startButtons_)
        button->setEnabled(!isBusy());
    for (QPushButton* button : resultButtons_)
        button->setEnabled(!isBusy() && ecgs_ != nullptr &&
                           (folder_ || button == resultButtons_.front()));
}

} // namespace atrialab
