#pragma once

#include <cstdint>
#include <span>

namespace atrialab {

inline constexpr std::uint64_t emptyFingerprint = 0xcbf29ce484222325;

/// FNV-1a, which unlike `std::hash` is the same in every build. `hash` continues an earlier one.
template <typename Values>
std::uint64_t fnv1a(const Values& values, std::uint64_t hash = emptyFingerprint) {
    for (const std::byte part : std::as_bytes(std::span(values.data(), values.size())))
        hash = (hash ^ static_cast<std::uint64_t>(part)) * 0x100000001b3;
    return hash;
}

} // namespace atrialab
