#include "ui/workspaces/synthesis/ecg/ecg_export.h"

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
    PdfDocument document(QObject::tr("Synthetic ECGs"),
                         QObject::tr("SYNTHETIC: made by a model, and no patient's."),
                         QPageLayout::Landscape);
    document.addParagraph(QObject::tr("Made by %1. Printed at 100%, the paper is true to scale.")
                              .arg(notedOf(ecgs.front(), "model")));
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
    return QObject::tr("%1  ·  %2  ·  %3, %4 a minute  ·  seed %5, no. %6  ·  quality score %7")
        .arg(QString::fromStdString(nameOf(ecg.origin)).toUpper(),
             QString::fromStdString(ecg.diagnosis ? inWords(*ecg.diagnosis) : ""),
             notedOf(ecg, "rhythm"), notedOf(ecg, "heart_rate_bpm"), notedOf(ecg, "seed"),
             notedOf(ecg, "number"), notedOf(ecg, "quality_score"));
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
