#include "mapping/layers/voltage.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "geometry/measures.h"
#include "mapping/layers/fields.h"
#include "mapping/layers/waveforms.h"

namespace atrialab {
namespace {

/// Zero for a channel that says nothing of bipolar voltage.
double millivoltsPerUnit(const Channel& channel) {
    static const std::map<std::string, double> units{{"mV", 1},    {"mv", 1},    {"V", 1e3},
                                                     {"uV", 1e-3}, {"µV", 1e-3}, {"μV", 1e-3}};
    const auto unit = units.find(channel.unit);
    return channel.type == SignalType::Bipolar && !channel.onWall.empty() && unit != units.end()
               ? unit->second
               : 0;
}

struct VoltageSite {
    Vec3 position;
    std::vector<double> readingsMv;
};

/// Takes one channel a few samples at a time, so that no recording need fit in memory.
class VoltageMeter {
public:
    VoltageMeter(const Channel& channel, const Timeline& timeline, double windowS)
        : channel_(channel), timeline_(timeline), scale_(millivoltsPerUnit(channel)),
          windowSamples_(timeline.samplesIn(windowS)) {}

    template <typename Samples>
    void add(Index first, const Samples& samples) {
        constexpr double sameSiteMm = 2.5;
        if (scale_ == 0)
            return;
        const Index last = first + samples.size() - 1;
        const auto place = channel_.onWall.at(timeline_.timeS(first));
        const auto lastPlace = channel_.onWall.at(timeline_.timeS(last));
        const auto overlaps = [&](const Exclusion& exclusion) {
            return exclusion.samples.first <= last && first < exclusion.samples.end;
        };
        if (!place || !lastPlace || (*place - *lastPlace).norm() > sameSiteMm ||
            !samples.allFinite() || std::ranges::any_of(channel_.exclusions, overlaps))
            return finishWindow();
        if (sites_.empty() || (*place - sites_.back().position).norm() > sameSiteMm) {
            finishWindow();
            if (!sites_.empty() && sites_.back().readingsMv.empty())
                sites_.pop_back();
            sites_.push_back({*place});
        }
        low_ = count_ > 0 ? std::min(low_, samples.minCoeff()) : samples.minCoeff();
        high_ = count_ > 0 ? std::max(high_, samples.maxCoeff()) : samples.maxCoeff();
        count_ += samples.size();
        if (count_ >= windowSamples_)
            finishWindow();
    }

    /// A much shorter window may have missed the beat, and would pass for scar.
    void finishWindow() {
        if (count_ > 0 && 6 * count_ >= 5 * windowSamples_)
            sites_.back().readingsMv.push_back(scale_ * (high_ - low_));
        count_ = 0;
    }

    const std::vector<VoltageSite>& sites() const { return sites_; }

private:
    const Channel& channel_;
    Timeline timeline_;
    double scale_;
    Index windowSamples_;
    std::vector<VoltageSite> sites_;
    Index count_ = 0;
    float low_ = 0;
    float high_ = 0;
};

std::vector<std::pair<Vec3, double>> voltagesAtSites(const PagedRecording& recording,
                                                     double windowS) {
    const Timeline& timeline = recording.header.timeline;
    std::vector<VoltageMeter> meters;
    meters.reserve(recording.header.channels.size());
    for (const Channel& channel : recording.header.channels)
        meters.emplace_back(channel, timeline, windowS);
    const Index step = std::max<Index>(1, timeline.samplesIn(0.01));
    for (Index first = 0; first < recording.sampleCount; first += 100 * step) {
        const Frames page =
            recording.read({first, std::min(first + 100 * step, recording.sampleCount)});
        for (Index row = 0; row < page.rows(); row += step)
            for (Index channel = 0; channel < page.cols(); ++channel)
                meters[channel].add(
                    first + row, page.col(channel).segment(row, std::min(step, page.rows() - row)));
    }
    std::vector<std::pair<Vec3, double>> voltages;
    for (VoltageMeter& meter : meters) {
        meter.finishWindow();
        for (const VoltageSite& site : meter.sites())
            if (!site.readingsMv.empty())
                voltages.emplace_back(site.position, median(site.readingsMv));
    }
    return voltages;
}

} // namespace

bool hasBipolarVoltage(const Recording& recording) {
    return std::ranges::any_of(
        recording.channels, [](const Channel& channel) { return millivoltsPerUnit(channel) > 0; });
}

NodeValues bipolarVoltagesMv(const PagedRecording& recording, const Mesh& wall, double windowS) {
    const auto sites = voltagesAtSites(recording, windowS);
    NodeValues voltages(wall.vertexCount());
    parallelFor(wall.vertexCount(), [&](Index vertex) {
        Mean mean;
        for (const auto& [position, millivolts] : sites)
            if (const double squareMm2 = (position - wall.vertices[vertex]).squaredNorm();
                squareMm2 <= voltageReachMm * voltageReachMm)
                mean.add(millivolts, 1 / (squareMm2 + 1e-3));
        voltages[vertex] = mean.weight() > 0 ? static_cast<float>(mean.value()) : notMeasured;
    });
    return voltages;
}

Field voltageField(const MapSources& sources) {
    const double cycleHz = sources.map ? withPhase(sources.map)->cycleHz : 0;
    PagedRecording recording = *sources.recording;
    const ChannelNames leftOut = channelsLeftOutOf(sources);
    for (Channel& channel : recording.header.channels)
        if (leftOut.contains(channel.name))
            channel.onWall = {};
    const NodeValues voltages = bipolarVoltagesMv(recording, *sources.wall,
                                                  cycleHz > 0 ? std::min(1.2 / cycleHz, 2.0) : 1.2);
    const Origin origin = sources.recording->header.origin;
    return {.unit = "mV",
            .origin = origin,
            .sourceOrigin = origin,
            .mesh = sources.wall,
            .at = [frame = FieldFrame{voltages, voltages.isFinite().cast<float>()}](
                      Index /*frame*/) { return frame; },
            .high = static_cast<float>(3 * lowVoltageMv)};
}

Field exportedVoltageField(const MapSources& sources) {
    return scaled(
        steadyFieldOn(sources.map, "mV", withSupport(sources.map->values.row(0), *sources.map, 0)),
        0, static_cast<float>(3 * lowVoltageMv));
}

double lowVoltageShare(const Field& voltage, double thresholdMv) {
    const NodeValues voltages = voltage.at(0).values;
    const Eigen::ArrayXd areas = vertexAreasMm2(*voltage.mesh);
    return (voltages < static_cast<float>(thresholdMv)).select(areas, 0).sum() /
           voltages.isFinite().select(areas, 0).sum();
}

} // namespace atrialab
