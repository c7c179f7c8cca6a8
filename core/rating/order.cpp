#include "rating/order.h"

#include "base/fingerprint.h"
#include "rating/files/answers.h"

#include <numeric>

// page/page.js shuffles in the same way, and raters resume across releases: neither may change.

namespace atrialab::rating {
namespace {

constexpr int mostShuffles = 200;

/// SplitMix64. The standard library's shuffle differs between its makers.
std::uint64_t nextRandom(std::uint64_t& state) {
    std::uint64_t mixed = state += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111eb;
    return mixed ^ (mixed >> 31U);
}

bool keepsRepeatsApart(const std::vector<int>& order, const std::vector<int>& firsts) {
    for (std::size_t gap = 1; gap <= 2; ++gap)
        for (std::size_t place = gap; place < order.size(); ++place)
            if (firsts[order[place]] == firsts[order[place - gap]])
                return false;
    return true;
}

} // namespace

std::vector<int> firstShowings(const Pack& pack) {
    std::map<std::uint64_t, int> seen;
    std::vector<int> firsts;
    for (const Item& item : pack.items) {
        std::uint64_t sum = 0; // The same for A and B in either order.
        for (const Tracing& tracing : item)
            sum += tracing.fingerprint();
        firsts.push_back(seen.emplace(sum, static_cast<int>(firsts.size())).first->second);
    }
    return firsts;
}

std::vector<int> orderFor(const Pack& pack, std::string_view raterCode) {
    const std::vector<int> firsts = firstShowings(pack);
    std::uint64_t state = fnv1a(pack.id + plainCode(raterCode));
    std::vector<int> order(pack.items.size());
    std::iota(order.begin(), order.end(), 0);
    for (int shuffle = 0; shuffle < mostShuffles; ++shuffle) {
        for (std::size_t count = order.size(); count > 1; --count)
            std::swap(order[count - 1], order[nextRandom(state) % count]);
        if (keepsRepeatsApart(order, firsts))
            break;
    }
    return order;
}

} // namespace atrialab::rating
