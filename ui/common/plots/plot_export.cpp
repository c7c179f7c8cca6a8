#include "ui/common/plots/plot_export.h"

#include "io/files.h"
#include "ui/common/documents/file_question.h"
#include "ui/common/style/theme.h"

#include <QSvgGenerator>
#include <QSvgRenderer>
#include <QtWidgets>

namespace atrialab {
namespace {

QByteArray svgOf(const QSize& size, const PlotPainting& paint, bool onWhite) {
    QBuffer bytes;
    QSvgGenerator generator;
    generator.setOutputDevice(&bytes);
    generator.setSize(size);
    generator.setViewBox(QRect({}, size));
    generator.setResolution(96);
    generator.setTitle("AtriaLab");
    generator.setDescription({});
    QPainter painter(&generator);
    painter.fillRect(QRect({}, size), colours::canvas);
    paint(painter);
    painter.end();
    QString svg = QString::fromUtf8(bytes.data());
    static const QRegularExpression colour(R"((?<=fill="|stroke="|color=")#[0-9a-f]{6})");
    for (auto matches = colour.globalMatch(QString(svg)); onWhite && matches.hasNext();) {
        const QRegularExpressionMatch match = matches.next();
        svg.replace(match.capturedStart(), match.capturedLength(),
                    onPaper(QColor(match.captured())).name());
    }
    return svg.toUtf8();
}

PlotPainting paintingOf(QWidget& plot) {
    return [&plot](QPainter& painter) { plot.render(&painter, {}, {}, QWidget::DrawChildren); };
}

} // namespace

void savePlot(const QString& path, const QSize& size, const PlotPainting& paint, bool onWhite) {
    const QString format = QFileInfo(path).suffix().toLower();
    const QByteArray svg = svgOf(size, paint, onWhite);
    QBuffer bytes;
    bytes.open(QIODevice::WriteOnly);
    if (format == "svg") {
        bytes.write(svg);
    } else if (format == "pdf") {
        QPdfWriter writer(&bytes);
        writer.setResolution(96);
        writer.setPageLayout(
            {QPageSize(QSizeF(size) * 0.75, QPageSize::Point, {}, QPageSize::ExactMatch),
             QPageLayout::Portrait,
             {}});
        QPainter painter(&writer);
        QSvgRenderer(svg).render(&painter, QRectF({}, size));
    } else if (format == "png") {
        QImage image(3 * size, QImage::Format_RGB32);
        image.fill(onPaper(colours::canvas));
        QPainter painter(&image);
        QSvgRenderer(svg).render(&painter);
        image.save(&bytes, "PNG");
    } else {
        throw Error("{}: end the name in .svg, .pdf or .png", path.toStdString());
    }
    writeText(path.toStdString(), bytes.data().toStdString());
}

void savePlot(const QString& path, QWidget& plot, bool onWhite) {
    savePlot(path, plot.size(), paintingOf(plot), onWhite);
}

void offerPlotExport(QWidget& plot, const PlotPainting& paint) {
    auto* onWhite = new QAction(QObject::tr("On white"), &plot);
    onWhite->setCheckable(true);
    onWhite->setChecked(true);
    const auto save = [&plot, onWhite,
                       painting = paint ? paint : paintingOf(plot)](const QString& path) {
        try {
            savePlot(path, plot.size(), painting, onWhite->isChecked());
        } catch (const std::exception& failure) {
            auto* box = new QMessageBox(QMessageBox::Warning, QObject::tr("Export"), failure.what(),
                                        QMessageBox::Ok, &plot);
            box->setTextFormat(Qt::PlainText);
            box->setAttribute(Qt::WA_DeleteOnClose);
            box->open();
        }
    };
    for (const QString format : {"svg", "pdf", "png"})
        plot.addAction(QObject::tr("Save as %1…").arg(format.toUpper()), &plot,
                       [&plot, save, format] { askWhereToSave(&plot, "plot." + format, save); })
            ->setObjectName("save-" + format);
    plot.addAction(onWhite);
    plot.setContextMenuPolicy(Qt::ActionsContextMenu);
}

} // namespace atrialab
