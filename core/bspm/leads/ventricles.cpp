#include "bspm/leads/ventricles.h"

#include "base/statistics.h"
#include "bspm/leads/components.h"
#include "signal/far_field.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

/// The rows from `first` on; those beyond either end repeat it.
Frames clampedRows(const Frames& leads, Index first, Index count) {
    Frames rows(count, leads.cols());
    for (Index row = 0; row < count; ++row)
        rows.row(row) = leads.row(std::clamp<Index>(first + row, 0, leads.rows() - 1));
    return rows;
}

/// Less the line from its start to its end.
Frames levelled(Frames rows) {
    const Index edge = std::min<Index>(5, rows.rows());
    const Eigen::RowVectorXf start = rows.topRows(edge).colwise().mean();
    const Eigen::RowVectorXf rise = rows.bottomRows(edge).colwise().mean() - start;
    for (Index row = 0; row < rows.rows(); ++row)
        rows.row(row) -= start + static_cast<float>(row) / static_cast<float>(rows.rows()) * rise;
    return rows;
}

/// Over `around` each beat, as far as the beat lies within the signals and before the next one.
Frames typicalBeat(const Frames& leads, const std::vector<Index>& beats, Span around) {
    Frames beat = Frames::Zero(around.size(), leads.cols());
    const auto covers = [&](std::size_t number, Index offset) {
        const Index end =
            number + 1 < beats.size() ? beats[number + 1] + around.first : leads.rows();
        return beats[number] + around.first >= 0 && beats[number] + offset < end;
    };
    std::vector<float> values;
    // From the beat's own start, as the baseline differs between beats.
    std::vector<Eigen::RowVectorXf> baselines(beats.size());
    std::ranges::transform(beats, baselines.begin(), [&](Index at) -> Eigen::RowVectorXf {
        return clampedRows(leads, at + around.first - 4, 9).colwise().mean();
    });
    for (Index offset = around.first; offset < around.end; ++offset) {
        for (Index lead = 0; lead < leads.cols(); ++lead) {
            values.clear();
            for (std::size_t number = 0; number < beats.size(); ++number)
                if (covers(number, offset))
                    values.push_back(leads(beats[number] + offset, lead) - baselines[number][lead]);
            std::ranges::sort(values);
            // The mean without the extremes is as deaf to an odd beat, and smoother.
            const Index cut = std::ssize(values) / 5;
            if (!values.empty())
                beat(offset - around.first, lead) =
                    Signal::Map(&values[cut], std::ssize(values) - 2 * cut).mean();
        }
    }
    return beat;
}

bool isRegular(const std::vector<Index>& beats) {
    std::vector<double> cycles;
    for (std::size_t beat = 1; beat < beats.size(); ++beat)
        cycles.push_back(static_cast<double>(beats[beat] - beats[beat - 1]));
    return quantile(cycles, 1) < 1.25 * quantile(cycles, 0);
}

/// Sharp complexes in the leads' strongest components, each moved to where it matches the middle
/// one best. None unless most are alike.
CancelledVentricles findComplexes(const Frames& strongest, const Timeline& clock) {
    const Frames sharp =
        filterLeads(strongest, [&](const Signal& lead) { return highPass(lead, clock.rateHz, 6); });
    std::vector<Index> beats =
        findQrsComplexes(PrincipalAxes(sharp).project(strongest, 1), clock.rateHz);
    if (beats.size() < 2)
        return {};
    const Index reach = clock.samplesIn(0.06);
    const Frames model = clampedRows(sharp, beats[beats.size() / 2] - reach, 2 * reach);
    const Signal sizes = sharp.rowwise().norm();
    const double towering = 8 * median(sizes);
    std::vector<double> likenesses;
    bool severalShapes = false;
    for (Index& beat : beats) {
        std::pair<double, Index> best{-1, beat};
        for (Index at = beat - reach / 2; at <= beat + reach / 2; ++at) {
            const Frames other = clampedRows(sharp, at - reach, 2 * reach);
            best = std::max(best,
                            {other.cwiseProduct(model).sum() / (other.norm() * model.norm()), at});
        }
        likenesses.push_back(best.first);
        if (beat > 2 * reach && beat + 2 * reach < sizes.size() && best.first < 0.7)
            severalShapes |= sizes.segment(beat - reach, 2 * reach).maxCoeff() > towering;
        beat = best.second;
    }
    if (quantile(likenesses, 0.3) > 0.85)
        return {beats, severalShapes};
    return {{}, severalShapes, !isRegular(beats)};
}

/// How long before the beats' samples their complex begins.
Index leadTimeOf(const Frames& strongest, const std::vector<Index>& beats, const Timeline& clock) {
    const Index longest = clock.samplesIn(0.12);
    const Index pause = clock.samplesIn(0.012);
    const Frames beat = typicalBeat(strongest, beats, {-longest - 1, longest / 2});
    const Signal slope =
        (beat.bottomRows(beat.rows() - 1) - beat.topRows(beat.rows() - 1)).rowwise().norm();
    Index before = clock.samplesIn(0.02);
    while (before + pause < longest &&
           slope.segment(longest - before - pause, pause).maxCoeff() > 0.08F * slope.maxCoeff())
        ++before;
    return before + pause;
}

/// Whether a slow wave rises after the complexes. A P wave only dies away.
bool haveTWaves(const Frames& strongest, const std::vector<Index>& beats, Index cycle,
                const Timeline& clock) {
    const Index reach = clock.samplesIn(0.06);
    const Span late{
        clock.samplesIn(0.15),
        std::clamp(cycle - clock.samplesIn(0.17), clock.samplesIn(0.25), clock.samplesIn(0.44))};
    const Frames wave = filterLeads(typicalBeat(strongest, beats, late), [&](const Signal& lead) {
        return lowPass(lead, clock.rateHz, 10);
    });
    const Signal sizes = (wave.rowwise() - wave.row(wave.rows() - 1)).rowwise().norm();
    float lowest = sizes[0];
    float rise = 0;
    for (const float size : sizes) {
        lowest = std::min(lowest, size);
        rise = std::max(rise, size - lowest);
    }
    return rise >
           0.035F * typicalBeat(strongest, beats, {-2 * reach, reach}).rowwise().norm().maxCoeff();
}

/// Takes away the part of `shape` that lies before the sample `end`.
void subtractAt(Frames& leads, const Frames& shape, Index first, Index end) {
    const Index from = std::max<Index>(0, first);
    if (const Index count = std::min({first + shape.rows(), leads.rows(), end}) - from; count > 0)
        leads.middleRows(from, count) -= shape.middleRows(from - first, count);
}

/// A beat that lies partly outside the window is not detected. This subtracts it wherever among
/// `starts` that quietens the leads most, if it clearly does.
void subtractCutBeat(Frames& leads, const Frames& shape, Span starts) {
    std::pair<float, Index> best{0, 0};
    for (Index first = starts.first; first < starts.end; ++first) {
        const Index from = std::max<Index>(0, first);
        const Index count = std::min(first + shape.rows(), leads.rows()) - from;
        if (count <= 0)
            continue;
        const auto part = shape.middleRows(from - first, count);
        best = std::max(best, {2 * leads.middleRows(from, count).cwiseProduct(part).sum() -
                                   1.3F * part.squaredNorm(),
                               first});
    }
    if (best.first > 0)
        subtractAt(leads, shape, best.second, leads.rows());
}

/// Breathing scales each lead's QRS complex, and beats fall between samples.
void trimComplex(Frames& leads, const Frames& complex, Index first) {
    const Index count = complex.rows();
    if (first < 0 || first + count > leads.rows())
        return;
    const Frames left = levelled(leads.middleRows(first, count));
    for (Index lead = 0; lead < leads.cols(); ++lead) {
        const Signal wave = complex.col(lead).normalized();
        Signal slope = Signal::Zero(count);
        slope.segment(1, count - 2) = wave.tail(count - 2) - wave.head(count - 2);
        slope.normalize();
        leads.col(lead).segment(first, count) -=
            wave.dot(left.col(lead)) * wave + slope.dot(left.col(lead)) * slope;
    }
}

/// Whether a complex about as large as the cancelled ones is left. One that points another way
/// was never detected.
bool holdsAnotherComplex(const Frames& leads, const Frames& complex, const Timeline& clock) {
    const Index edge = clock.samplesIn(0.15);
    if (leads.rows() <= 2 * edge)
        return false;
    const Frames sharp =
        filterLeads(PrincipalAxes(leads).project(leads, 3),
                    [&](const Signal& lead) { return highPass(lead, clock.rateHz, 6); });
    const Signal sizes = sharp.middleRows(edge, sharp.rows() - 2 * edge).rowwise().norm();
    return sizes.maxCoeff() >
           std::max(0.6 * complex.rowwise().norm().maxCoeff(), 8 * median(sizes));
}

} // namespace

CancelledVentricles cancelVentricles(Frames& leads, double rateHz) {
    const Timeline clock{rateHz};
    const Frames strongest =
        filterLeads(PrincipalAxes(leads).project(leads, 3),
                    [&](const Signal& component) { return lowPass(component, rateHz, 40); });
    CancelledVentricles found = findComplexes(strongest, clock);
    const std::vector<Index>& beats = found.beats;
    if (beats.empty())
        return found;
    const Index cycle = (beats.back() - beats.front()) / (std::ssize(beats) - 1);
    if (isRegular(beats) && !haveTWaves(strongest, beats, cycle, clock))
        return {};

    const Index leadTime = leadTimeOf(strongest, beats, clock);
    // In a regular rhythm the next P wave keeps time with this beat, and must be spared.
    const Index after = std::clamp(cycle - clock.samplesIn(isRegular(beats) ? 0.2 : 0.12),
                                   clock.samplesIn(0.15), clock.samplesIn(0.44));
    const Frames shape = levelled(typicalBeat(leads, beats, {-leadTime, after}));
    const Frames complex = levelled(shape.topRows(leadTime + clock.samplesIn(0.07)));
    for (std::size_t beat = 0; beat < beats.size(); ++beat)
        subtractAt(leads, shape, beats[beat] - leadTime,
                   beat + 1 < beats.size() ? beats[beat + 1] - leadTime : leads.rows());
    for (const Index beat : beats)
        trimComplex(leads, complex, beat - leadTime);
    const Index refractory = clock.samplesIn(0.25);
    subtractCutBeat(leads, shape,
                    {-shape.rows(), std::min<Index>(0, beats.front() - leadTime - refractory)});
    subtractCutBeat(leads, shape,
                    {std::max(leads.rows() - complex.rows(), beats.back() - leadTime + refractory),
                     leads.rows()});
    found.haveSeveralShapes |= holdsAnotherComplex(leads, complex, clock);
    return found;
}

} // namespace atrialab
