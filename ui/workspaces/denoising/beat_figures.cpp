#include "ui/workspaces/denoising/beat_figures.h"

#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"

#include <array>
#include <span>

namespace atrialab {
namespace {

constexpr QPointF nowhereInFigure(notMeasured, notMeasured);

/// Points that differ in shape and colour by how far each beat is trusted.
class BeatMarkers {
public:
    explicit BeatMarkers(const QString& name) { series_[1].name = name; }

    void add(const MapBeat& beat, int percent, const QPointF& point, const QPointF& margin) {
        const ApdFlag flag = beat.flagOf(percent);
        const bool corrected = beat.edit == BeatEdit::Corrected && percent == 90;
        series_.at(flag == ApdFlag::Rejected ? 4
                   : corrected               ? 3
                   : flag == ApdFlag::None   ? 1
                                             : 2)
            .points.push_back(point);
        if (flag != ApdFlag::Rejected)
            series_[0].points.insert(series_[0].points.end(), {point - margin, point + margin});
    }

    void addTo(MapFigure& figure) const {
        figure.series.insert(figure.series.end(), series_.begin(), series_.end());
    }

private:
    std::array<MapFigure::Series, 5> series_{
        {{QObject::tr("80% interval"), MapFigure::Style::Bars, colours::quietText},
         {{}, MapFigure::Style::Dots, colours::accent},
         {QObject::tr("Flagged"), MapFigure::Style::Triangles, colours::caution},
         {QObject::tr("Corrected"), MapFigure::Style::Triangles, colours::text},
         {QObject::tr("Rejected"), MapFigure::Style::Crosses, colours::fault}}};
};

} // namespace

std::vector<ShownMeasure> shownMeasures(std::span<const MapBeat> beats,
                                        const std::string& signalUnit) {
    const auto ofBeat = [](const auto& value) {
        return [value](std::span<const MapBeat> all, std::size_t index) {
            return std::invoke(value, all[index].measures);
        };
    };
    std::vector<int> levels = apdLevelsOf(beats);
    std::reverse(levels.begin(), levels.begin() + 3);
    std::vector<ShownMeasure> measures(levels.size());
    std::ranges::transform(levels, measures.begin(), [&](int percent) {
        return ShownMeasure{
            QString("APD%1").arg(percent), "ms",
            ofBeat([percent](const BeatMeasures& beat) { return beat.apdMs(percent); }), percent};
    });
    const QString unit = QString::fromStdString(signalUnit);
    measures.insert(
        measures.end(),
        {{QObject::tr("Triangulation"), "ms", ofBeat(&BeatMeasures::triangulationMs)},
         {QObject::tr("Cycle"), "ms",
          [](std::span<const MapBeat> all, std::size_t index) { return all[index].cycleMs; }},
         {QObject::tr("Diastole"), "ms", diastolicIntervalMs},
         {QObject::tr("Amplitude"), unit, ofBeat(&BeatMeasures::amplitude)},
         {QObject::tr("Upstroke"), unit + "/s", ofBeat(&BeatMeasures::upstrokePerS)}});
    return measures;
}

MapFigure traceFigure(const BeatPlot::Content& content, double unitS) {
    Signal denoised = content.denoised;
    Signal filled = Signal::Constant(denoised.size(), notMeasured);
    for (const BeatPlot::Shade& shade : content.shades) {
        auto shaded = denoised.segment(shade.samples.first, shade.samples.size());
        if (shade.filled)
            filled.segment(shade.samples.first, shade.samples.size()) = shaded;
        shaded.fill(notMeasured);
    }
    const auto pointsOf = [&](const Signal& signal) {
        std::vector<QPointF> points(signal.size());
        for (Index sample = 0; sample < signal.size(); ++sample)
            points[sample] = {content.timeline.timeS(sample) / unitS, signal[sample]};
        return points;
    };
    using enum MapFigure::Style;
    MapFigure figure{
        .origin = content.origin,
        .series = {
            {QObject::tr("Raw"), Line, colours::unsupported, pointsOf(content.raw)},
            {QObject::tr("Denoised"), Line, colours::accent, pointsOf(denoised)},
            {QObject::tr("Filled in"), DottedLine, colourOf(Origin::Imputed), pointsOf(filled)}}};
    figure.fitAxes(content.timeTitle, QObject::tr("Potential (%1)").arg(content.unit));
    figure.x.low = content.timeline.startS / unitS;
    figure.x.high = content.timeline.timeS(std::max<Index>(1, denoised.size())) / unitS;
    return figure;
}

BeatFigure stripFigure(const BeatPlot::Content& content, std::span<const MapBeat> beats) {
    BeatFigure strip{traceFigure(content, 1)};
    const auto onTrace = [&](const MapBeat& beat, double afterMs) {
        const double timeS = beat.timeS + afterMs / 1000;
        const Index sample = std::isnan(timeS) ? -1 : content.timeline.nearestSample(timeS);
        return sample >= 0 && sample < content.denoised.size()
                   ? QPointF(timeS, content.denoised[sample])
                   : nowhereInFigure;
    };
    BeatMarkers ends("APD90");
    MapFigure::Series rises{QObject::tr("Afterdepolarisation"), MapFigure::Style::Rings,
                            colours::probe};
    for (const MapBeat& beat : beats) {
        strip.places.push_back(onTrace(beat, 0));
        const Duration& duration = beat.measures.durations.at(90);
        ends.add(beat, 90, onTrace(beat, std::fmax(duration.ms, 0)), {duration.marginMs / 1000, 0});
        for (const Afterdepolarisation& rise : beat.measures.afterdepolarisations)
            rises.points.push_back(onTrace(beat, rise.peakMs - beat.measures.upstrokeMs));
    }
    strip.figure.series.push_back(
        {QObject::tr("Upstroke"), MapFigure::Style::Dots, colours::text, strip.places});
    ends.addTo(strip.figure);
    strip.figure.series.push_back(rises);
    return strip;
}

BeatFigure trendFigure(std::span<const MapBeat> beats, const ShownMeasure& measure, bool overTime) {
    BeatFigure trend{{.ifEmpty = QObject::tr("No beat has this measure")}};
    BeatMarkers markers(measure.name);
    for (std::size_t index = 0; index < beats.size(); ++index) {
        const MapBeat& beat = beats[index];
        trend.places.emplace_back(overTime ? beat.timeS : static_cast<double>(beat.channel + 1),
                                  measure.valueOf(beats, index));
        markers.add(beat, measure.percent > 0 ? measure.percent : 90, trend.places.back(),
                    {0, measure.percent > 0 ? beat.measures.durations.at(measure.percent).marginMs
                                            : notMeasured});
    }
    markers.addTo(trend.figure);
    trend.figure.fitAxes(overTime ? QObject::tr("Time (s)") : QObject::tr("Beat"),
                         QString("%1 (%2)").arg(measure.name, measure.unit));
    return trend;
}

BeatFigure restitutionFigure(const SeriesAnalysis& analysis) {
    const Restitution& curve = analysis.restitution;
    BeatFigure plot{{.ifEmpty = QObject::tr("No restitution curve")},
                    std::vector(analysis.series.size(), nowhereInFigure)};
    if (!curve.fit)
        return plot;
    double longestMs = 0;
    for (const Index beat : curve.beats) {
        plot.places[beat] = {analysis.series[beat].diastolicMs, analysis.series[beat].apd90Ms};
        longestMs = std::max(longestMs, analysis.series[beat].diastolicMs);
    }
    std::vector<QPointF> fitted(101);
    for (std::size_t point = 0; point < fitted.size(); ++point) {
        const double ms =
            std::lerp(curve.fit->shortestDiastoleMs, longestMs, static_cast<double>(point) / 100);
        fitted[point] = {ms, curve.fit->apdMsAt(ms)};
    }
    plot.figure.series = {
        {QObject::tr("Beats"), MapFigure::Style::Dots, colours::accent, plot.places},
        {QObject::tr("Fit"), MapFigure::Style::Line, colours::text, fitted}};
    plot.figure.fitAxes(QObject::tr("Diastolic interval (ms)"), QObject::tr("APD90 (ms)"));
    return plot;
}

} // namespace atrialab
