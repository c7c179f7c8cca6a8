#include "ui/workspaces/mapping/phenotypes/patients_page.h"

#include "io/study/study_file.h"
#include "ui/common/documents/file_question.h"
#include "ui/common/plots/plot_export.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"
#include "ui/common/viewer/colour_scale.h"
#include "ui/workspaces/mapping/phenotypes/patient_plots.h"

#include <QHeaderView>
#include <QTreeWidget>

#include <set>

namespace atrialab {

PatientsPage::PatientsPage(Session& session)
    : title_(plainLabel("")), summary_(paragraphLabel("separation", "quiet")),
      warnings_(paragraphLabel("leftOutStudies", "caution")), byEmbedding_(new ScatterPlot),
      byMeasures_(new ScatterPlot), xMeasure_(comboBox("xMeasure", tr("The horizontal axis"))),
      yMeasure_(comboBox("yMeasure", tr("The vertical axis"))),
      groupBy_(comboBox("groupBy", tr("The column that tells the groups apart"))),
      table_(new QTreeWidget) {
    groupBy_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    connect(groupBy_, &QComboBox::activated, this, &PatientsPage::plot);
    byEmbedding_->setObjectName("byEmbedding");
    table_->setObjectName("patients");
    table_->setRootIsDecorated(false);

    table_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table_->setToolTip(tr("Double-click a study to open it"));
    for (const auto& [box, measure] : {std::pair{xMeasure_, PlainMeasure::DominantFrequency},
                                       {yMeasure_, PlainMeasure::Organisation}}) {
        box->addItems(measureTitles());
        box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
        box->setCurrentIndex(static_cast<int>(measure));
        connect(box, &QComboBox::activated, this, &PatientsPage::plot);
    }
    layOut(session);

    for (ScatterPlot* scatter : {byEmbedding_, byMeasures_}) {
        offerPlotExport(*scatter);
        connect(scatter, &ScatterPlot::selected, this,
                [this](int row) { table_->setCurrentItem(table_->topLevelItem(row)); });
        connect(table_, &QTreeWidget::currentItemChanged, scatter,
                [this, scatter](QTreeWidgetItem* item) {
                    scatter->setSelected(table_->indexOfTopLevelItem(item));
                });
    }
    connect(table_, &QTreeWidget::activated, this, [this](const QModelIndex& index) {
        emit studyChosen(QString::fromStdString(group_.patients.at(index.row()).study.string()));
    });
    connect(&reading_, &Background::failed, this,
            [this](const QString& cause) { showGroup({.warnings = {cause.toStdString()}}); });
}

PatientsPage::~PatientsPage() {
    stopReading_.request_stop();
}

void PatientsPage::layOut(Session& session) {
    QToolButton* back = toolButton("closePatients", tr("‹ Back"), "");
    QToolButton* save = toolButton("savePatients", tr("Export the table…"), "");
    connect(back, &QToolButton::clicked, this, &PatientsPage::closed);
    connect(save, &QToolButton::clicked, this, [this, &session] {
        askWhereToSave(this, folder_ + "/phenotypes.csv", [this, &session](const QString& path) {
            session.runAside(tr("Phenotypes"), {"phenotypes", folder_, "-o", path},
                             tr("Saved %1").arg(path));
        });
    });
    auto* grid = new QGridLayout(this);
    grid->addLayout(
        rowOf({back, title_, nullptr, plainLabel(tr("Groups by"), "quiet"), groupBy_, save}), 0, 0,
        1, 2);
    grid->addWidget(plainLabel(tr("By FibMap's embedding"), "quiet"), 1, 0);
    grid->addLayout(rowOf({plainLabel(tr("By plain measures:"), "quiet"), yMeasure_,
                           plainLabel(tr("over"), "quiet"), xMeasure_, nullptr}),
                    1, 1);
    grid->addWidget(byEmbedding_, 2, 0);
    grid->addWidget(byMeasures_, 2, 1);
    for (QWidget* part : std::initializer_list<QWidget*>{summary_, table_, warnings_})
        grid->addWidget(part, grid->rowCount(), 0, 1, 2);
    grid->setRowStretch(2, 3);
    grid->setRowStretch(4, 2);
    for (const int column : {0, 1})
        grid->setColumnStretch(column, 1);
}

void PatientsPage::open(const QString& folder) {
    folder_ = QFileInfo(folder).absoluteFilePath();
    title_->setText(tr("Patients in %1").arg(QDir(folder_).dirName()));
    columns_ = {};
    showGroup({});
    summary_->setText(tr("Reading the studies…"));
    std::exchange(stopReading_, {}).request_stop();
    reading_.run(
        [path = folder_.toStdString(), stop = stopReading_.get_token()] {
            const CaseColumns columns = caseColumnsIn(path);
            return std::pair(columns, describePatients(path, "", openStudy,
                                                       Progress([&](double /*fraction*/,
                                                                    const std::string& /*stage*/) {
                                                           if (stop.stop_requested())
                                                               throw Error("cancelled");
                                                       })));
        },
        [this](const std::pair<CaseColumns, PatientGroup>& read) {
            columns_ = read.first;
            showGroup(read.second);
        });
}

std::vector<std::string> PatientsPage::groups() const {
    const int column = groupBy_->currentIndex() - 1;
    std::vector<std::string> names(group_.patients.size());
    std::ranges::transform(group_.patients, names.begin(), [&](const Phenotype& patient) {
        return column < 0 ? patient.rhythm : columns_.of(caseNameOf(patient.study)).at(column);
    });
    return names;
}

void PatientsPage::compare() {
    comparing_.run(
        [group = group_, names = groups()] {
            QStringList lines{tr("Shapes with corners are virtual patients; dots are real ones. ") +
                              QString::fromStdString(group.separationInWords())};
            for (const GroupComparison& comparison : compareGroups(group.patients, names))
                if (!std::isnan(comparison.p))
                    lines << measureTitles()[static_cast<int>(comparison.measure)] + ". " +
                                 QString::fromStdString(comparison.inWords());
            if (lines.size() > 1)
                lines << QString::fromStdString(groupCaution(group.patients));
            return lines.join('\n');
        },
        [this](const QString& words) {
            if (!reading_.isBusy() || !group_.patients.empty())
                summary_->setText(words);
        });
}

void PatientsPage::showGroup(const PatientGroup& group) {
    table_->clear();
    group_ = group;
    QStringList headings;
    for (const std::string& heading : columns_.headings)
        headings << QString::fromStdString(heading);
    groupBy_->clear();
    groupBy_->addItems(QStringList{tr("Rhythm")} + headings);
    groupBy_->setCurrentIndex(std::max(0, groupBy_->findText("group", Qt::MatchFixedString)));
    headings = QStringList{tr("Study"), tr("Rhythm"), tr("Map"), tr("Origin"), tr("Supported")} +
               measureTitles() + headings;
    table_->setColumnCount(static_cast<int>(headings.size()));
    table_->setHeaderLabels(headings);
    for (const Phenotype& patient : group_.patients) {
        QStringList cells;
        for (const std::string& text :
             {patient.label(), patient.rhythm, patient.map, patient.originInWords()})
            cells << QString::fromStdString(text);
        cells << QString("%1%").arg(std::floor(100 * patient.supportedShare));
        for (const float measure : patient.measures)
            cells << (std::isfinite(measure) ? QString::number(measure, 'f', 2) : "–");
        for (const std::string& text : columns_.of(caseNameOf(patient.study)))
            cells << QString::fromStdString(text);
        auto* row = new QTreeWidgetItem(table_, cells);
        row->setForeground(3, colourOf(patient.sourceOrigin));
    }

    constexpr qsizetype mostWarnings = 4;
    QStringList warnings;
    for (const std::string& warning : group_.warnings)
        warnings << QString::fromStdString(warning);
    if (warnings.size() > mostWarnings)
        warnings = warnings.first(mostWarnings)
                   << tr("%1 more were left out.").arg(warnings.size() - mostWarnings);
    warnings_->setText(warnings.join('\n'));
    warnings_->setVisible(!warnings.empty());
    plot();
}

void PatientsPage::plot() {
    const std::vector<ScatterPlot::Point> marks = patientMarks(group_, groups());
    for (int row = 0; row < std::ssize(marks); ++row)
        table_->topLevelItem(row)->setIcon(0, ScatterPlot::iconOf(marks[row]));
    compare();
    plotByEmbedding(*byEmbedding_, group_, marks);
    plotByMeasures(*byMeasures_, group_, marks,
                   static_cast<PlainMeasure>(xMeasure_->currentIndex()),
                   static_cast<PlainMeasure>(yMeasure_->currentIndex()));
}

} // namespace atrialab
