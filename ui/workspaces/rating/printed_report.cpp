#include "ui/workspaces/rating/rating_drawing.h"

#include "io/text.h"
#include "ui/common/documents/pdf_document.h"
#include "ui/workspaces/mapping/export/drawing.h"
#include "ui/workspaces/rating/rating_controls.h"
#include "ui/workspaces/rating/result_plots.h"

#include <numeric>

namespace atrialab {
namespace {

const QColor printedCaution(0xb0, 0x30, 0x20);

void printResultTable(PdfDocument& document, const rating::ResultTable& table) {
    QStringList header;
    std::vector<QStringList> rows(table.rows.size());
    std::vector<double> shares;
    for (std::size_t place = 0; place < table.columns.size(); ++place) {
        const rating::Column& column = table.columns[place];
        header << qText(column.title);
        qsizetype letters = std::ranges::max(header.back().split(' '), {}, &QString::size).size();
        for (std::size_t row = 0; row < rows.size(); ++row) {
            rows[row] << qText(column.show(table.rows[row][place]));
            letters = std::max(letters, rows[row].back().size());
        }
        shares.push_back(static_cast<double>(std::min<qsizetype>(letters, 36) + 4));
    }
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares)
        share /= total;
    document.addHeading(qText(table.title),
                        std::min(400.0, 70 + 19 * static_cast<double>(rows.size())));
    document.addTable(header, rows, shares);
    if (!table.note.empty())
        document.addParagraph(qText(table.note), Qt::darkGray);
}

void printRatingReport(const Path& path, const rating::Report& report) {
    // Every page carries the gravest caution.
    PdfDocument document(
        QObject::tr("%1: results").arg(qText(report.analysis.questionnaire().title)),
        (report.cautions.empty() ? QString() : qText(report.cautions.front()) + ' ') +
            QObject::tr("Research software, not a medical device."));
    for (const std::string& caution : report.cautions)
        document.addParagraph(qText(caution), printedCaution);
    document.addHeading(qText(report.headline));
    document.addParagraph(qText(report.method));
    for (const std::string& warning : report.analysis.panel.warnings)
        document.addParagraph(qText(warning), printedCaution);
    for (const ResultPlot& plot : resultPlots(report.analysis))
        document.addFigure(plot.height, [&](QPainter& painter, const QRectF& area) {
            plot.paint(painter, area, Qt::black);
        });
    for (const rating::ResultTable& table : report.tables)
        if (!table.isRawData)
            printResultTable(document, table);
    if (!report.fooling.empty())
        document.addHeading(QObject::tr("The tracings that fooled most raters"), 450);
    for (const auto& [caption, tracing] : report.fooling)
        printTracing(document, report.analysis.questionnaire().kind, tracing, qText(caption));
    document.save(path);
}

void saveResultPlots(const Path& path, const rating::Report& report) {
    constexpr double margin = 16;
    constexpr double pixelsPerUnit = 3;
    const std::vector<ResultPlot> plots = resultPlots(report.analysis);
    QRectF area(margin, margin, PdfDocument::width,
                18 * static_cast<double>(report.cautions.size()));
    double height = area.bottom() + margin;
    for (const ResultPlot& plot : plots)
        height += plot.height;
    QImage image((QSizeF(area.right() + margin, height) * pixelsPerUnit).toSize(),
                 QImage::Format_RGB32);
    image.fill(Qt::white);
    QPainter painter(&image);
    painter.scale(pixelsPerUnit, pixelsPerUnit);
    painter.setFont(pixelFont(12, QFont::DemiBold));
    painter.setPen(printedCaution);
    painter.drawText(area, qLines(report.cautions));
    for (const ResultPlot& plot : plots) {
        area = {area.bottomLeft(), QSizeF(area.width(), plot.height)};
        plot.paint(painter, area, Qt::black);
    }
    painter.end();
    writePng(path, image);
}

} // namespace

void saveRatingReport(const Path& path, const rating::Report& report) {
    const std::string extension = keyOf(path.extension().string());
    if (extension == "csv")
        report.writeCsv(path);
    else if (extension == "png")
        saveResultPlots(path, report);
    else
        printRatingReport(path, report);
}

void drawRating(const DrawingRequest& request) {
    const DrawingRequest::Rating& wanted = request.rating;
    if (!wanted.pack.empty())
        return printQuestionnaire(request.output, rating::readPack(wanted.pack), wanted.rater);
    const rating::Rules rules{enumNamed<rating::NotSureRule>(wanted.notSure),
                              enumNamed<rating::TieRule>(wanted.ties)};
    const rating::Panel panel =
        mergeAnswers(rating::readKey(wanted.key), {wanted.answers.begin(), wanted.answers.end()});
    rating::Report report({panel, rules});
    report.addFoolingTracings(wanted.key);
    saveRatingReport(request.output, report);
}

} // namespace atrialab
