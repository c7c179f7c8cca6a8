#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

namespace atrialab {

/// Seeded random numbers. Streams of one seed are independent, so work can be split or resumed
/// without changing its result.
class Random {
public:
    explicit Random(std::uint64_t seed, std::uint64_t stream = 0) {
        std::seed_seq words{seed, seed >> 32U, stream, stream >> 32U};
        engine_.seed(words);
    }

    double uniform(double low = 0, double high = 1) {
        return std::uniform_real_distribution(low, high)(engine_);
    }
    double logUniform(double low, double high) {
        return std::exp(uniform(std::log(low), std::log(high)));
    }
    double normal() { return normal_(engine_); }
    bool chance(double probability) { return uniform() < probability; }

    /// One of 0 to `count` - 1.
    std::ptrdiff_t below(std::ptrdiff_t count) {
        return std::uniform_int_distribution<std::ptrdiff_t>(0, count - 1)(engine_);
    }

    template <typename Items>
    auto pick(const Items& items) {
        return items[below(std::ssize(items))];
    }

    template <typename Items>
    Items shuffled(Items items) {
        std::shuffle(items.begin(), items.end(), engine_);
        return items;
    }

    std::vector<int> permutation(std::ptrdiff_t count) {
        std::vector<int> order(count);
        std::iota(order.begin(), order.end(), 0);
        return shuffled(std::move(order));
    }

private:
    std::mt19937_64 engine_;
    std::normal_distribution<double> normal_;
};

} // namespace atrialab
