#include "denoise/diastole.h"

#include "base/statistics.h"

#include <array>

namespace atrialab {
namespace {

/// Relative to an upstroke, in the order of preference. Most of a stimulus and of the far field
/// come later than the first.
constexpr std::array<Span, 4> diastoleChoicesMs{{{-48, -24}, {-34, -18}, {-24, -12}, {-18, -6}}};

Span diastoleChoice(const Upstroke& upstroke, std::size_t choice) {
    const Span ms = choice == 0 && upstroke.stimulusMs > 0
                        ? Span{-upstroke.stimulusMs - 27, -upstroke.stimulusMs - 3}
                        : diastoleChoicesMs.at(choice);
    return {upstroke.sample + ms.first, upstroke.sample + ms.end};
}

/// In shares of the upstroke for each ms.
double usualFallIn(const Signal& outline, const std::vector<Upstroke>& upstrokes, Index beat,
                   std::size_t choice) {
    const auto cycleOf = [&](Index index) {
        return static_cast<double>(upstrokes[index].sample - upstrokes[index - 1].sample);
    };
    std::vector<double> falls;
    // Every second beat, as in alternans only the long ones crowd the next.
    for (Index other = beat - 8; other <= beat + 8; other += 2) {
        if (other < 1 || other >= std::ssize(upstrokes) ||
            !areLikeCycles(cycleOf(other), cycleOf(beat)))
            continue;
        const Span span = diastoleChoice(upstrokes[other], choice);
        const Signal part = partOf(outline, span.first, span.end);
        falls.push_back((part[0] - part[part.size() - 1]) / upstrokes[other].step /
                        static_cast<double>(span.size()));
    }
    return median(falls);
}

Span diastoleOf(const Signal& outline, const std::vector<Upstroke>& upstrokes, Index beat) {
    const Upstroke& upstroke = upstrokes[beat];
    const Span usual = diastoleChoice(upstroke, 0);
    if (beat == 0)
        return usual.end >= 4 ? usual : diastoleChoice(upstroke, diastoleChoicesMs.size() - 1);
    if (upstroke.sample - upstrokes[beat - 1].sample > 700)
        return usual;
    constexpr double levelFall = 0.001;
    std::size_t flattest = 0;
    double leastFall = std::numeric_limits<double>::infinity();
    for (std::size_t choice = 0; choice < diastoleChoicesMs.size(); ++choice) {
        const Span span = diastoleChoice(upstroke, choice);
        const double fall = usualFallIn(outline, upstrokes, beat, choice);
        // A plateau is level too.
        const bool up = partOf(outline, span.first, span.end).mean() > outline[upstroke.sample];
        if (!up && fall < levelFall)
            return span;
        if (up || fall < leastFall) {
            flattest = choice;
            leastFall = up ? leastFall : fall;
        }
    }
    return diastoleChoice(upstroke, flattest);
}

} // namespace

std::vector<Span> diastolesOf(const Signal& outline, const std::vector<Upstroke>& upstrokes) {
    std::vector<Span> diastoles(upstrokes.size());
    for (Index beat = 0; beat < std::ssize(upstrokes); ++beat)
        diastoles[beat] = diastoleOf(outline, upstrokes, beat);
    return diastoles;
}

} // namespace atrialab
