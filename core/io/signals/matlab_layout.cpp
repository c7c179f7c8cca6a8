#include "io/signals/matlab_layout.h"

#include "io/binary.h"
#include "io/limits.h"
#include "io/text/text_stream.h"

#include <zlib.h>

namespace atrialab {
namespace {

constexpr std::size_t matHeaderBytes = 128;
constexpr std::size_t mat4HeaderBytes = 20;

[[noreturn]] void refuseMatlab(const char* cause) {
    throw Error("the file is damaged or cut off: {}; copy or save it again", cause);
}

[[noreturn]] void refuseForeignMatlab(const char* cause) {
    throw Error(
        "the file is damaged, or was not written as MATLAB writes it: {}; load it in MATLAB "
        "or SciPy, and save it again",
        cause);
}

/// The bytes of a variable of version 4, if `start` is the header of one.
std::optional<double> mat4VariableBytes(std::string_view start) {
    if (start.size() < mat4HeaderBytes)
        return std::nullopt;
    const bool bigEndian = loadNumber<std::uint32_t>(start.data()) > 0xffff;
    std::array<std::uint32_t, 5> words{};
    for (std::size_t word = 0; word < words.size(); ++word)
        words[word] = loadNumber<std::uint32_t>(start.data() + 4 * word, bigEndian);
    const auto [type, rows, columns, complex, nameBytes] = words;
    constexpr std::array widths{8, 4, 4, 2, 2, 1};
    const std::uint32_t precision = type % 1000 / 10;
    if (type / 1000 != (bigEndian ? 1U : 0U) || precision >= widths.size() || type % 10 > 2 ||
        complex > 1 || nameBytes < 2 || nameBytes > 64)
        return std::nullopt;
    return mat4HeaderBytes + nameBytes + 1.0 * rows * columns * widths[precision] * (1 + complex);
}

std::string inflated(std::string_view packed, double& budgetBytes) {
    z_stream stream{.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data())),
                    .avail_in = static_cast<uInt>(packed.size())};
    int status = inflateInit(&stream);
    std::string bytes;
    std::array<char, 65536> piece{};
    while (status == Z_OK && budgetBytes >= 0) {
        stream.next_out = reinterpret_cast<Bytef*>(piece.data());
        stream.avail_out = piece.size();
        status = inflate(&stream, Z_NO_FLUSH);
        bytes.append(piece.data(), piece.size() - stream.avail_out);
        budgetBytes -= static_cast<double>(piece.size() - stream.avail_out);
    }
    inflateEnd(&stream);
    if (status != Z_STREAM_END)
        refuseMatlab(budgetBytes < 0 ? "it expands beyond all bounds"
                                     : "a variable cannot be unpacked");
    return bytes;
}

/// The tagged elements of version 5.
class MatElements {
public:
    static constexpr std::uint32_t matrixType = 14;
    static constexpr std::uint32_t compressedType = 15;

    MatElements(std::string_view bytes, bool bigEndian) : bytes_(bytes), bigEndian_(bigEndian) {}

    /// Refuses the next element if it is a matrix that holds less than it announces.
    void checkNext(int depth) {
        if (const auto [type, data] = next(); type == matrixType && !data.empty())
            MatElements(data, bigEndian_).checkMatrix(depth);
    }

private:
    std::uint32_t wordAt(std::string_view bytes, std::size_t offset) const {
        if (bytes.size() < offset + 4)
            refuseMatlab("a variable ends early");
        return loadNumber<std::uint32_t>(bytes.data() + offset, bigEndian_);
    }

    std::pair<std::uint32_t, std::string_view> next() {
        const std::uint32_t tag = wordAt(bytes_, 0);
        const bool small = tag >> 16U != 0; // Its size shares the tag's word.
        const std::size_t first = small ? 4 : 8;
        const std::size_t size = small ? tag >> 16U : wordAt(bytes_, 4);
        if (size > bytes_.size() - first || (small && size > 4))
            refuseMatlab("a variable ends early");
        const std::string_view data = bytes_.substr(first, size);
        // As in the library, a matrix's padding counts in its size.
        const std::size_t end = tag == matrixType ? first + size : (first + size + 7) / 8 * 8;
        bytes_.remove_prefix(std::min(end, bytes_.size()));
        return {tag & 0xffffU, data};
    }

    void checkMatrix(int depth) {
        enum Class {
            Cell = 1,
            Structure = 2,
            Text = 4,
            Double = 6,
            LastNumeric = 15,
            LastKnown = 18
        };
        enum Type { Int8 = 1, Int32 = 5, Uint32 = 6 };
        if (depth > limits::nesting)
            throw Error("structures are nested deeper than the limit of {}", limits::nesting);
        // The library loses its place at a header of other types, and takes what follows for sizes.
        const auto [flagsType, flags] = next();
        const std::uint32_t kind = wordAt(flags, 0) & 0xffU;
        if (flagsType != Uint32 || flags.size() != 8 || kind > LastKnown)
            refuseMatlab("a variable is of no known kind");
        if (kind > LastNumeric)
            return skipRest();
        const auto [sidesType, sides] = next();
        if (sidesType != Int32)
            refuseForeignMatlab("the size of a variable is of another type");
        double count = 1;
        for (std::size_t offset = 0; offset < sides.size(); offset += 4)
            count *= wordAt(sides, offset);
        const bool hasLongName = wordAt(bytes_, 0) >> 16U == 0;
        if (const auto [nameType, name] = next(); nameType != Int8 && hasLongName && !name.empty())
            refuseForeignMatlab("the name of a variable is of another type");
        if (kind == Structure) {
            const bool isShort = wordAt(bytes_, 0) >> 16U == 4;
            const auto [lengthType, length] = next();
            const auto [namesType, names] = next();
            if (!isShort || lengthType != Int32 || namesType != Int8)
                refuseMatlab("a variable has no names for its fields");
            count *=
                std::floor(static_cast<double>(names.size()) / std::max(wordAt(length, 0), 1U));
        }
        if (kind == Cell || kind == Structure) {
            for (auto left = static_cast<std::size_t>(count < 1e15 ? count : 1e15); left > 0;
                 --left)
                checkNext(depth + 1);
        } else if ((kind == Text || kind >= Double) && count != 0) {
            constexpr std::array widths{0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8, 0, 0, 1, 2, 4};
            const auto [type, data] = next();
            if (type >= widths.size() || widths[type] == 0 ||
                !(count * widths[type] <= static_cast<double>(data.size())))
                refuseMatlab("an array holds fewer values than it announces");
        }
        skipRest();
    }

    /// The library also believes the sizes of what we do not read, such as an object's or an empty
    /// text's.
    void skipRest() {
        while (bytes_.size() >= 8)
            next();
    }

    std::string_view bytes_;
    bool bigEndian_;
};

/// 0x100 or 0x200 from the header's last bytes, as its text is free; zero if there is no such
/// header.
int matVersionOf(std::string_view start) {
    if (start.size() < matHeaderBytes || holds(start.substr(0, 4), std::string_view("\0", 1)))
        return 0;
    const std::string_view order = start.substr(126, 2);
    const int version = loadNumber<std::uint16_t>(start.data() + 124, order == "MI");
    return (order == "IM" || order == "MI") && (version == 0x100 || version == 0x200) ? version : 0;
}

} // namespace

bool looksLikeMatlab(std::string_view start) {
    return matVersionOf(start) != 0 || start.starts_with("MATLAB 5.0") ||
           start.starts_with("MATLAB 7.3") || mat4VariableBytes(start);
}

bool isMatlabHdf5(std::string_view start) {
    return matVersionOf(start) == 0x200;
}

void checkMatlabLayout(const Path& path) {
    BinaryFile file(path);
    if (const std::string start = readBytes(path, matHeaderBytes);
        matVersionOf(start) == 0 && !start.starts_with("MATLAB")) {
        for (std::size_t offset = 0; offset < file.size();) {
            const auto bytes = mat4VariableBytes(file.read(offset, mat4HeaderBytes));
            if (!bytes)
                refuseMatlab("a variable has no header");
            file.require(static_cast<double>(offset) + *bytes);
            offset += static_cast<std::size_t>(*bytes);
        }
        return;
    }
    const std::string_view header = file.read(0, matHeaderBytes);
    const bool bigEndian = header.ends_with("MI");
    double budgetBytes = mostExpandedBytes(static_cast<double>(file.size()));
    for (std::size_t offset = matHeaderBytes; offset < file.size();) {
        const char* tag = file.read(offset, 8).data();
        const bool compressed =
            loadNumber<std::uint32_t>(tag, bigEndian) == MatElements::compressedType;
        const std::string_view element =
            file.read(offset, 8UL + loadNumber<std::uint32_t>(tag + 4, bigEndian));
        MatElements(compressed ? std::string_view(inflated(element.substr(8), budgetBytes))
                               : element,
                    bigEndian)
            .checkNext(0);
        offset += element.size();
    }
}

std::vector<std::string> startsOfMatlabVariables(const Path& path) {
    constexpr std::size_t startBytes = 4096;
    constexpr std::size_t mostVariables = 200;
    const std::string header = readBytes(path, matHeaderBytes);
    const bool bigEndian = header.ends_with("MI");
    BinaryFile file(path);
    std::vector<std::string> starts;
    for (std::size_t offset = matHeaderBytes; matVersionOf(header) == 0x100 &&
                                              offset + 8 < file.size() &&
                                              starts.size() < mostVariables;) {
        const std::string_view element =
            file.read(offset, std::min(startBytes, file.size() - offset));
        std::string& start = starts.emplace_back(element);
        if (loadNumber<std::uint32_t>(element.data(), bigEndian) == MatElements::compressedType) {
            start.assign(startBytes, '\0');
            uLongf size = startBytes; // It fails for lack of room, having filled what there is.
            uncompress(reinterpret_cast<Bytef*>(start.data()), &size,
                       reinterpret_cast<const Bytef*>(element.data() + 8), element.size() - 8);
        }
        offset += 8UL + loadNumber<std::uint32_t>(element.data() + 4, bigEndian);
    }
    return starts;
}

} // namespace atrialab
