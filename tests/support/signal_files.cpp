#include "support/signal_files.h"

#include <QByteArray>
#include <zlib.h>

namespace atrialab {
namespace {

std::string words32(const std::vector<std::size_t>& values) {
    return bytesOf(std::vector<std::uint32_t>(values.begin(), values.end()));
}

std::string words16(const std::vector<std::size_t>& values) {
    return bytesOf(std::vector<std::uint16_t>(values.begin(), values.end()));
}

std::string zlibStream(const std::string& bytes) {
    return qCompress(QByteArray::fromStdString(bytes)).mid(4).toStdString();
}

std::string matElement(std::size_t type, const std::string& data) {
    return words32({type, data.size()}) + data + std::string((8 - data.size() % 8) % 8, '\0');
}

std::string matArray(std::size_t kind, std::size_t rows, std::size_t columns,
                     const std::string& name, const std::string& body) {
    return matElement(14, matElement(6, words32({kind, 0})) +
                              matElement(5, words32({rows, columns})) + matElement(1, name) + body);
}

} // namespace

std::string numpyFile(const std::string& type, const std::string& shape, const std::string& data,
                      bool fortranOrder) {
    const std::string header = fmt::format(
        "{:117}\n", fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}), }}", type,
                                fortranOrder ? "True" : "False", shape));
    return "\x93NUMPY" + words16({1, header.size()}) + header + data;
}

std::string matlabMatrix(const std::string& name, const Eigen::MatrixXd& values) {
    return matArray(
        6, values.rows(), values.cols(), name,
        matElement(9, bytesOf(std::vector(values.data(), values.data() + values.size()))));
}

std::string matlabText(const std::string& name, const std::string& text) {
    return matArray(4, 1, text.size(), name, matElement(4, words16({text.begin(), text.end()})));
}

std::string matlabCell(const std::string& name, const std::vector<std::string>& cells) {
    return matArray(1, 1, cells.size(), name, fmt::to_string(fmt::join(cells, "")));
}

std::string matlabStructure(const std::string& name,
                            const std::map<std::string, std::string>& fields) {
    std::string names;
    std::string values;
    for (const auto& [field, value] : fields) {
        names += field + std::string(32 - field.size(), '\0');
        values += value;
    }
    return matArray(2, 1, 1, name, words16({5, 4, 32, 0}) + matElement(1, names) + values);
}

std::string matlabCompressed(const std::string& variable) {
    const std::string packed = zlibStream(variable);
    return words32({15, packed.size()}) + packed;
}

std::string matlabFile(const std::string& variables) {
    return fmt::format("{:124}", "MATLAB 5.0 MAT-file") + words16({0x100}) + "IM" + variables;
}

std::string edfFile() {
    std::string file = fmt::format("{:8}{:80}{:80}02.03.0414.30.00{:8}{:44}{:8}{:8}{:4}", "0",
                                   "MCH-0234567 F 02-MAY-1951 Jane_Doe",
                                   "Startdate 02-MAR-2004 X X X", "1024", "EDF+D", "2", "1", "3");
    const std::vector<std::pair<int, std::array<const char*, 3>>> fields{
        {16, {"II", "Resp", "EDF Annotations"}},
        {80, {"", "", ""}},
        {8, {"mV", "V", ""}},
        {8, {"-100", "0", "-1"}},
        {8, {"100", "100", "1"}},
        {8, {"-1000", "0", "-32768"}},
        {8, {"1000", "10", "32767"}},
        {80, {"", "", ""}},
        {8, {"4", "2", "30"}},
        {32, {"", "", ""}}};
    for (const auto& [width, texts] : fields)
        for (const char* text : texts)
            file += fmt::format("{:{}}", text, width);
    const auto padded = [](std::string lists) {
        std::ranges::replace(lists, '|', '\0');
        lists.resize(60);
        return lists;
    };
    return file + words16({10, 20, 30, 40, 1, 2}) +
           padded("+0.5\24\24|+1.25\0252\24Mrs DOE does well\24|") +
           words16({50, 60, 70, 80, 3, 4}) + padded("+3.5\24\24|");
}

std::string zipFile(const std::map<std::string, std::string>& members) {
    std::string file;
    std::string directory;
    for (const auto& [name, bytes] : members) {
        const std::string stream = zlibStream(bytes);
        const std::string packed = stream.substr(2, stream.size() - 6);
        const std::string shared =
            words16({20, 0x800, 8, 0, 0x21}) +
            words32({crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()),
                     packed.size(), bytes.size()}) +
            words16({name.size(), 0});
        directory += fmt::format("PK\1\2{}{}{}{}{}", words16({20}), shared, words16({0, 0, 0}),
                                 words32({0, file.size()}), name);
        file += fmt::format("PK\3\4{}{}{}", shared, name, packed);
    }
    return file + directory + "PK\5\6" + words16({0, 0, members.size(), members.size()}) +
           words32({directory.size(), file.size()}) + words16({0});
}

std::string zipOfFolder(const Path& folder) {
    std::map<std::string, std::string> members;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder))
        if (entry.is_regular_file())
            members[entry.path().lexically_relative(folder.parent_path())] =
                readBytes(entry.path());
    return zipFile(members);
}

} // namespace atrialab
