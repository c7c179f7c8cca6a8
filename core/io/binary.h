#pragma once

#include "io/files.h"

#include <algorithm>
#include <array>
#include <bit>
#include <fstream>
#include <span>

namespace atrialab {

static_assert(std::endian::native == std::endian::little);

template <typename Number>
Number loadNumber(const char* bytes, bool bigEndian = false) {
    std::array<char, sizeof(Number)> ordered{};
    std::copy_n(bytes, sizeof(Number), ordered.begin());
    if (bigEndian)
        std::ranges::reverse(ordered);
    return std::bit_cast<Number>(ordered);
}

inline void appendInt16(std::string& bytes, int value) {
    bytes += static_cast<char>(value & 0xff);
    bytes += static_cast<char>((value >> 8) & 0xff);
}

/// A number that takes up the low `Bits` bits of a word, in two's complement.
template <int Bits>
std::int32_t signExtended(std::uint32_t word) {
    return static_cast<std::int32_t>(word << (32 - Bits)) >> (32 - Bits);
}

inline std::int32_t loadInt24(const char* bytes) {
    return signExtended<24>(loadNumber<std::uint16_t>(bytes) |
                            static_cast<std::uint32_t>(loadNumber<std::uint8_t>(bytes + 2)) << 16U);
}

struct NumberType {
    char kind = 'f'; ///< 'i' for signed, 'u' for unsigned, 'f' for floating point.
    std::size_t bytes = 8;
    bool bigEndian = false;

    bool isKnown() const;
};

/// Fills `values` from as many numbers of a known type.
void loadNumbers(NumberType type, const char* bytes, std::span<double> values);

/// Reads parts of a file, and refuses those that it does not hold before allocating them.
class BinaryFile {
public:
    explicit BinaryFile(const Path& path);

    std::size_t size() const { return size_; }

    /// Valid until the next call.
    std::string_view read(std::size_t offset, std::size_t count);

    /// Refuses a file that ends before the byte `end`.
    void require(double end) const;

private:
    Path path_;
    std::ifstream stream_;
    std::size_t size_ = 0;
    std::string buffer_;
};

} // namespace atrialab
