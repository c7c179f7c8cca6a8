#include "io/signals/matlab.h"

#include "io/channel_names.h"
#include "io/limits.h"
#include "io/signals/matlab_hdf5.h"
#include "io/signals/matlab_layout.h"
#include "io/signals/variables.h"
#include "io/tables/table.h"
#include "io/text/encoding.h"

#include <matio.h>

namespace atrialab {
namespace {

using MatVariable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

std::optional<NumberType> numberTypeOf(const matvar_t& variable) {
    static const std::map<matio_classes, NumberType> types{
        {MAT_C_DOUBLE, {'f', 8}}, {MAT_C_SINGLE, {'f', 4}}, {MAT_C_INT8, {'i', 1}},
        {MAT_C_UINT8, {'u', 1}},  {MAT_C_INT16, {'i', 2}},  {MAT_C_UINT16, {'u', 2}},
        {MAT_C_INT32, {'i', 4}},  {MAT_C_UINT32, {'u', 4}}, {MAT_C_INT64, {'i', 8}},
        {MAT_C_UINT64, {'u', 8}}};
    const auto found = types.find(variable.class_type);
    return found == types.end() || variable.isComplex != 0 ? std::nullopt
                                                           : std::optional(found->second);
}

double elementCount(const matvar_t& variable) {
    if (variable.rank <= 0 || variable.dims == nullptr)
        return 0;
    double count = 1;
    for (int side = 0; count > 0 && side < variable.rank; ++side)
        count *= static_cast<double>(variable.dims[side]);
    return count;
}

/// The cells of a cell array, or the fields of each element of a structure.
std::span<matvar_t*> membersOf(const matvar_t& variable) {
    const bool container = variable.class_type == MAT_C_CELL || variable.class_type == MAT_C_STRUCT;
    if (!container || variable.data == nullptr)
        return {};
    return {static_cast<matvar_t**>(variable.data), variable.nbytes / sizeof(void*)};
}

double announcedValues(const matvar_t& variable) {
    double count = variable.class_type == MAT_C_SPARSE ? 0 : elementCount(variable);
    for (const matvar_t* member : membersOf(variable))
        count += member != nullptr ? announcedValues(*member) : 0;
    return count;
}

/// The rows of a matrix of characters.
std::vector<std::string> matlabTexts(const matvar_t& variable) {
    if (variable.class_type != MAT_C_CHAR || variable.data == nullptr ||
        elementCount(variable) == 0)
        return {};
    const std::string_view bytes(static_cast<const char*>(variable.data), variable.nbytes);
    std::string text;
    if (Mat_SizeOf(variable.data_type) == 2)
        appendAsUtf8(text, bytes, "UTF-16LE");
    else
        text = decodedText(bytes);
    return rowsOfCharacters(text, variable.dims[0]);
}

void addMatlabVariable(Variables& variables, matvar_t& variable, const std::string& name) {
    const auto members = membersOf(variable);
    if (const auto type = numberTypeOf(variable); type && variable.data != nullptr) {
        if (elementCount(variable) * static_cast<double>(type->bytes) >
            static_cast<double>(variable.nbytes))
            throw Error("the variable '{}' is damaged", name);
        const auto load = [type, bytes = static_cast<const char*>(variable.data)](
                              Index first, std::span<double> values) {
            loadNumbers(*type, bytes + first * type->bytes, values);
        };
        variables.addArray({.name = name, .load = load},
                           {variable.dims, variable.dims + variable.rank});
    } else if (variable.class_type == MAT_C_CHAR) {
        variables.texts[name] = matlabTexts(variable);
    } else if (variable.class_type == MAT_C_CELL) {
        for (std::size_t index = 0; index < members.size(); ++index) {
            if (members[index] == nullptr)
                continue;
            if (const auto texts = matlabTexts(*members[index]); texts.size() == 1)
                variables.texts[name].push_back(texts[0]);
            else
                addMatlabVariable(variables, *members[index],
                                  fmt::format("{}{{{}}}", name, index + 1));
        }
    } else if (const std::size_t fields = Mat_VarGetNumberOfFields(&variable); fields > 0) {
        for (std::size_t index = 0; index < members.size(); ++index)
            if (const char* field = Mat_VarGetStructFieldnames(&variable)[index % fields];
                members[index] != nullptr && field != nullptr)
                addMatlabVariable(variables, *members[index],
                                  fmt::format("{}{}.{}", name,
                                              members.size() > fields
                                                  ? fmt::format("({})", index / fields + 1)
                                                  : "",
                                              field));
    } else if (variable.isComplex != 0 || variable.class_type == MAT_C_SPARSE) {
        variables.addComplexOrSparse(name);
    }
}

std::vector<MatVariable> readMatVariables(const Path& path) {
    checkMatlabLayout(path);
    Mat_LogInitFunc("", [](int /*level*/, auto* /*message*/) {}); // Its failures are returned too.
    const std::unique_ptr<mat_t, int (*)(mat_t*)> file(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                                       Mat_Close);
    if (!file)
        throw Error("the file is damaged or cut off; copy or save it again");
    std::vector<MatVariable> variables;
    double budget = std::min(
        mostExpandedBytes(static_cast<double>(std::filesystem::file_size(path))), limits::samples);
    while (MatVariable variable{Mat_VarReadNextInfo(file.get()), Mat_VarFree}) {
        if (variable->name == nullptr || *variable->name == '\0' ||
            variable->class_type > MAT_C_UINT64 || variable->class_type == MAT_C_OBJECT ||
            variable->class_type == MAT_C_EMPTY)
            continue;
        if (!((budget -= announcedValues(*variable)) >= 0))
            throw Error("'{}' announces more values than a file of this size can hold",
                        variable->name);
        if (variable->class_type != MAT_C_SPARSE &&
            Mat_VarReadDataAll(file.get(), variable.get()) != 0)
            throw Error("the variable '{}' is damaged or of a kind that cannot be read; save the "
                        "signals as a "
                        "plain matrix",
                        variable->name);
        variables.push_back(std::move(variable));
    }
    return variables;
}

Variables variablesAmong(const std::vector<MatVariable>& stored) {
    Variables variables;
    for (const MatVariable& variable : stored)
        addMatlabVariable(variables, *variable, variable->name);
    return variables;
}

/// PhysioNet marks a missing sample by the lowest value of the stored type.
float invalidValueIn(const std::vector<MatVariable>& stored, const Path& path) {
    // The library gives all numbers of version 4 as doubles, so there only the first word tells.
    const auto firstWord = loadNumber<std::uint32_t>(readBytes(path, 4).data());
    constexpr std::uint32_t uint8InVersion4 = 50;
    constexpr std::uint32_t int32InVersion4 = 20;
    for (const MatVariable& variable : stored) {
        if (std::string_view(variable->name) != "val")
            continue;
        if (variable->data_type == MAT_T_UINT8 || firstWord == uint8InVersion4)
            return 0;
        if (variable->data_type == MAT_T_INT32 || firstWord == int32InVersion4)
            return -0x1p31F;
    }
    return -32768;
}

/// PhysioNet's "val" holds a row of raw samples for each signal.
void calibrateFromInfo(Recording& recording, const Path& path, float invalid) {
    Table table(
        path,
        [](const Table::Row& row, const auto& /*below*/) {
            return row.size() == 5 && row[0] == "Row";
        },
        "Row, Signal, Gain, Base and Units");
    for (const Table::Row& row : table.rowsAboveHeader())
        if (const double rateHz = leadingNumber(splitAt(row[0], ':').second).value_or(0);
            row[0].starts_with("Sampling frequency") && rateHz > 0)
            recording.timeline.rateHz = rateHz;
    for (Channel& channel : recording.channels) {
        if (!table.next() || table.number(2) == 0)
            throw table.error("a signal's gain is missing");
        channel.type = signalTypeNamed(channel.name = table.text(1));
        channel.unit = table.text(4);
        const Eigen::ArrayXf physical =
            ((channel.samples.cast<double>().array() - table.number(3)) / table.number(2))
                .cast<float>();
        channel.samples = (channel.samples.array() == invalid).select(notMeasured, physical);
    }
    makeNamesDistinct(recording);
}

} // namespace

Study readMatlab(const Path& path, const ReadOptions& options) {
    if (isMatlabHdf5(readBytes(path, 128)))
        return useMatlabVariables(
            path, [&](const Variables& variables) { return signalsAmong(variables, options); });
    const std::vector<MatVariable> stored = readMatVariables(path);
    const Variables variables = variablesAmong(stored);
    const Path info = Path(path).replace_extension("info");
    if (!std::filesystem::is_regular_file(info) || !holds(readText(info, 4096), "val has"))
        return signalsAmong(variables, options);
    Study study = signalsAmong(variables, {.variable = "val", .channelsIn = ChannelsIn::Rows});
    calibrateFromInfo(study.recordings.front(), info, invalidValueIn(stored, path));
    return study;
}

Study useMatlabVariables(const Path& path, const VariableUse& use) {
    if (isMatlabHdf5(readBytes(path, 128)))
        return useMatlabHdf5(path, use);
    const std::vector<MatVariable> stored = readMatVariables(path);
    return use(variablesAmong(stored));
}

} // namespace atrialab
