#include "ecg/quality_set/damage.h"

#include "ecg/beats/qrs_times.h"
#include "signal/filters.h"
#include "signal/white_noise.h"

namespace atrialab {
namespace {

void straighten(Frames& leads, Index first, Index last) {
    first = std::max<Index>(first, 0);
    last = std::min(last, leads.rows() - 1);
    for (Index lead = 0; lead < leads.cols() && last > first; ++lead)
        leads.col(lead)
            .segment(first, last + 1 - first)
            .setLinSpaced(leads(first, lead), leads(last, lead));
}

Frames withDeadStretch(Frames leads, Random& random) {
    const Index length = 250 + random.below(600);
    const Index first = random.pick(
        std::array{Index{0}, random.below(ecgSampleCount - length), ecgSampleCount - length});
    if (random.chance(0.3))
        straighten(leads, first, first + length);
    else
        leads.middleRows(first, length).rowwise() =
            (random.chance(0.5) ? 0.F : 1.F) * leads.row(first).eval();
    return leads;
}

/// In place of each ST-T, or less often of each QRS.
Frames withStraightSegments(Frames leads, Random& random) {
    const BeatTimes times = findQrsTimes(independentLeads(leads));
    const bool ofQrs = random.chance(0.15) || times.size() < 2;
    const Index from = ofQrs ? -9 : 4 + random.below(7);
    const Index until =
        ofQrs ? 9 : std::lround(std::min(random.uniform(38, 52), 0.75 * meanInterval(times)));
    for (const double time : times)
        straighten(leads, std::lround(time) + from, std::lround(time) + until);
    return leads;
}

/// Each lead's own height is cut to a share, or into a few steps.
Frames withLimitedRange(const Frames& leads, bool clipped, Random& random) {
    const auto share =
        static_cast<float>(clipped ? random.uniform(0.12, 0.4) : random.uniform(0.15, 0.4));
    return eachLead(leads, [&](const Signal& lead) -> Signal {
        const float limit = share * highPass(lead, ecgRateHz, 1).cwiseAbs().maxCoeff() + 1e-6F;
        if (clipped)
            return lead.array().min(limit).max(-limit);
        return (lead.array() / limit).round() * limit;
    });
}

Frames spliced(const Frames& leads, Random& random) {
    const Index length = random.pick(std::array<Index, 4>{10, 20, 25, 40});
    Frames mixed = leads;
    if (random.chance(0.3)) {
        for (auto lead : mixed.colwise())
            std::rotate(lead.begin(), lead.begin() + random.below(60), lead.end());
        return mixed;
    }
    for (Index first = 0; const int piece : random.permutation(ecgSampleCount / length)) {
        mixed.middleRows(first, length) = leads.middleRows(piece * length, length);
        first += length;
    }
    return mixed;
}

/// The limb leads, or all, so that the former contradict each other.
Frames withShuffledLeads(const Frames& leads, Random& random) {
    Frames mixed = leads;
    for (int attempt = 0; attempt < 20 && limbLeadMismatch(mixed) < 0.3; ++attempt) {
        const Index count = random.chance(0.5) ? ecgLeadCount : ecgLeadCount / 2;
        mixed.leftCols(count) = leads(Eigen::indexing::all, random.permutation(count));
    }
    return mixed;
}

Signal bandNoise(double fromHz, double toHz, Random& random) {
    const Signal white = whiteNoise(3 * ecgSampleCount, random);
    const Signal band = highPass(lowPass(white, ecgRateHz, toHz), ecgRateHz, fromHz)
                            .segment(ecgSampleCount, ecgSampleCount);
    return band / std::sqrt(band.cwiseAbs2().mean());
}

} // namespace

Frames damagedBy(Damage damage, Frames millivolts, Random& random) {
    switch (damage) {
    case Damage::DeadStretch:
        return withDeadStretch(std::move(millivolts), random);
    case Damage::StraightSegments:
        return withStraightSegments(std::move(millivolts), random);
    case Damage::Clipped:
    case Damage::Coarse:
        return withLimitedRange(millivolts, damage == Damage::Clipped, random);
    case Damage::Spliced:
        return spliced(millivolts, random);
    case Damage::Backwards:
        return millivolts.colwise().reverse();
    case Damage::ShuffledLeads:
        return withShuffledLeads(millivolts, random);
    case Damage::CopiedLeads: {
        const Index count = random.chance(0.5) ? ecgLeadCount : ecgLeadCount / 2;
        millivolts.rightCols(count).colwise() = Signal(millivolts.col(random.below(ecgLeadCount)));
        return millivolts;
    }
    case Damage::Slowed:
        break;
    }
    const double step = random.uniform(0.2, 0.36);
    Frames slow = millivolts;
    for (Index sample = 0; sample < ecgSampleCount; ++sample)
        slow.row(sample) = rowsFrom(millivolts, step * static_cast<double>(sample), 1);
    return slow;
}

Frames withOrdinaryNoise(const Frames& millivolts, Random& random) {
    struct Source {
        double fromHz, toHz, mostMv;
    };
    constexpr std::array sources{Source{0.05, 0.5, 0.3}, Source{0.3, 2, 0.15}, Source{0.5, 7, 0.1},
                                 Source{12, 50, 0.04}, Source{38, 42, 0.04}};
    Frames noise = Frames::Zero(ecgSampleCount, independentLeadCount);
    for (const Source& source : sources) {
        if (!random.chance(0.4))
            continue;
        const double sizeMv = source.mostMv * random.uniform(0.15, 1);
        // A few electrodes move, and each reaches several leads.
        const Index electrodes = 1 + random.below(independentLeadCount);
        for (Index electrode = 0; electrode < electrodes; ++electrode) {
            const Signal course = bandNoise(source.fromHz, source.toHz, random).array() *
                                  (1 + 0.5F * bandNoise(0.05, 0.4, random).array());
            for (auto lead : noise.colwise())
                if (random.chance(0.4))
                    lead += static_cast<float>(sizeMv * random.normal() /
                                               std::sqrt(0.5 * static_cast<double>(electrodes))) *
                            course;
        }
    }
    return millivolts + withDerivedLeads(noise);
}

bool hasDeadStretch(const Frames& millivolts) {
    constexpr Index length = 150;
    constexpr float stillMv = 0.002F;
    const Frames leads = independentLeads(millivolts);
    for (Index first = 0; first + length <= leads.rows(); first += 10) {
        const auto part = leads.middleRows(first, length);
        if (((part.colwise().maxCoeff() - part.colwise().minCoeff()).array() < stillMv).count() >=
            2)
            return true;
    }
    return false;
}

} // namespace atrialab
