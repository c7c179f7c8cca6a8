#pragma once

#include "base/random.h"
#include "rating/building/pools.h"

#include <memory>
#include <set>

namespace atrialab::rating {

enum class Picking { Diverse, AtRandom };
inline EnumNames namesOf(Picking /*tag*/) {
    return {"diverse", "random"};
}

struct Design {
    int count = 20;  ///< Of different tracings, or of pairs.
    int repeats = 0; ///< Further items, each of which shows one of those again.
    bool paired = false;
    Picking picking = Picking::Diverse;
    std::optional<std::uint64_t> seed; ///< By default one that nobody can guess.
    std::vector<std::string> excluded; ///< Sources, as the key names them.
};

struct Sealed {
    Pack pack;
    Key key;
};

/// The tracings chosen for a questionnaire, while the organiser can still swap them. Both sides get
/// the same classes, rates, rhythms and noise as far as their pools allow.
class Draft {
public:
    Draft(std::shared_ptr<const Pools> pools, const Design& design);

    ItemKind kind() const { return pools_->kind; }

    /// Real and synthetic alternate, but for the last of an odd count.
    std::size_t size() const { return picks_.size(); }
    const Candidate& operator[](std::size_t place) const;

    /// For the next best of its side and class, together with a counterpart that it is paired with.
    void replace(std::size_t place);

    /// Whatever about this choice could mislead.
    std::vector<std::string> warnings() const;

    /// What effect a usual panel would find with so many items.
    std::string powerInWords() const;

    /// Shuffles the items and parts them from their identities.
    Sealed seal(const Questionnaire& questionnaire) const;

private:
    struct Pick {
        Side side = Side::Real;
        Index index = 0;

        bool operator<(const Pick& other) const {
            return std::tie(side, index) < std::tie(other.side, other.index);
        }
    };

    bool pairsCounterparts() const { return design_.paired && hasCounterparts(pools_->kind); }
    void exclude(const std::string& source);
    std::vector<Index> available(Side side, const std::string& label) const;
    std::vector<Index> matching(Side side, std::vector<Index> indices, std::size_t place) const;
    std::optional<Pick> nextPick(Side side, const std::string& label, std::size_t place);
    std::string nextSharedLabel() const;
    void addPick(Side side, const std::string& label);

    std::shared_ptr<const Pools> pools_;
    Design design_;
    std::uint64_t seed_;
    Random random_;
    std::vector<Pick> picks_;
    std::set<Pick> rejected_;
    int swapCount_ = 0;
};

/// Writes the key, then the pack. A key of another pack at that path is kept under a new name,
/// which this returns, since that pack's answers mean nothing without it.
std::optional<Path> writeSealed(Sealed sealed, const Path& packPath, const Path& keyPath);

} // namespace atrialab::rating
