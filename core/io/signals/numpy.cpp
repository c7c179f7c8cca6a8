#include "io/signals/numpy.h"

#include "io/signals/variables.h"
#include "io/text/encoding.h"
#include "io/text/text_stream.h"

#include <regex>

namespace atrialab {
namespace {

struct NumpyHeader {
    std::optional<NumberType> type; ///< None for records.
    bool fortranOrder = false;
    std::vector<Index> shape;
    double count = 1;
    std::size_t dataOffset = 0;
};

/// A Python dictionary such as {'descr': '<f8', 'fortran_order': False, 'shape': (59, 370), }.
NumpyHeader readNumpyHeader(BinaryFile& file) {
    const bool longLength = file.read(numpyMagic.size(), 1)[0] > 1;
    const std::size_t length = longLength ? loadNumber<std::uint32_t>(file.read(8, 4).data())
                                          : loadNumber<std::uint16_t>(file.read(8, 2).data());
    const std::size_t first = longLength ? 12 : 10;
    const std::string text(file.read(first, length).substr(0, 2000));
    static const std::regex type(R"(descr['"]: *['"]([<>|=])(\w)(\d{0,6})['"])");
    static const std::regex order(R"(fortran_order['"]: *(True|False))");
    static const std::regex shape(R"(shape['"]: *\(([\dL, ]*)\))");
    NumpyHeader header{.dataOffset = first + length};
    std::smatch parts;
    if (std::regex_search(text, parts, type))
        header.type = {parts.str(2)[0], std::stoul("0" + parts.str(3)), parts[1] == ">"};
    if (!std::regex_search(text, parts, order))
        throw Error("the array's header is damaged");
    header.fortranOrder = parts[1] == "True";
    if (!std::regex_search(text, parts, shape))
        throw Error("the array's header has no shape");
    const std::string sides = parts[1];
    for (std::string_view side, rest = sides; !rest.empty();) {
        std::tie(side, rest) = splitAt(rest, ',');
        const double size = std::min(leadingNumber(side).value_or(0), 1e15);
        header.shape.push_back(static_cast<Index>(size));
        header.count *= size;
    }
    return header;
}

std::vector<std::string> numpyTexts(BinaryFile& file, const NumpyHeader& header) {
    const bool unicode = header.type->kind == 'U';
    const std::size_t width = header.type->bytes * (unicode ? 4 : 1);
    file.require(static_cast<double>(header.dataOffset) +
                 header.count * static_cast<double>(width));
    std::vector<std::string> texts(width > 0 ? static_cast<std::size_t>(header.count) : 0);
    for (std::size_t index = 0; index < texts.size(); ++index) {
        const std::string_view bytes = file.read(header.dataOffset + index * width, width);
        std::string& text = texts[index];
        appendAsUtf8(text, bytes,
                     !unicode ? westernCodePage
                              : (header.type->bigEndian ? "UTF-32BE" : "UTF-32LE"));
        text.resize(std::min(text.find('\0'), text.size()));
    }
    return texts;
}

void addNumpyFile(Variables& variables, const Path& path, const std::string& name) {
    BinaryFile file(path);
    const NumpyHeader header = withFileContext(path, [&] { return readNumpyHeader(file); });
    if (header.type && (header.type->kind == 'U' || header.type->kind == 'S')) {
        variables.texts[name] = numpyTexts(file, header);
    } else if (header.type && header.type->isKnown()) {
        file.require(static_cast<double>(header.dataOffset) +
                     header.count * static_cast<double>(header.type->bytes));
        const auto load = [path, type = *header.type,
                           offset = header.dataOffset](Index first, std::span<double> values) {
            loadNumbers(type,
                        BinaryFile(path)
                            .read(offset + first * type.bytes, values.size() * type.bytes)
                            .data(),
                        values);
        };
        variables.addArray({.name = name, .rowMajor = !header.fortranOrder, .load = load},
                           header.shape);
    } else {
        variables.unusable.push_back(fmt::format(
            "'{}' holds objects, records or complex numbers; save it as an array of real numbers.",
            name));
    }
}

} // namespace

Study readNumpy(const Path& path, const ReadOptions& options) {
    Variables variables;
    if (!std::filesystem::is_directory(path)) {
        ReadOptions forOnlyArray = options;
        forOnlyArray.variable.clear();
        addNumpyFile(variables, path, defaultRecordingName);
        return signalsAmong(variables, forOnlyArray);
    }
    std::vector<Path> files(std::filesystem::directory_iterator(path), {});
    std::ranges::sort(files);
    for (const Path& file : files)
        addNumpyFile(variables, file, file.stem().string());
    return signalsAmong(variables, options);
}

} // namespace atrialab
