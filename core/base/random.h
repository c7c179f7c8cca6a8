#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

namespace atrialab {

/// Seeded random numbers. Streams of one seed are independent, so work can be split or resumed
/// without changing its result. The standard fixes its engines but not its distributions, so those
/// are written out here.
class Random {
public:
    explicit Random(std::uint64_t seed, std::uint64_t stream = 0) {
        std::seed_seq words{seed, seed >> 32U, stream, stream >> 32U};
        engine_.seed(words);
    }

    double uniform(double low = 0, double high = 1) {
        const double share = static_cast<double>(engine_()) * 0x1p-64;
        return std::min(share, 1 - 0x1p-53) * (high - low) + low;
    }
    double logUniform(double low, double high) {
        return std::exp(uniform(std::log(low), std::log(high)));
    }
    /// By Marsaglia's polar method, which gives two at a time.
    double normal() {
        if (std::exchange(hasSpare_, false))
            return spareNormal_;
        while (true) {
            const double first = 2 * uniform() - 1;
            const double second = 2 * uniform() - 1;
            if (const double square = first * first + second * second; square > 0 && square <= 1) {
                const double scale = std::sqrt(-2 * std::log(square) / square);
                spareNormal_ = first * scale;
                hasSpare_ = true;
                return second * scale;
            }
        }
    }
    bool chance(double probability) { return uniform() < probability; }

    /// One of 0 to `count` - 1, by Lemire's method.
    std::ptrdiff_t below(std::ptrdiff_t count) {
        const auto range = static_cast<std::uint64_t>(count);
        while (true) {
            const __uint128_t product = static_cast<__uint128_t>(engine_()) * range;
            const auto low = static_cast<std::uint64_t>(product);
            if (low >= range || range == 0 || low >= -range % range)
                return static_cast<std::ptrdiff_t>(product >> 64U);
        }
    }

    template <typename Items>
    auto pick(const Items& items) {
        return items[below(std::ssize(items))];
    }

    template <typename Items>
    Items shuffled(Items items) {
        const auto first = items.begin();
        const std::ptrdiff_t count = std::ssize(items);
        std::ptrdiff_t next = 1;
        if (count > 0 && count % 2 == 0)
            std::iter_swap(first + next++, first + below(2));
        // Fisher and Yates, with one draw for two places.
        for (; next < count; next += 2) {
            const std::ptrdiff_t both = below((next + 1) * (next + 2));
            std::iter_swap(first + next, first + both / (next + 2));
            std::iter_swap(first + next + 1, first + both % (next + 2));
        }
        return items;
    }

    /// An index, as often as its weight says. At least one weight is positive.
    template <typename Weights>
    std::ptrdiff_t weighted(const Weights& weights) {
        double left = uniform() * std::accumulate(weights.begin(), weights.end(), 0.0);
        std::ptrdiff_t chosen = 0;
        for (std::ptrdiff_t index = 0; index < std::ssize(weights) && left >= 0; ++index) {
            chosen = weights[index] > 0 ? index : chosen;
            left -= weights[index];
        }
        return chosen;
    }

    std::vector<int> permutation(std::ptrdiff_t count) {
        std::vector<int> order(count);
        std::iota(order.begin(), order.end(), 0);
        return shuffled(std::move(order));
    }

private:
    std::mt19937_64 engine_;
    double spareNormal_ = 0;
    bool hasSpare_ = false;
};

} // namespace atrialab
