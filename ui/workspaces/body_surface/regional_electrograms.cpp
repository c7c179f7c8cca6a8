#include "ui/workspaces/body_surface/regional_electrograms.h"

#include "bspm/leads/conditioning.h"
#include "geometry/measures.h"
#include "mapping/regions/left_atrium.h"
#include "signal/cycle.h"
#include "signal/filters.h"
#include "signal/fourier.h"
#include "signal/recomposition.h"
#include "signal/resample.h"
#include "ui/common/plots/plot_frame.h"
#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"

#include <QPainter>

namespace atrialab {
namespace {

constexpr double highestRegionalHz = 20;

RegionalElectrogram regionalElectrogram(const std::string& region, const Channel& channel,
                                        const Timeline& timeline) {
    const Index count = std::min(channel.samples.size(), timeline.samplesIn(windowSeconds));
    const Index length = timeline.samplesIn(4 * windowSeconds);
    RegionalElectrogram row{region, timeline,
                            removeMains(bridged(channel.samples.head(count)), timeline.rateHz),
                            timeline.rateHz / static_cast<double>(length)};
    const Signal strength = channel.type == SignalType::Potential
                                ? row.samples
                                : deflectionStrength(row.samples, timeline.rateHz, channel.type);
    const Signal power = halfSpectrum(strength.array() - strength.mean(), length).cwiseAbs2();
    row.spectrum = movingMean(power.head(std::lround(highestRegionalHz / row.binHz)), 3);
    row.spectrum /= row.spectrum.maxCoeff() + 1e-20F;
    row.dominantHz = dominantCycleHz({strength}, timeline.rateHz).value_or(notMeasured);
    return row;
}

} // namespace

std::vector<RegionalElectrogram> regionalElectrogramsOf(const Study& patient) {
    constexpr std::size_t mostRows = 8;
    if (patient.recordings.empty() || patient.meshes.empty())
        return {};
    const Recording& recording = patient.recordings.front();
    const Mesh& wall = patient.meshes.front();
    std::vector<std::pair<const Channel*, Vec3>> placed;
    for (const Channel& channel : recording.channels)
        if (const auto place = channel.electrode.at(recording.timeline.startS))
            placed.emplace_back(&channel, *place);

    std::vector<RegionalElectrogram> rows;
    Regions regions = plainAtrialRegions(wall);
    std::ranges::stable_sort(regions, std::greater{},
                             [](const Region& region) { return region.vertices.size(); });
    for (const Region& region : regions) {
        Vec3 middle = Vec3::Zero();
        for (const int vertex : region.vertices)
            middle += wall.vertices[vertex] / static_cast<double>(region.vertices.size());
        const Channel* nearest = nullptr;
        double nearestMm = std::numeric_limits<double>::infinity();
        for (const auto& [channel, place] : placed) {
            if ((place - middle).norm() < nearestMm &&
                std::ranges::binary_search(region.vertices,
                                           static_cast<int>(nearestVertex(wall, place)))) {
                nearest = channel;
                nearestMm = (place - middle).norm();
            }
        }
        if (nearest != nullptr && rows.size() < mostRows)
            rows.push_back(regionalElectrogram(region.name, *nearest, recording.timeline));
    }
    for (std::size_t index = 0; regions.empty() && index < placed.size();
         index += placed.size() / mostRows + 1)
        rows.push_back(regionalElectrogram(placed[index].first->name, *placed[index].first,
                                           recording.timeline));
    return rows;
}

void paintRegionalElectrograms(QPainter& painter, const QRectF& area,
                               const std::vector<RegionalElectrogram>& rows) {
    const RegionalElectrogram& first = rows.front();
    const double rowHeight = area.height() / static_cast<double>(rows.size());
    const PlotFrame traces{area.adjusted(44, 0, -0.3 * area.width(), 0),
                           {first.timeline.startS, first.timeline.timeS(first.samples.size())}};
    const PlotFrame spectra{area.adjusted(0.73 * area.width(), 0, 0, 0), {0, highestRegionalHz}};
    traces.paintXTicks(painter, " s");
    spectra.paintXTicks(painter, " Hz");
    painter.setRenderHint(QPainter::Antialiasing);
    double top = area.top();
    for (const RegionalElectrogram& row : rows) {
        const Signal wave = row.samples.array() - row.samples.mean();
        const double scale = 0.5 * rowHeight / (wave.cwiseAbs().maxCoeff() + 1e-20);
        QPolygonF trace;
        for (Index sample = 0; sample < wave.size(); ++sample)
            trace << QPointF(traces.pixelOfX(row.timeline.timeS(sample)),
                             top + rowHeight / 2 - scale * wave[sample]);
        QPolygonF spectrum;
        for (Index bin = 0; bin < row.spectrum.size(); ++bin)
            spectrum << QPointF(spectra.pixelOfX(static_cast<double>(bin) * row.binHz),
                                top + rowHeight * (0.95 - 0.85 * row.spectrum[bin]));
        painter.setPen(colourOf(Origin::Synthetic));
        painter.drawPolyline(trace);
        painter.drawPolyline(spectrum);
        painter.setPen(colours::text);
        painter.drawText(QRectF(area.left() - 52, top, 92, rowHeight), Qt::AlignVCenter,
                         QString::fromStdString(row.region));
        if (!std::isnan(row.dominantHz))
            painter.drawText(QRectF(area.right() - 60, top, 60, rowHeight), Qt::AlignRight,
                             QObject::tr("%1 Hz").arg(row.dominantHz, 0, 'f', 1));
        top += rowHeight;
    }
}

} // namespace atrialab
