#include "io/signals/matlab_hdf5.h"

#include "io/limits.h"
#include "io/signals/variables.h"
#include "io/text/encoding.h"

#include <H5Cpp.h>

#include <set>

namespace atrialab {
namespace {

H5::H5File openMatlabHdf5(const Path& path) {
    H5::Exception::dontPrint();
    const H5::FileAccPropList access; // Network drives often refuse locks.
    H5Pset_file_locking(access.getId(), false, true);
    return {path, H5F_ACC_RDONLY, H5::FileCreatPropList::DEFAULT, access};
}

std::string matlabClassOf(const H5::H5Object& object) {
    std::string name;
    if (object.attrExists("MATLAB_class"))
        if (const H5::Attribute attribute = object.openAttribute("MATLAB_class");
            attribute.getSpace().getSimpleExtentNpoints() == 1)
            attribute.read(attribute.getStrType(), name);
    return name;
}

template <typename Element>
std::vector<Element> elementsOf(const H5::DataSet& dataset, const H5::PredType& type) {
    std::vector<Element> elements(dataset.getSpace().getSimpleExtentNpoints());
    dataset.read(elements.data(), type);
    return elements;
}

/// Holds the values only from the first that is asked for to the last.
auto loaderOfDataset(const H5::DataSet& dataset) {
    return [dataset, held = std::make_shared<std::vector<double>>()](Index first,
                                                                     std::span<double> values) {
        if (held->empty())
            *held = elementsOf<double>(dataset, H5::PredType::NATIVE_DOUBLE);
        std::copy_n(held->begin() + first, values.size(), values.begin());
        if (first + std::ssize(values) == std::ssize(*held))
            *held = std::vector<double>();
    };
}

class MatlabTree {
public:
    explicit MatlabTree(double mostValues) : valuesLeft_(mostValues) {}

    Variables variables;

    void addFields(const H5::Group& group, const std::string& prefix, int depth) {
        for (hsize_t index = 0, count = group.getNumObjs(); index < count; ++index) {
            const std::string field = group.getObjnameByIdx(index);
            // Other links may lead to other files, and "#refs#" holds the cells' contents.
            if (field.starts_with('#') || group.getLinkInfo(field).type != H5L_TYPE_HARD)
                continue;
            if (group.childObjType(field) == H5O_TYPE_GROUP)
                add(group.openGroup(field), prefix + field, depth);
            else
                add(group.openDataSet(field), prefix + field, depth);
        }
    }

private:
    void spend(double values, const std::string& name, int depth) {
        constexpr double valuesPerVariable = 2000; // References may repeat one without end.
        if (depth > limits::nesting)
            throw Error("structures are nested deeper than the limit of {}", limits::nesting);
        if (!((valuesLeft_ -= values + valuesPerVariable) >= 0))
            throw Error("'{}' announces more values than a file of this size can hold", name);
    }

    void add(const H5::Group& group, const std::string& name, int depth) {
        spend(0, name, depth);
        if (group.attrExists("MATLAB_sparse"))
            variables.addComplexOrSparse(name);
        else if (matlabClassOf(group) == "struct")
            addFields(group, name + ".", depth + 1);
    }

    void add(const H5::DataSet& dataset, const std::string& name, int depth) {
        static const std::set<std::string> numeric{"double", "single", "int8",   "uint8", "int16",
                                                   "uint16", "int32",  "uint32", "int64", "uint64"};
        std::vector<hsize_t> sides(dataset.getSpace().getSimpleExtentNdims());
        dataset.getSpace().getSimpleExtentDims(sides.data());
        std::ranges::reverse(sides);
        double count = sides.empty() ? 0 : 1;
        for (const hsize_t side : sides)
            count *= static_cast<double>(side);
        const H5::DSetCreatPropList storage = dataset.getCreatePlist();
        const bool elsewhere = storage.getExternalCount() > 0 || storage.getLayout() == H5D_VIRTUAL;
        const bool ofReferences = dataset.getTypeClass() == H5T_REFERENCE;
        spend(ofReferences ? 100 * count : count, name, depth);
        if (count == 0 || elsewhere || dataset.attrExists("MATLAB_empty"))
            return;
        const std::string kind = matlabClassOf(dataset);
        if (ofReferences)
            addCells(dataset, name, depth + 1);
        else if (kind == "char")
            variables.texts[name] = textsOf(dataset, sides[0]);
        else if (dataset.getTypeClass() == H5T_COMPOUND)
            variables.addComplexOrSparse(name);
        else if (numeric.contains(kind) || kind == "logical")
            variables.addArray(
                {.name = name, .logical = kind == "logical", .load = loaderOfDataset(dataset)},
                {sides.begin(), sides.end()});
    }

    /// Also a field of each element of a structure.
    void addCells(const H5::DataSet& cells, const std::string& name, int depth) {
        int number = 0;
        for (const hobj_ref_t& cell : elementsOf<hobj_ref_t>(cells, H5::PredType::STD_REF_OBJ)) {
            const std::string cellName = fmt::format("{}{{{}}}", name, ++number);
            if (cells.getRefObjType(const_cast<hobj_ref_t*>(&cell)) == H5O_TYPE_GROUP)
                add(H5::Group(cells, &cell), cellName, depth);
            else
                add(H5::DataSet(cells, &cell), cellName, depth);
            if (const auto text = variables.texts.extract(cellName);
                text && text.mapped().size() == 1)
                variables.texts[name].push_back(text.mapped()[0]);
        }
    }

    static std::vector<std::string> textsOf(const H5::DataSet& dataset, std::size_t rows) {
        const auto codes = elementsOf<std::uint32_t>(dataset, H5::PredType::NATIVE_UINT32);
        std::string text;
        appendAsUtf8(text, {reinterpret_cast<const char*>(codes.data()), 4 * codes.size()},
                     "UTF-32LE");
        return rowsOfCharacters(text, rows);
    }

    double valuesLeft_;
};

} // namespace

Study useMatlabHdf5(const Path& path, const VariableUse& use) {
    try {
        const H5::H5File file = openMatlabHdf5(path);
        MatlabTree tree(
            std::min(mostExpandedBytes(static_cast<double>(std::filesystem::file_size(path))),
                     limits::samples));
        tree.addFields(file.openGroup("/"), "", 0);
        return use(tree.variables);
    } catch (const H5::Exception& failure) {
        throw Error("the file is damaged or cut off ({}); copy or save it again",
                    failure.getDetailMsg());
    }
}

bool matlabHdf5Has(const Path& path, const std::string& field) {
    try {
        const H5::H5File file = openMatlabHdf5(path);
        const std::string variable = field.substr(0, field.find('/'));
        // Other links may lead to other files.
        return file.nameExists(variable) && file.getLinkInfo(variable).type == H5L_TYPE_HARD &&
               file.nameExists(field);
    } catch (const H5::Exception&) { // Reading it names the damage.
        return false;
    }
}

} // namespace atrialab
