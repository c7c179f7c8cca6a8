#include "io/binary.h"

#include <Eigen/Core>

#include <cstring>
#include <map>

namespace atrialab {
namespace {

template <typename Number>
void loadAll(const char* bytes, bool bigEndian, std::span<double> values) {
    for (double& value : values) {
        value = static_cast<double>(loadNumber<Number>(bytes, bigEndian));
        bytes += sizeof(Number);
    }
}

void loadHalves(const char* bytes, bool bigEndian, std::span<double> values) {
    loadAll<std::uint16_t>(bytes, bigEndian, values);
    for (double& value : values)
        value = static_cast<float>(
            Eigen::numext::bit_cast<Eigen::half>(static_cast<std::uint16_t>(value)));
}

using NumberLoader = void (*)(const char*, bool, std::span<double>);

NumberLoader loaderOf(NumberType type) {
    static const std::map<std::pair<char, std::size_t>, NumberLoader> loaders{
        {{'i', 1}, loadAll<std::int8_t>},
        {{'u', 1}, loadAll<std::uint8_t>},
        {{'i', 2}, loadAll<std::int16_t>},
        {{'u', 2}, loadAll<std::uint16_t>},
        {{'i', 4}, loadAll<std::int32_t>},
        {{'u', 4}, loadAll<std::uint32_t>},
        {{'i', 8}, loadAll<std::int64_t>},
        {{'u', 8}, loadAll<std::uint64_t>},
        {{'f', 2}, loadHalves},
        {{'f', 4}, loadAll<float>},
        {{'f', 8}, loadAll<double>}};
    const auto found = loaders.find({type.kind, type.bytes});
    return found == loaders.end() ? nullptr : found->second;
}

} // namespace

bool NumberType::isKnown() const {
    return loaderOf(*this) != nullptr;
}

void loadNumbers(NumberType type, const char* bytes, std::span<double> values) {
    loaderOf(type)(bytes, type.bigEndian, values);
}

BinaryFile::BinaryFile(const Path& path) : path_(path) {
    std::error_code failure;
    size_ = std::filesystem::file_size(path, failure);
    if (!failure)
        stream_.open(path, std::ios::binary);
    if (!stream_.is_open())
        throw Error("{}: cannot be read: {}", path.string(),
                    failure ? failure.message() : std::strerror(errno));
}

void BinaryFile::require(double end) const {
    if (!(end <= static_cast<double>(size_)))
        throw Error("{}: the file is cut off: it has {} bytes and needs {:.0f}; copy it again",
                    path_.string(), size_, end);
}

std::string_view BinaryFile::read(std::size_t offset, std::size_t count) {
    require(static_cast<double>(offset) + static_cast<double>(count));
    buffer_.resize(count);
    if (!stream_.seekg(static_cast<std::streamoff>(offset))
             .read(buffer_.data(), std::ssize(buffer_)))
        throw Error("{}: cannot be read: {}", path_.string(), std::strerror(errno));
    return buffer_;
}

} // namespace atrialab
