#include "bspm/rhythm/surface_beats.h"

#include "base/statistics.h"
#include "bspm/features/sources.h"
#include "bspm/leads/components.h"
#include "ecg/beats/rhythm.h"
#include "signal/filters.h"
#include "signal/resample.h"

namespace atrialab {
namespace {

/// Twelve leads that are spread over the others, without the noise that no other lead shares.
Frames narrowedLeads(const Frames& leads) {
    constexpr Index sharedComponents = 6;
    if (leads.cols() <= ecgLeadCount)
        return leads;
    const PrincipalAxes axes(leads);
    const Frames directions = axes.directions().topRows(sharedComponents);
    std::vector<Index> chosen(ecgLeadCount);
    for (Index place = 0; place < ecgLeadCount; ++place)
        chosen[place] = place * leads.cols() / ecgLeadCount;
    return axes.project(leads, sharedComponents) * directions(Eigen::indexing::all, chosen);
}

Frames goodLeadsAtEcgRate(const Frames& recorded, double rateHz) {
    const Index count = std::lround(static_cast<double>(recorded.rows()) * ecgRateHz / rateHz);
    Frames leads(count, recorded.cols());
    Index good = 0;
    for (const auto column : recorded.colwise()) {
        const bool isMostlyThere = 20 * column.array().isFinite().count() >= 19 * column.size();
        if (const Signal lead = isMostlyThere ? bridged(column) : Signal(column);
            !faultWithin(lead))
            leads.col(good++) =
                highPass(sharplyResampled(lead.array() - lead[0], rateHz / ecgRateHz, count),
                         ecgRateHz, 0.6);
    }
    if (good < fewestLeads)
        return {};
    leads = Frames(leads.leftCols(good));
    leads /= static_cast<float>(median(Signal(leads.cwiseAbs().colwise().maxCoeff())) + 1e-20);
    // Among few leads, one that the others cannot explain is still needed.
    const auto faults = faultsAmong(leads);
    std::vector<Index> kept;
    for (Index lead = 0; lead < good; ++lead)
        if (!faults[lead] || (faults[lead] == LeadFault::Unrelated && good <= ecgLeadCount))
            kept.push_back(lead);
    return std::ssize(kept) < fewestLeads ? Frames()
                                          : narrowedLeads(leads(Eigen::indexing::all, kept));
}

/// QRS complexes are alike, tower over all else, and have a slow wave after them.
bool lookVentricular(const Frames& leads, const Beats& beats) {
    const auto usual = static_cast<float>(std::ranges::count(beats, false, &Beat::unusual));
    if (usual < 2 || usual < 0.3F * static_cast<float>(beats.size()))
        return false;
    Frames mean = Frames::Zero(45, leads.cols());
    for (const Beat& beat : beats)
        if (!beat.unusual)
            mean += rowsFrom(leads, beat.time - qrsReach, mean.rows()) / usual;
    const float qrs = centredLeads(mean.topRows(qrsLength)).norm();
    const Frames late = mean.bottomRows(22);
    const Signal rest = slopesOf(withoutQrst(leads, ecgRateHz, beats)).rowwise().norm();
    const bool irregular = beats.size() >= 4 && rhythmOf(timesOf(beats)).irregular;
    return slopesOf(mean).rowwise().norm().maxCoeff() > 4 * median(rest) &&
           (irregular || centredLeads(late).norm() > 0.05F * qrs);
}

/// Ones that fade in and out over `reach` rows.
Signal fadingEnds(Index count, double reach) {
    return Signal::NullaryExpr(count, [&](Index row) {
        const double inside = static_cast<double>(std::min(row, count - 1 - row)) / reach;
        return static_cast<float>(std::pow(std::sin(pi / 2 * std::min(inside, 1.0)), 2));
    });
}

Frames lessLineBetweenEnds(const Frames& rows, Index edge) {
    const Eigen::RowVectorXf start = rows.topRows(edge).colwise().mean();
    const Eigen::RowVectorXf rise = rows.bottomRows(edge).colwise().mean() - start;
    return (rows - Signal::LinSpaced(rows.rows(), 0, 1) * rise).rowwise() - start;
}

void subtractQrsChanges(Frames& leads, const Frames& qrs, double start) {
    Frames rest = lessLineBetweenEnds(rowsFrom(leads, start, qrs.rows()), 1);
    const Frames slopes = slopesOf(qrs);
    for (Index lead = 0; lead < leads.cols(); ++lead) {
        const Signal wave = qrs.col(lead).normalized();
        const Signal slope = slopes.col(lead).normalized();
        rest.col(lead) = -wave.dot(rest.col(lead)) * wave - slope.dot(rest.col(lead)) * slope;
    }
    addShapeAt(leads, rest, start);
}

} // namespace

SurfaceBeats findSurfaceBeats(const Frames& recorded, double rateHz) {
    SurfaceBeats found{goodLeadsAtEcgRate(recorded, rateHz)};
    if (found.leads.size() == 0)
        return found;
    found.beats = findBeats(found.leads);
    found.areVentricular = lookVentricular(found.leads, found.beats);
    return found;
}

std::vector<Span> stretchesOf(const Recording& recording) {
    const Index count = std::max<Index>(1, std::lround(recording.durationS() / 10));
    std::vector<Span> stretches(count);
    for (Index place = 0; place < count; ++place)
        stretches[place] = {place * recording.sampleCount() / count,
                            (place + 1) * recording.sampleCount() / count};
    return stretches;
}

Frames withoutQrst(Frames leads, double rateHz, const Beats& beats) {
    if (beats.size() < 2)
        return leads;
    const Timeline clock{rateHz};
    const double cycleS = meanInterval(timesOf(beats)) / ecgRateHz;
    // In a regular rhythm the next P wave keeps time with this beat, and must be spared.
    const bool irregular = beats.size() >= 4 && rhythmOf(timesOf(beats)).irregular;
    const Index before = clock.samplesIn(0.1);
    const Index length =
        before + clock.samplesIn(std::clamp(irregular ? 0.9 * cycleS : cycleS - 0.2, 0.2, 0.5));
    const Signal fade = fadingEnds(length, 0.03 * rateHz);
    const auto startOf = [&](const Beat& beat) {
        return beat.time * rateHz / ecgRateHz - static_cast<double>(before);
    };
    std::array<Frames, 2> shapes{Frames::Zero(length, leads.cols()),
                                 Frames::Zero(length, leads.cols())};
    for (const bool unusual : {false, true, false, true, false}) {
        Frames sum = Frames::Zero(length, leads.cols());
        float count = 0;
        for (const Beat& beat : beats) {
            if (beat.unusual == unusual) {
                sum += rowsFrom(leads, startOf(beat), length);
                ++count;
            }
        }
        if (count == 0)
            continue;
        const Frames step =
            fade.asDiagonal() * lessLineBetweenEnds(sum / count, std::max<Index>(1, before / 5));
        shapes.at(unusual ? 1 : 0) += step;
        for (const Beat& beat : beats)
            if (beat.unusual == unusual)
                addShapeAt(leads, -step, startOf(beat));
    }
    for (const Beat& beat : beats)
        subtractQrsChanges(leads,
                           fadingEnds(2 * before, 0.03 * rateHz).asDiagonal() *
                               shapes.at(beat.unusual ? 1 : 0).topRows(2 * before),
                           startOf(beat));
    return leads;
}

Signal outsideQrs(const Beats& beats, Index sampleCount) {
    const Eigen::ArrayXf samples =
        Eigen::ArrayXf::LinSpaced(sampleCount, 0, static_cast<float>(sampleCount - 1));
    Eigen::ArrayXf outside = fadingEnds(sampleCount, 60).array().square();
    for (const Beat& beat : beats) {
        // An unusual beat's own T wave is seldom known well enough to be cancelled.
        const auto middle = static_cast<float>(beat.time + (beat.unusual ? 16 : 0));
        outside = outside.min(((samples - middle).abs() - (beat.unusual ? 24.F : 4.F)).max(0) / 4);
    }
    return outside;
}

} // namespace atrialab
