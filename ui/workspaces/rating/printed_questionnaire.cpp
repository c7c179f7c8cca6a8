#include "ui/workspaces/rating/rating_drawing.h"

#include "rating/drawing/phase_picture.h"
#include "rating/order.h"
#include "ui/common/documents/pdf_document.h"
#include "ui/workspaces/rating/rating_controls.h"
#include "ui/workspaces/rating/sheet_view.h"
#include "ui/workspaces/synthesis/ecg/ecg_paper.h"

namespace atrialab {
namespace {

constexpr double pdfUnitsPerMm = 96 / 25.4;

void printPaper(PdfDocument& document, const Paper& paper, const QString& heading) {
    document.addFigure(paper.heightMm * pdfUnitsPerMm, [&](QPainter& painter, const QRectF& area) {
        painter.save();
        painter.translate(area.topLeft());
        const double scale = std::min(pdfUnitsPerMm, area.width() / paper.widthMm);
        painter.scale(scale, scale);
        paintPaper(painter, paper);
        painter.restore();
        painter.setPen(Qt::black);
        painter.setFont(pixelFont(14, QFont::DemiBold));
        painter.drawText(area.topLeft() + QPointF(10, 22), heading);
    });
}

/// Paper cannot move, so it gets the first frames side by side.
void printFilmStrip(PdfDocument& document, const rating::Tracing& tracing, const QString& heading) {
    constexpr int columns = 4;
    constexpr int rows = 2;
    constexpr double scale = 1.25;
    constexpr double rowHeight = scale * rating::phaseSheetHeightMm + 14;
    document.addParagraph(heading);
    document.addFigure(rows * rowHeight, [&](QPainter& painter, const QRectF& area) {
        painter.setPen(Qt::black);
        painter.setFont(pixelFont(10));
        for (int place = 0; place < rows * columns; ++place) {
            const int row = place / columns;
            const int column = place % columns;
            const Index frame = std::min<Index>(2 * place, tracing.values.rows() - 1);
            painter.save();
            painter.translate(column * area.width() / columns, area.top() + row * rowHeight + 12);
            painter.drawText(
                QPointF(0, -2),
                QObject::tr("%1 ms").arg(1000 * Timeline{rating::phaseRateHz}.secondsIn(frame)));
            painter.scale(scale, scale);
            paintPhaseSheet(painter, tracing, frame, 2);
            painter.restore();
        }
    });
}

QString withBoxes(const rating::Questionnaire& questionnaire, const rating::Question& question) {
    QString line = qText(question.text);
    if (question.when != rating::When::Always)
        line.prepend(
            QObject::tr("If “%1”: ")
                .arg(qText(questionnaire.questions.front().options.at(
                    question.when == rating::When::Yes ? rating::saysYes : rating::saysNo))));
    for (const std::string& option : question.options)
        line += QString("    ☐\u00a0") + qText(option);
    return line;
}

} // namespace

void printTracing(PdfDocument& document, rating::ItemKind kind, const rating::Tracing& tracing,
                  const QString& heading) {
    if (kind == rating::ItemKind::Phase)
        printFilmStrip(document, tracing, heading);
    else
        printPaper(document, sheetOf(kind, tracing).paper, heading);
}

void printQuestionnaire(const Path& path, const rating::Pack& pack, const std::string& raterCode) {
    const rating::Questionnaire& questionnaire = pack.questionnaire;
    const QString blank(60, '_');
    PdfDocument document(qText(questionnaire.title),
                         QObject::tr("Rater %1, pack %2. Blinded: any tracing may be synthetic or "
                                     "processed. Research software, not a medical device.")
                             .arg(qText(raterCode), qText(pack.id)),
                         QPageLayout::Landscape);
    document.addParagraph(qText(questionnaire.instructions));
    document.addParagraph(QObject::tr("There are %1 items. Tick one box for each question that "
                                      "applies. Print at 100%, so that the small squares are 1 mm.")
                              .arg(pack.items.size()));
    document.addHeading(QObject::tr("Rater %1").arg(qText(raterCode)));
    for (const QString& field : {QObject::tr("Role"), QObject::tr("Experience")})
        document.addParagraph('\n' + field + ": " + blank);
    int position = 0;
    for (const int item : orderFor(pack, raterCode)) {
        document.startPage();
        const QString title = QObject::tr("Item %1 of %2").arg(++position).arg(pack.items.size());
        for (std::size_t place = 0; place < pack.items[item].size(); ++place) {
            const rating::Tracing& tracing = pack.items[item][place];
            const QString heading = title + (!questionnaire.paired ? ""
                                             : place == 0          ? ": A"
                                                                   : ": B");
            printTracing(document, questionnaire.kind, tracing, heading);
        }
        for (const rating::Question& question : questionnaire.questions)
            document.addParagraph(withBoxes(questionnaire, question));
        document.addParagraph(QObject::tr("Comment: ") + blank);
    }
    document.save(path);
}

} // namespace atrialab
