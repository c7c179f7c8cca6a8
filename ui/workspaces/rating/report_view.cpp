#include "ui/workspaces/rating/report_view.h"

#include "ui/common/plots/plot_export.h"
#include "ui/workspaces/rating/rating_controls.h"
#include "ui/workspaces/rating/result_plots.h"
#include "ui/workspaces/rating/sheet_view.h"

#include <QHeaderView>
#include <QPainter>
#include <QScrollArea>
#include <QTabWidget>
#include <QTableWidget>

namespace atrialab {
namespace {

class ResultPlotView : public QWidget {
public:
    explicit ResultPlotView(ResultPlot plot) : plot_(std::move(plot)) {
        setAccessibleName(plot_.title);
        offerPlotExport(*this);
        setMinimumSize(440, qRound(plot_.height));
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        plot_.paint(painter, rect(), colours::text);
    }

private:
    ResultPlot plot_;
};

QWidget* plotsTab(const rating::Analysis& analysis) {
    auto* content = new QWidget;
    content->setProperty("role", "canvas");
    auto* grid = new QGridLayout(content);
    grid->setContentsMargins(16, 12, 16, 12);
    grid->setSpacing(24);
    int place = 0;
    for (const ResultPlot& plot : resultPlots(analysis)) {
        grid->addWidget(new ResultPlotView(plot), place / 2, place % 2);
        ++place;
    }
    grid->setRowStretch(grid->rowCount(), 1);
    auto* tab = new QScrollArea;
    tab->setWidget(content);
    tab->setWidgetResizable(true);
    return tab;
}

QWidget* foolingTab(const rating::Report& report) {
    auto* tab = new QTabWidget;
    tab->setObjectName("foolingTracings");
    tab->setTabPosition(QTabWidget::South);
    for (const auto& [caption, tracing] : report.fooling) {
        auto* sheet = new SheetView;
        sheet->setTracing(report.analysis.questionnaire().kind, tracing);
        tab->addTab(sheet, qText(caption));
    }
    return tab;
}

QWidget* tableTab(const rating::ResultTable& table) {
    auto* cells = new QTableWidget(static_cast<int>(table.rows.size()),
                                   static_cast<int>(table.columns.size()));
    cells->setObjectName(qText(table.key + "Table"));
    for (int place = 0; place < cells->columnCount(); ++place) {
        const rating::Column& column = table.columns[place];
        const Qt::Alignment side =
            Qt::AlignVCenter |
            (column.style == rating::Column::Style::Text ? Qt::AlignLeft : Qt::AlignRight);
        const auto cellWith = [&](const std::string& text) {
            auto* cell = new QTableWidgetItem(qText(text));
            cell->setTextAlignment(side);
            return cell;
        };
        cells->setHorizontalHeaderItem(place, cellWith(column.title));
        for (int row = 0; row < cells->rowCount(); ++row)
            cells->setItem(row, place, cellWith(column.show(table.rows[row][place])));
    }
    cells->setEditTriggers(QAbstractItemView::NoEditTriggers);
    cells->setFrameShape(QFrame::NoFrame);
    cells->verticalHeader()->hide();
    cells->resizeColumnsToContents();
    QLabel* note = paragraphLabel("", "quiet");
    note->setText(qText(table.title + ". " + table.note));
    auto* tab = new QWidget;
    auto* column = new QVBoxLayout(tab);
    column->addWidget(note);
    column->addWidget(cells);
    return tab;
}

} // namespace

RatingReportView::RatingReportView()
    : cautions_(paragraphLabel("ratingCautions", "caution")),
      headline_(paragraphLabel("ratingHeadline")), method_(paragraphLabel("ratingMethod", "quiet")),
      tabs_(new QTabWidget) {
    cautions_->setFont(pixelFont(13, QFont::DemiBold));
    headline_->setFont(pixelFont(18, QFont::DemiBold));
    auto* column = new QVBoxLayout(this);
    for (QLabel* label : {cautions_, headline_, method_}) {
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
        column->addWidget(label);
    }
    column->addWidget(tabs_, 1);
}

void RatingReportView::setReport(const rating::Report& report) {
    setParagraph(cautions_, qLines(report.cautions));
    headline_->setText(qText(report.headline));
    method_->setText(qText(report.method));
    const int shown = tabs_->currentIndex();
    while (tabs_->count() > 0)
        delete tabs_->widget(0);
    tabs_->addTab(plotsTab(report.analysis), tr("Plots"));
    for (const rating::ResultTable& table : report.tables) {
        const QString key = qText(table.key);
        tabs_->addTab(tableTab(table), key.left(1).toUpper() + key.mid(1));
    }
    if (!report.fooling.empty())
        tabs_->addTab(foolingTab(report), tr("Fooled most"));
    tabs_->setCurrentIndex(shown);
}

} // namespace atrialab
