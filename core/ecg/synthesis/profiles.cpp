#include "ecg/synthesis/profiles.h"

#include "ecg/beats/beats.h"
#include "ecg/diagnosis_codes.h"

namespace atrialab {
namespace {

constexpr Index fewestOfStatement = 10;
constexpr Index bitsPerNumber = 16;
constexpr Index headNumbers = 6 + statementCount / bitsPerNumber;
constexpr Index beatNumbers = 3;
constexpr int unusualMark = 99; // In the place of a swing, which such a beat has not.

std::set<EcgClass> classesStatedBy(const Statements& statements) {
    return labelsIn(fmt::to_string(fmt::join(codesOf(statements), " "))).classes;
}

bool hasUnusualBeat(const Beats& beats) {
    return std::ranges::any_of(beats, &Beat::unusual);
}

bool hasEarlyBeat(const Beats& beats) {
    const std::vector<bool> early = findEarlyBeats(beats);
    return std::count(early.begin(), early.end(), true) > 0;
}

/// The beats of `whole` at `stretch` times their intervals, repeated to beyond the record's ends.
Beats stretchedBeats(const Beats& whole, double stretch, Random& random) {
    constexpr double shortestInterval = 26;
    constexpr double reach = beatSampleCount - beatCentre;
    const Eigen::ArrayXd intervals = (stretch * intervalsOf(timesOf(whole))).max(shortestInterval);
    const Index count = intervals.size();
    const auto wrapped = [&](Index index) { return (index % count + count) % count; };
    Index index = 0;
    double time =
        (ecgSampleCount - intervals.sum()) / 2 + random.uniform(-0.5, 0.5) * intervals.mean();
    while (time > -reach)
        time -= intervals[wrapped(--index)];
    Beats beats;
    while (time < ecgSampleCount + reach) {
        beats.push_back(whole[index == 0 ? 0 : wrapped(index - 1) + 1]);
        beats.back().time = time;
        time += intervals[wrapped(index++)];
    }
    return beats;
}

double suitability(const EcgProfile& profile, const EcgWish& wish, const Statements& rhythmic) {
    const bool ofClass = !wish.diagnosis || profile.classes == std::set{*wish.diagnosis};
    if (wish.statements.none() && (!ofClass || !profile.typical))
        return 0;
    const Statements missing = wish.statements & ~profile.statements;
    double weight = std::pow(1e-7, (missing & rhythmic).count()) *
                    std::pow(1e-4, (missing & ~rhythmic).count() + (ofClass ? 0 : 1));
    if (wish.irregular && profile.rhythm.irregular != *wish.irregular)
        weight *= 1e-12;
    // Whoever asks for a regular rhythm gets no early beat.
    if (wish.irregular == false && (profile.rhythm.variability > 0.07 ||
                                    hasUnusualBeat(profile.beats) || hasEarlyBeat(profile.beats)))
        weight *= 1e-9;
    if (wish.sex && profile.sex != wish.sex)
        weight *= 0.1;
    const auto nearness = [](double widths) { return std::exp(-widths * widths / 2) + 1e-3; };
    if (wish.ageYears && profile.ageYears)
        weight *= nearness((*wish.ageYears - *profile.ageYears) / 8);
    if (wish.beatsPerMinute)
        weight *= nearness(std::log(*wish.beatsPerMinute / profile.rhythm.beatsPerMinute()) / 0.1);
    return weight;
}

/// For a rhythm that training has no example of, in this class.
Beats madeBeats(const EcgRhythm& rhythm, Random& random) {
    Beats beats(1);
    while (beats.back().time < ecgSampleCount)
        beats.push_back({beats.back().time +
                         rhythm.interval * std::exp((rhythm.irregular ? 0.2 : 0.02) *
                                                    std::clamp(random.normal(), -2.0, 2.0))});
    return beats;
}

void imposeDiagnoses(const EcgWish& wish, EcgProfile& profile) {
    const Statements asked =
        wish.statements | statementsNamed(wish.irregular == true ? "AFIB" : "");
    if ((asked & ~profile.statements).any()) {
        profile.statements = (profile.statements & ~ruledOutBy(asked)) | asked;
        if (const std::set<EcgClass> stated = classesStatedBy(profile.statements); !stated.empty())
            profile.classes = stated;
    }
    if (wish.diagnosis && profile.classes != std::set{*wish.diagnosis}) {
        for (const std::string& code : codesOf(profile.statements & ~asked))
            if (const auto stated = classesStatedBy(statementsNamed(code));
                !stated.empty() && !stated.contains(*wish.diagnosis))
                profile.statements &= ~statementsNamed(code);
        profile.classes = classesStatedBy(asked);
        profile.classes.insert(*wish.diagnosis);
    }
}

} // namespace

std::vector<Event> EcgProfile::beatLabels() const {
    const Beats within = beatsWithinRecord(beats);
    const std::vector<bool> early = findEarlyBeats(within);
    const bool sinus = !rhythm.irregular && !statesAnyOf(statements, "AFIB AFLT SARRH");
    std::vector<Event> labels;
    for (std::size_t index = 0; index < within.size(); ++index) {
        const char* symbol = early[index] && (sinus || statesAnyOf(statements, "PAC")) ? "A" : "N";
        if (within[index].unusual)
            symbol = statesAnyOf(statements, "PVC") ? "V" : "Q";
        else if (statesAnyOf(statements, "PACE"))
            symbol = "/";
        labels.push_back({within[index].time / ecgRateHz, 0, symbol});
    }
    return labels;
}

EcgProfile profileOf(const Ecg& ecg, const Beats& beats) {
    EcgProfile profile{classesStatedBy(ecg.statements), ecg.statements, ecg.ageYears, ecg.sex};
    if (ecg.diagnosis)
        profile.classes = {*ecg.diagnosis};
    profile.beats = beats;
    const Beats whole(beats.begin() + 1, beats.end() - 1);
    profile.rhythm = rhythmOf(timesOf(whole), ecg.fibrillating);
    if (!hasUnusualBeat(whole))
        profile.statements &= ~statementsNamed("PVC");
    if (!hasEarlyBeat(whole))
        profile.statements &= ~statementsNamed("PAC");
    if (!hasUnusualBeat(whole) && !hasEarlyBeat(whole))
        profile.statements &= ~statementsNamed("BIGU");
    return profile;
}

std::string EcgWish::name() const {
    std::vector<std::string> parts = codesOf(statements);
    for (std::string& part : parts)
        std::erase_if(part, [](char letter) { return std::isalnum(letter) == 0; });
    if (diagnosis)
        parts.insert(parts.begin(), nameOf(*diagnosis));
    return fmt::to_string(fmt::join(parts, "_"));
}

void EcgWish::check() const {
    if (const Statements clashing = statements & ruledOutBy(statements); clashing.any())
        throw Error("no ECG shows {} together", fmt::join(codesOf(clashing), " and "));
    if (diagnosis == EcgClass::Norm && !classesStatedBy(statements).empty())
        throw Error("an ECG with {} is not of the class NORM; leave out the class",
                    fmt::join(codesOf(statements), " and "));
    if (irregular == false && statesAnyOf(statements, "AFIB PVC PAC BIGU SARRH SVARR"))
        throw Error("an ECG with {} is not regular; leave the rhythm open",
                    fmt::join(codesOf(statements & rhythmStatements()), " and "));
    if (const Statements clashing = statements & ruledOutBy(statementsNamed("AFIB"));
        irregular == true && clashing.any())
        throw Error("an irregular rhythm is atrial fibrillation, which rules out {}",
                    fmt::join(codesOf(clashing), " and "));
}

ProfileModel ProfileModel::fittedTo(std::vector<EcgProfile> profiles, Random& random) {
    for (EcgProfile& profile : profiles) {
        if (profile.ageYears)
            profile.ageYears = 5 * std::round(*profile.ageYears / 5 + random.uniform(-0.5, 0.5));
        // Only whole beats are kept, at a rate that is no longer quite the record's.
        profile.beats = Beats(profile.beats.begin() + 1, profile.beats.end() - 1);
        const double start = profile.beats.front().time;
        const double stretch = std::exp(0.015 * random.normal());
        for (Beat& beat : profile.beats)
            beat.time = (beat.time - start) * stretch;
    }
    ProfileModel model;
    model.profiles_ = random.shuffled(std::move(profiles));
    return unpacked(model.packed());
}

Frames ProfileModel::packed() const {
    std::vector<float> numbers;
    const auto add = [&](auto... values) { (numbers.push_back(static_cast<float>(values)), ...); };
    const auto coarse = [](double value) { return std::round(64 * value) / 64; };
    for (const EcgProfile& profile : profiles_) {
        unsigned classBits = 0;
        for (const EcgClass diagnosis : profile.classes)
            classBits |= 1U << static_cast<unsigned>(diagnosis);
        add(profile.beats.size(), classBits, profile.ageYears.value_or(-1),
            profile.sex ? static_cast<int>(*profile.sex) : -1, profile.rhythm.irregular,
            profile.typical);
        for (std::size_t first = 0; first < statementCount; first += bitsPerNumber)
            add((profile.statements >> first).to_ullong() % (1U << bitsPerNumber));
        for (const Beat& beat : profile.beats)
            add(coarse(beat.time), beat.unusual ? unusualMark : coarse(beat.swings[0]),
                coarse(beat.swings[1]));
    }
    return Eigen::Map<const Frames>(numbers.data(), std::ssize(numbers), 1);
}

ProfileModel ProfileModel::unpacked(const Frames& numbers) {
    ProfileModel model;
    const auto wholeAt = [&](Index place) {
        return std::lround(std::clamp(numbers(place, 0), -1.F, 1e6F));
    };
    for (Index next = 0; next < numbers.rows() || next == 0;) {
        const Index count = next < numbers.rows() ? wholeAt(next) : 0;
        if (count < 4 || next + headNumbers + beatNumbers * count > numbers.rows())
            throw Error("its profiles are damaged; restore the file from a copy");
        EcgProfile& profile = model.profiles_.emplace_back();
        for (const EcgClass diagnosis : ecgClasses)
            if ((wholeAt(next + 1) >> static_cast<int>(diagnosis)) % 2 != 0)
                profile.classes.insert(diagnosis);
        if (wholeAt(next + 2) >= 0)
            profile.ageYears = numbers(next + 2, 0);
        if (wholeAt(next + 3) >= 0)
            profile.sex = wholeAt(next + 3) == 0 ? Sex::Male : Sex::Female;
        const bool irregular = wholeAt(next + 4) != 0;
        profile.typical = wholeAt(next + 5) != 0;
        next += 6;
        for (std::size_t first = 0; first < statementCount; first += bitsPerNumber)
            profile.statements |= Statements(wholeAt(next++)) << first;
        for (; std::ssize(profile.beats) < count; next += beatNumbers) {
            const bool unusual = wholeAt(next + 1) == unusualMark;
            profile.beats.push_back({numbers(next, 0),
                                     unusual,
                                     {unusual ? 0 : numbers(next + 1, 0), numbers(next + 2, 0)}});
        }
        profile.rhythm = rhythmOf(timesOf(profile.beats), irregular);
    }
    return model;
}

std::vector<double> ProfileModel::weightsFor(const EcgWish& wish) const {
    for (const std::string& code : codesOf(wish.statements)) {
        const Statements one = statementsNamed(code);
        if (std::ranges::count_if(profiles_, [&](const EcgProfile& profile) {
                return (profile.statements & one).any();
            }) < fewestOfStatement)
            throw Error("this generator was trained on fewer than {} ECGs with {}",
                        fewestOfStatement, code);
    }
    if (wish.diagnosis && std::ranges::none_of(profiles_, [&](const EcgProfile& profile) {
            return profile.typical && profile.classes == std::set{*wish.diagnosis};
        }))
        throw Error("this generator was trained without the class {}", nameOf(*wish.diagnosis));
    const Statements rhythmic = rhythmStatements();
    std::vector<double> weights(profiles_.size());
    const Statements ruledOut = ruledOutBy(wish.statements);
    std::ranges::transform(profiles_, weights.begin(), [&](const EcgProfile& profile) {
        return suitability(profile, wish, rhythmic) *
               ((profile.statements & ruledOut).any() ? 1e-4 : 1);
    });
    return weights;
}

EcgProfile ProfileModel::draw(const EcgWish& wish, const std::vector<double>& weights,
                              Random& random) const {
    EcgProfile profile = profiles_[random.weighted(weights)];
    if (wish.irregular && profile.rhythm.irregular != *wish.irregular) {
        profile.rhythm.irregular = *wish.irregular;
        profile.beats = madeBeats(profile.rhythm, random);
        profile.statements &= ~rhythmStatements();
    }
    imposeDiagnoses(wish, profile);
    if (profile.ageYears)
        profile.ageYears = std::max(0.0, std::round(*profile.ageYears + random.uniform(-2.5, 2.5)));
    profile.ageYears = wish.ageYears ? wish.ageYears : profile.ageYears;
    profile.sex = wish.sex ? wish.sex : profile.sex;

    const Beats learnt = profile.beats;
    double stretch = std::exp(0.015 * random.normal());
    if (wish.beatsPerMinute) {
        stretch = 60 * ecgRateHz / *wish.beatsPerMinute / meanInterval(timesOf(learnt));
        profile.statements &=
            wish.statements | ~statementsNamed(*wish.beatsPerMinute > 100  ? "SBRAD"
                                               : *wish.beatsPerMinute < 60 ? "STACH"
                                                                           : "SBRAD STACH");
    }
    // A slower rate may push the only ectopic beat out of the record.
    Beats within;
    for (int attempt = 0; attempt < 20; ++attempt) {
        profile.beats = stretchedBeats(learnt, stretch, random);
        within = beatsWithinRecord(profile.beats);
        if (within.size() >= 4 && hasUnusualBeat(within) == hasUnusualBeat(learnt) &&
            (hasEarlyBeat(within) || !hasEarlyBeat(learnt)))
            break;
    }
    profile.rhythm =
        rhythmOf(timesOf(within.size() >= 4 ? within : profile.beats), profile.rhythm.irregular);
    return profile;
}

} // namespace atrialab
