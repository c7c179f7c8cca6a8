#include "rating/building/draft.h"

#include "base/fingerprint.h"
#include "base/version.h"
#include "io/text.h"
#include "rating/building/traits.h"
#include "rating/files/formats.h"
#include "rating/panel_size.h"

namespace atrialab::rating {
namespace {

std::uint64_t secretSeed() {
    std::random_device device;
    return (std::uint64_t{device()} << 31U) ^ device();
}

/// Stirred into the seed, so that guessing the seed is of no use without the sources.
std::uint64_t fingerprintOfPools(const Pools& pools) {
    std::uint64_t hash = emptyFingerprint;
    for (const Side side : bothSides)
        for (const Candidate& candidate : pools.candidates[side])
            hash = fnv1a(candidate.identity.source, fnv1a(candidate.tracing.values, hash));
    return hash;
}

} // namespace

Draft::Draft(std::shared_ptr<const Pools> pools, const Design& design)
    : pools_(std::move(pools)), design_(design), seed_(design.seed.value_or(secretSeed())),
      random_(seed_, fingerprintOfPools(*pools_)) {
    if (design.repeats > design.count)
        throw Error("{} items cannot have {} repeats", design.count, design.repeats);
    for (const std::string& source : design.excluded)
        exclude(source);
    const int tracingCount = design.count * (design.paired ? 2 : 1);
    while (std::ssize(picks_) + 1 < tracingCount) {
        const std::string label = nextSharedLabel();
        addPick(Side::Real, label);
        if (pairsCounterparts())
            picks_.push_back({Side::Synthetic, picks_.back().index});
        else
            addPick(Side::Synthetic, label);
    }
    if (std::ssize(picks_) < tracingCount) {
        const std::array sides = random_.shuffled(bothSides);
        addPick(sides[available(sides[0], "").empty() ? 1 : 0], nextSharedLabel());
    }
}

const Candidate& Draft::operator[](std::size_t place) const {
    const Pick& pick = picks_.at(place);
    return pools_->candidates[pick.side][pick.index];
}

void Draft::exclude(const std::string& source) {
    bool found = false;
    for (const Side side : bothSides)
        for (Index index = 0; index < std::ssize(pools_->candidates[side]); ++index)
            if (pools_->candidates[side][index].identity.source == source) {
                rejected_.insert({side, index});
                found = true;
            }
    if (!found)
        throw Error("there is no tracing '{}' to exclude; give a source as the key names it",
                    source);
    ++swapCount_;
}

/// An empty label stands for any.
std::vector<Index> Draft::available(Side side, const std::string& label) const {
    std::vector<bool> taken(pools_->candidates[side].size());
    const auto take = [&](const Pick& pick) {
        // A rater who met both versions of a tracing would know that one is processed.
        if (pick.side == side || hasCounterparts(pools_->kind))
            taken[pick.index] = true;
    };
    std::ranges::for_each(picks_, take);
    std::ranges::for_each(rejected_, take);
    std::vector<Index> indices;
    for (Index index = 0; index < std::ssize(taken); ++index)
        if (!taken[index] &&
            (label.empty() || pools_->candidates[side][index].identity.label == label))
            indices.push_back(index);
    return indices;
}

/// Those whose traits are within the tolerances of the tracing beside `place`, or while that is not
/// chosen yet, of one that can be. If there is none, the nearest.
std::vector<Index> Draft::matching(Side side, std::vector<Index> indices, std::size_t place) const {
    const Side other = side == Side::Real ? Side::Synthetic : Side::Real;
    const std::size_t beside = place ^ 1U;
    const std::vector<Index> partners = beside < size() && picks_[beside].side == other
                                            ? std::vector{picks_[beside].index}
                                            : available(other, "");
    if (pools_->traits[side].size() == 0 || partners.empty())
        return indices;
    std::map<Index, float> distances;
    for (const Index index : indices) {
        const std::string& label = pools_->candidates[side][index].identity.label;
        float& nearest = distances[index] = std::numeric_limits<float>::max();
        for (const Index partner : partners)
            nearest = std::min(
                nearest,
                (pools_->traits[side].row(index) - pools_->traits[other].row(partner))
                        .cwiseAbs()
                        .maxCoeff() +
                    (pools_->candidates[other][partner].identity.label == label ? 0.F : 10.F));
    }
    const float least = distances.at(
        std::ranges::min(indices, {}, [&](Index index) { return distances.at(index); }));
    std::erase_if(indices,
                  [&](Index index) { return distances.at(index) > std::max(1.F, least + 0.25F); });
    return indices;
}

/// The most typical tracing first, and then always the one farthest from its nearest neighbour
/// among those that its side has already.
std::optional<Draft::Pick> Draft::nextPick(Side side, const std::string& label, std::size_t place) {
    std::vector<Index> indices = available(side, label);
    if (indices.empty())
        return std::nullopt;
    indices = matching(side, std::move(indices), place);
    if (design_.picking == Picking::AtRandom)
        return Pick{side, random_.pick(indices)};
    const Frames& features = pools_->features[side];
    const auto merit = [&](Index index) {
        constexpr float infinity = std::numeric_limits<float>::infinity();
        float nearest = infinity;
        for (const Pick& pick : picks_)
            if (pick.side == side)
                nearest =
                    std::min(nearest, (features.row(index) - features.row(pick.index)).norm());
            else if (pools_->candidates[pick.side][pick.index].tracing.values ==
                     pools_->candidates[side][index].tracing.values)
                return -infinity;
        return nearest < infinity ? nearest : -features.row(index).norm();
    };
    return Pick{side, std::ranges::max(indices, {}, merit)};
}

/// Of the classes that both sides still have, the one with the fewest picks; or none.
std::string Draft::nextSharedLabel() const {
    std::map<std::string, int> pickCounts;
    for (const Index index : available(Side::Real, ""))
        pickCounts.emplace(pools_->candidates.real[index].identity.label, 0);
    std::erase_if(pickCounts, [&](const auto& entry) {
        return entry.first.empty() || available(Side::Synthetic, entry.first).empty();
    });
    for (std::size_t place = 0; place < size(); ++place)
        if (const auto found = pickCounts.find((*this)[place].identity.label);
            found != pickCounts.end())
            ++found->second;
    const auto rarest =
        std::ranges::min_element(pickCounts, {}, [](const auto& entry) { return entry.second; });
    return rarest == pickCounts.end() ? "" : rarest->first;
}

void Draft::addPick(Side side, const std::string& label) {
    const auto pick = nextPick(side, label, size());
    if (!pick)
        throw Error("{} {} need more tracings than the {} {} and {} {} ones that there are{}; ask "
                    "for fewer, or add sources",
                    design_.count, design_.paired ? "pairs" : "items",
                    pools_->candidates.real.size(), sideName(pools_->kind, Side::Real),
                    pools_->candidates.synthetic.size(), sideName(pools_->kind, Side::Synthetic),
                    hasCounterparts(pools_->kind) && !design_.paired
                        ? ", as each is shown in only one version"
                        : "");
    picks_.push_back(*pick);
}

void Draft::replace(std::size_t place) {
    const Pick old = picks_.at(place);
    const auto next = nextPick(old.side, (*this)[place].identity.label, place);
    if (!next)
        throw Error("There is no other such tracing to put in its place.");
    rejected_.insert(old);
    picks_[place] = *next;
    if (pairsCounterparts())
        picks_[place ^ 1U].index = next->index;
    ++swapCount_;
}

std::vector<std::string> Draft::warnings() const {
    std::vector<std::string> warnings;
    BySide<std::multiset<std::string>> labels;
    std::set<std::uint64_t> different;
    int misplaced = 0;
    for (std::size_t place = 0; place < size(); ++place) {
        const auto& [identity, tracing] = (*this)[place];
        if (place < size() - size() % 2)
            labels[identity.side].insert(identity.label);
        different.insert(tracing.fingerprint());
        misplaced += identity.side == Side::Real && identity.origin != Origin::Measured ? 1 : 0;
    }
    if (labels.real != labels.synthetic)
        warnings.emplace_back("The sides could not be given the same classes, so raters may tell "
                              "them apart by their diagnoses.");
    if (different.size() < size())
        warnings.emplace_back("Some of the chosen tracings are identical; check the sources.");
    if (misplaced > 0 && !hasCounterparts(pools_->kind))
        warnings.push_back(fmt::format(
            "{} of the tracings given as real are marked as synthetic or imputed in their files.",
            misplaced));
    if (pools_->traits.real.size() > 0) {
        BySide<std::vector<Index>> rows;
        for (const Pick& pick : picks_)
            rows[pick.side].push_back(pick.index);
        std::ranges::move(
            separationWarnings(kind(),
                               {pools_->traits.real(rows.real, Eigen::indexing::all),
                                pools_->traits.synthetic(rows.synthetic, Eigen::indexing::all)}),
            std::back_inserter(warnings));
    }
    return warnings;
}

std::string Draft::powerInWords() const {
    constexpr int raters = 5;
    return fmt::format(
        "With {} raters, {} items reliably show an accuracy of {:.0f}% or more to be above chance.",
        raters, design_.count,
        std::min(100.0, 100 * PanelPlan().detectableAccuracy(raters, design_.count)));
}

Sealed Draft::seal(const Questionnaire& questionnaire) const {
    questionnaire.check();
    Random random = random_;
    const std::size_t perItem = design_.paired ? 2 : 1;
    std::vector<int> entries = random.permutation(design_.count);
    entries.resize(design_.repeats);
    std::ranges::copy(random.permutation(design_.count), std::back_inserter(entries));
    // The real tracing is A in half the pairs, so that favouring A gains a rater nothing.
    const std::vector<int> ranks = random.permutation(design_.count + design_.count % 2);

    Sealed sealed{{.questionnaire = questionnaire}, {.questionnaire = questionnaire}};
    std::map<int, int> firstItems;
    for (const int entry : random.shuffled(entries)) {
        const auto [first, isNew] = firstItems.emplace(entry, sealed.key.items.size());
        const bool reversed = isNew ? ranks[entry] % 2 == 0 : random.chance(0.5);
        Item& item = sealed.pack.items.emplace_back();
        KeyItem& keyItem = sealed.key.items.emplace_back();
        if (!isNew)
            keyItem.repeatOf = first->second;
        for (std::size_t place = 0; place < perItem; ++place) {
            const Candidate& shown =
                (*this)[entry * perItem + (reversed ? perItem - 1 - place : place)];
            item.push_back(shown.tracing);
            keyItem.tracings.push_back(shown.identity);
        }
    }
    sealed.key.packId = sealed.pack.id = idOfContents(sealed.pack);
    sealed.key.provenance = {{"version", programVersion()},
                             {"seed", std::to_string(seed_)},
                             {"pick", nameOf(design_.picking)}};
    if (pools_->traits.real.size() > 0)
        sealed.key.provenance["unfit"] =
            fmt::format("{} {} and {} {}", pools_->unfitCounts.real, sideName(kind(), Side::Real),
                        pools_->unfitCounts.synthetic, sideName(kind(), Side::Synthetic));
    if (swapCount_ > 0)
        sealed.key.provenance["swaps"] = std::to_string(swapCount_);
    return sealed;
}

std::optional<Path> writeSealed(Sealed sealed, const Path& packPath, const Path& keyPath) {
    const Path pack = weakly_canonical(absolute(packPath));
    const Path key = weakly_canonical(absolute(keyPath));
    if (pack == key)
        throw Error("{}: the key must be a file of its own, which raters never get",
                    keyPath.string());
    checkOutput(packPath);
    checkOutput(keyPath);
    if (is_regular_file(pack) && file_size(pack) > 0 && recogniseFormat(pack) != Format::Pack)
        throw Error("{}: this exists and is no pack, so it is not replaced; choose another name",
                    packPath.string());
    std::optional<Path> kept;
    if (recogniseFormat(key) == Format::Key)
        if (const std::string id = readKey(key).packId; id != sealed.key.packId) {
            kept = Path(keyPath).replace_extension(keyOf(id) + ".json");
            rename(key, *kept);
        }
    sealed.key.packFile = pack.lexically_relative(key.parent_path());
    writeKey(keyPath, sealed.key);
    writePack(packPath, sealed.pack);
    return kept;
}

} // namespace atrialab::rating
