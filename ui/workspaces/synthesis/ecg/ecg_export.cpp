#include "ui/workspaces/synthesis/ecg/ecg_export.h"

#include "ecg/beats/intervals.h"
#include "ecg/ecg_folder.h"
#include "io/origin_note.h"
#include "ui/common/documents/pdf_document.h"
#include "ui/workspaces/mapping/export/drawing.h"
#include "ui/workspaces/synthesis/ecg/ecg_paper.h"

#include <QImage>

namespace atrialab {
namespace {

void writeEcgPicture(const Path& path, const Ecg& ecg) {
    constexpr int pixelsPerMm = 8;
    QImage image(QSizeF(paperWidthMm, paperHeightMm).toSize() * pixelsPerMm, QImage::Format_RGB32);
    QPainter painter(&image);
    painter.scale(pixelsPerMm, pixelsPerMm);
    paintEcgPaper(painter, ecg.millivolts, headingOf(ecg));
    painter.end();
    image.setDotsPerMeterX(1000 * pixelsPerMm);
    image.setDotsPerMeterY(1000 * pixelsPerMm);
    image.setText("Description", QString::fromStdString(originNote(ecg.origin)));
    image.setText("Source", notedOf(ecg, "model"));
    writePng(path, image);
}

void writeEcgDocument(const Path& path, const std::vector<Ecg>& ecgs) {
    constexpr double unitsPerMm = 96 / 25.4;
    const bool synthetic =
        std::ranges::count(ecgs, Origin::Synthetic, &Ecg::origin) == std::ssize(ecgs);
    PdfDocument document(
        synthetic ? QObject::tr("Synthetic ECGs") : QObject::tr("ECGs"),
        synthetic
            ? QObject::tr("SYNTHETIC: made by a model, and no patient's.")
            : QObject::tr("Each sheet says its origin. Research software, not a medical device."),
        QPageLayout::Landscape);
    if (const QString model = notedOf(ecgs.front(), "model"); synthetic && !model.isEmpty())
        document.addParagraph(QObject::tr("Made by %1.").arg(model));
    document.addParagraph(QObject::tr("Printed at 100%, the paper is true to scale."));
    std::vector<QStringList> rows;
    rows.reserve(ecgs.size());
    for (const Ecg& ecg : ecgs)
        rows.push_back({QString::fromStdString(ecg.name), headingOf(ecg)});
    document.addTable({}, rows, {0.25, 0.75});
    for (const Ecg& ecg : ecgs) {
        document.startPage();
        document.addFigure(paperHeightMm * unitsPerMm, [&](QPainter& painter, const QRectF& area) {
            painter.translate(area.topLeft());
            painter.scale(unitsPerMm, unitsPerMm);
            paintEcgPaper(painter, ecg.millivolts, headingOf(ecg));
        });
    }
    document.save(path);
}

} // namespace

QString notedOf(const Ecg& ecg, const char* key) {
    const auto found = ecg.provenance.find(key);
    return found == ecg.provenance.end() ? QString() : QString::fromStdString(found->second);
}

QString headingOf(const Ecg& ecg) {
    const bool generated = ecg.origin == Origin::Synthetic && ecg.provenance.contains("seed");
    QStringList parts{
        QString::fromStdString(nameOf(ecg.origin)).toUpper(),
        generated ? "" : QString::fromStdString(ecg.name).right(28),
        QString::fromStdString(ecg.diagnosis ? inWords(*ecg.diagnosis) : ""),
        QString::fromStdString(fmt::to_string(fmt::join(codesOf(ecg.statements), " "))).left(36),
        (generated ? notedOf(ecg, "rhythm") + ", " : "") +
            QString::fromStdString(measureIntervals(ecg).inWords())};
    if (generated)
        parts << QObject::tr("seed %1, no. %2").arg(notedOf(ecg, "seed"), notedOf(ecg, "number"));
    parts << QObject::tr("quality score %1").arg(notedOf(ecg, "quality_score"));
    parts.removeAll("");
    return parts.join(" · ");
}

void exportEcgs(const std::vector<Ecg>& ecgs, EcgExport format, const Path& path) {
    if (format == EcgExport::Pdf) {
        writeEcgDocument(path, ecgs);
    } else if (format == EcgExport::Png) {
        makeEcgFolder(path);
        for (const Ecg& ecg : ecgs)
            writeEcgPicture(path / (ecg.name + ".png"), ecg);
    } else {
        writeEcgs(path, ecgs, format == EcgExport::Csv ? EcgFileFormat::Csv : EcgFileFormat::Wfdb);
    }
}

} // namespace atrialab
