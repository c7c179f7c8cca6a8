#include "ui/workspaces/body_surface/paintings.h"

#include "ui/common/style/theme.h"
#include "ui/common/viewer/colour_scale.h"

#include <QPainter>

namespace atrialab {
namespace {

constexpr double highestShownHz = 100;
constexpr double scatteringRangeDb = 50;

/// The first row is at the bottom.
void paintDecibels(QPainter& painter, const QRectF& area, const Frames& decibels) {
    QImage cells(static_cast<int>(decibels.cols()), static_cast<int>(decibels.rows()),
                 QImage::Format_RGB32);
    for (int row = 0; row < cells.height(); ++row) {
        for (int column = 0; column < cells.width(); ++column) {
            const double share = 1 + decibels(row, column) / scatteringRangeDb;
            cells.setPixelColor(column, row,
                                std::isnan(share) ? colours::canvas
                                                  : risingColour(std::clamp(share, 0.0, 1.0)));
        }
    }
    painter.drawImage(area, cells.mirrored());
}

void paintLabel(QPainter& painter, const QPointF& centre, const QString& text,
                const QColor& colour) {
    painter.setPen(colour);
    painter.drawText(QRectF(centre - QPointF(100, 10), QSizeF(200, 20)), Qt::AlignCenter, text);
}

void paintUpright(QPainter& painter, const QPointF& centre, const QString& text) {
    painter.save();
    painter.translate(centre);
    painter.rotate(-90);
    paintLabel(painter, {}, text, colours::text);
    painter.restore();
}

void paintCurve(QPainter& painter, const QRectF& area, const QPolygonF& curve, const QPen& pen) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setClipRect(area.adjusted(-2, -2, 2, 2));
    painter.setPen(pen);
    painter.drawPolyline(curve);
    painter.restore();
}

} // namespace

void paintSpectrum(QPainter& painter, const QRectF& area, const WindowPictures& pictures) {
    const PlotFrame frame{
        area, {0, 50, QObject::tr("Frequency (Hz)")}, {-60, 0, QObject::tr("Power (dB)")}};
    frame.paintAxes(painter);
    QPolygonF curve;
    for (Index bin = 0; static_cast<double>(bin) * pictures.binHz <= frame.x.high; ++bin)
        curve << frame.pixelOf(static_cast<double>(bin) * pictures.binHz, pictures.spectrumDb[bin]);
    paintCurve(painter, area, curve, {colours::accent, 1.2});
}

void paintScattering(QPainter& painter, const QRectF& area, const WindowPictures& pictures,
                     double startS) {
    const std::vector<double>& bandsHz = pictures.bandsHz;
    const auto bandFrom = [&](double hz) {
        return std::ranges::lower_bound(bandsHz, hz) - bandsHz.begin();
    };
    const Index bands = bandFrom(highestShownHz);
    const QRectF first(area.topLeft(), QSizeF(area.width() / 2 - 6, area.height()));
    const QRectF second = first.translated(area.width() / 2 + 6, 0);
    paintDecibels(painter, first, pictures.firstOrderDb.topRows(bands));
    paintDecibels(painter, second, pictures.secondOrderDb.topRows(bands));

    for (const double hz : {2, 5, 10, 20, 50}) {
        const double share = static_cast<double>(bandFrom(hz)) / static_cast<double>(bands);
        paintLabel(painter, {area.left() - 14, area.bottom() - share * area.height()}, tickText(hz),
                   colours::quietText);
    }
    paintUpright(painter, {area.left() - 46, area.center().y()}, QObject::tr("Band (Hz)"));
    const PlotFrame time{first, {startS, startS + windowSeconds}};
    for (const double timeS : time.x.ticks(3))
        paintLabel(painter, {time.pixelOfX(timeS), area.bottom() + 10}, tickText(timeS),
                   colours::quietText);
    const auto modulations = static_cast<double>(pictures.modulationsHz.size());
    for (std::size_t index = 1; index < pictures.modulationsHz.size(); index += 2)
        paintLabel(
            painter,
            {second.left() + (static_cast<double>(index) + 0.5) / modulations * second.width(),
             area.bottom() + 10},
            QString::number(pictures.modulationsHz[index], 'g', 2), colours::quietText);
    paintLabel(painter, {first.center().x(), area.bottom() + 28}, QObject::tr("Time (s)"),
               colours::text);
    paintLabel(painter, {second.center().x(), area.bottom() + 28}, QObject::tr("Modulation (Hz)"),
               colours::text);

    const QRectF scale(area.right() - 70, area.top() - 18, 40, 8);
    paintDecibels(painter, scale, Eigen::RowVectorXf::LinSpaced(40, -scatteringRangeDb, 0));
    paintLabel(painter, {scale.left() - 14, scale.center().y()}, tickText(-scatteringRangeDb),
               colours::quietText);
    paintLabel(painter, {scale.right() + 17, scale.center().y()}, QObject::tr("0 dB"),
               colours::quietText);
}

void paintProbabilities(QPainter& painter, const QRectF& area, const Classification& classification,
                        double cursorS) {
    const std::vector<WindowVerdict>& windows = classification.windows;
    const PlotFrame frame{area,
                          {windows.front().startS, windows.back().endS, QObject::tr("Time (s)")},
                          {0, 1, QObject::tr("Probability")}};
    frame.paintAxes(painter);
    double fromS = frame.x.low;
    for (const WindowVerdict& window : windows) {
        const bool known = window.verdict.rhythm != RhythmClass::Unknown;
        double below = 0;
        for (int rhythm = 0; rhythm < rhythmClassCount; ++rhythm) {
            const double above = below + window.verdict.probabilities[rhythm];
            const QRectF bar(frame.pixelOf(fromS, above), frame.pixelOf(window.endS, below));
            painter.fillRect(
                bar.adjusted(0, 0, bar.width() > 8 ? -1 : 0, 0),
                rhythmColour(known ? static_cast<RhythmClass>(rhythm) : RhythmClass::Unknown));
            below = above;
        }
        fromS = window.endS;
    }
    painter.setPen(QPen(colours::canvas, 4));
    painter.drawLine(QLineF(frame.pixelOf(cursorS, 0), frame.pixelOf(cursorS, 1)));
    frame.paintCursor(painter, cursorS);
    paintRhythmKey(painter, area.topRight() - QPointF(0, 10));
}

void paintAtrialWaves(QPainter& painter, const QRectF& area, const AtrialActivity& atrium) {
    const PlotFrame frame{
        area,
        {atrium.stretches.front().startS, atrium.stretches.back().endS, QObject::tr("Time (s)")},
        {3, 11, QObject::tr("Hz")}};
    frame.paintAxes(painter);
    for (const AtrialStretch& stretch : atrium.stretches) {
        const AtrialMeasures& waves = stretch.overall;
        if (std::isnan(waves.dominantHz))
            continue;
        const QLineF line(frame.pixelOf(stretch.startS, waves.dominantHz),
                          frame.pixelOf(stretch.endS, waves.dominantHz));
        painter.setPen(QPen(colours::accent, 3, Qt::SolidLine, Qt::FlatCap));
        painter.drawLine(line);
        if (line.length() > 170)
            paintLabel(painter, line.center() - QPointF(0, 11),
                       QObject::tr("%1 Hz, organisation %2")
                           .arg(waves.dominantHz, 0, 'f', 1)
                           .arg(waves.organisation, 0, 'f', 2),
                       colours::text);
    }
}

void paintConfusion(QPainter& painter, const QRectF& area, const RhythmTrial& trial) {
    const Confusion counts = confusionOf(trial.predictions);
    const QSizeF cell(area.width() / static_cast<double>(counts.cols()),
                      area.height() / rhythmClassCount);
    for (int answer = 0; answer < counts.cols(); ++answer) {
        paintLabel(painter, {area.left() + (answer + 0.5) * cell.width(), area.bottom() + 10},
                   rhythmTitle(static_cast<RhythmClass>(answer)), colours::quietText);
        for (int truth = 0; truth < rhythmClassCount; ++truth) {
            const double share =
                static_cast<double>(counts(truth, answer)) / std::max(1, counts.row(truth).sum());
            const QRectF place(
                area.topLeft() + QPointF(answer * cell.width(), truth * cell.height()), cell);
            painter.fillRect(place.adjusted(1, 1, -1, -1),
                             share > 0 ? risingColour(share) : colours::line);
            paintLabel(painter, place.center(), QString::number(counts(truth, answer)),
                       share > 0.5 ? colours::canvas : colours::text);
            if (answer == 0)
                paintUpright(painter, {area.left() - 12, place.center().y()},
                             rhythmTitle(static_cast<RhythmClass>(truth)));
        }
    }
    paintLabel(painter, {area.center().x(), area.bottom() + 28}, QObject::tr("Answer"),
               colours::text);
    paintUpright(painter, {area.left() - 40, area.center().y()}, QObject::tr("Truth"));
}

void paintRocCurves(QPainter& painter, const QRectF& area, const RhythmTrial& trial) {
    const PlotFrame frame{area,
                          {0, 1, QObject::tr("False-positive rate")},
                          {0, 1, QObject::tr("True-positive rate")}};
    frame.paintAxes(painter);
    paintCurve(painter, area, QPolygonF({area.bottomLeft(), area.topRight()}),
               {colours::unsupported, 1, Qt::DashLine});
    for (int index = 0; index < rhythmClassCount; ++index) {
        const auto rhythm = static_cast<RhythmClass>(index);
        QPolygonF curve;
        for (const RocPoint& point : rocCurve(trial.predictions, rhythm))
            curve << frame.pixelOf(point.falseRate, point.trueRate);
        // Each thinner than the last, as good curves lie on each other.
        paintCurve(painter, area, curve, {rhythmColour(rhythm), 4 - 1.3 * index});
    }
    paintRhythmKey(painter, area.topRight() - QPointF(0, 10));
}

} // namespace atrialab
