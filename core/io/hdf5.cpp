#include "io/hdf5.h"

#include <H5Cpp.h>

#include <cstring>
#include <mutex>

namespace atrialab {
namespace {

template <typename Scalar>
const H5::PredType& nativeType() {
    if constexpr (std::is_same_v<Scalar, float>)
        return H5::PredType::NATIVE_FLOAT;
    else if constexpr (std::is_same_v<Scalar, double>)
        return H5::PredType::NATIVE_DOUBLE;
    else
        return H5::PredType::NATIVE_INT;
}

H5::StrType utf8Type() {
    H5::StrType type(H5::PredType::C_S1, H5T_VARIABLE);
    type.setCset(H5T_CSET_UTF8);
    return type;
}

H5::Attribute freshAttribute(const H5::Group& group, const std::string& name,
                             const H5::DataType& type) {
    if (group.attrExists(name))
        group.removeAttr(name);
    return group.createAttribute(name, type, H5::DataSpace());
}

H5::Attribute singleAttribute(const H5::Group& group, const std::string& name) {
    if (!group.attrExists(name))
        throw Error("{} lacks the attribute '{}'", group.getObjName(), name);
    H5::Attribute attribute = group.openAttribute(name);
    if (attribute.getSpace().getSimpleExtentNpoints() != 1)
        throw Error("the attribute '{}' of {} is not one value", name, group.getObjName());
    return attribute;
}

/// A dataset of at most two dimensions. `columns`, unless negative, is required.
struct Matrix {
    Matrix(const H5::Group& group, const std::string& name, Index columns) {
        if (!group.nameExists(name))
            throw Error("{} lacks the dataset '{}'", group.getObjName(), name);
        dataset = group.openDataSet(name);
        const int rank = dataset.getSpace().getSimpleExtentDims(shape.data());
        if (rank > 2 || (columns >= 0 && static_cast<Index>(shape[1]) != columns))
            throw Error("{} has the wrong shape", dataset.getObjName());
    }

    H5::DataSet dataset;
    std::array<hsize_t, H5S_MAX_RANK> shape{1, 1};
};

/// Without time stamps, equal results are equal files.
H5::DSetCreatPropList timelessDataset() {
    H5::DSetCreatPropList properties;
    H5Pset_obj_track_times(properties.getId(), false);
    return properties;
}

void withFile(const Path& path, unsigned mode, const Hdf5Work& work) {
    static std::recursive_mutex library; // Its C++ interface is not thread-safe.
    const std::scoped_lock turn(library);
    H5::Exception::dontPrint();
    // Files are only ever replaced whole, so HDF5's own locks would just shut readers out.
    const H5::FileAccPropList access;
    H5Pset_file_locking(access.getId(), false, true);
    H5::H5File file(path.string(), mode, H5::FileCreatPropList::DEFAULT, access);
    work(Hdf5Group(std::make_shared<H5::Group>(file.openGroup("/"))));
    if (mode != H5F_ACC_RDONLY)
        file.flush(H5F_SCOPE_GLOBAL);
    file.close();
}

void writeHdf5(const Path& path, unsigned mode, const Hdf5Work& work) {
    writeAtomically(path, [&](const Path& partial) {
        try {
            if (mode == H5F_ACC_RDWR) {
                copy_file(path, partial, std::filesystem::copy_options::overwrite_existing);
            }
            errno = 0;
            concerning(path, [&] { withFile(partial, mode, work); });
        } catch (const std::filesystem::filesystem_error& failure) {
            throw Error("{}: cannot be written: {}", path.string(), failure.code().message());
        } catch (const H5::Exception& failure) {
            throw Error("{}: cannot be written: {}", path.string(),
                        errno != 0 ? std::strerror(errno) : failure.getDetailMsg());
        }
    });
}

} // namespace

bool Hdf5Group::has(const std::string& name) const {
    return group_->nameExists(name);
}

Hdf5Group Hdf5Group::child(const std::string& name) const {
    if (!has(name))
        throw Error("{} lacks the group '{}'", group_->getObjName(), name);
    return Hdf5Group(std::make_shared<H5::Group>(group_->openGroup(name)));
}

std::vector<std::string> Hdf5Group::childNames() const {
    std::vector<std::string> names;
    for (hsize_t index = 0; index < group_->getNumObjs(); ++index)
        names.push_back(group_->getObjnameByIdx(index));
    return names;
}

Hdf5Group Hdf5Group::addChild(const std::string& name) const {
    return Hdf5Group(std::make_shared<H5::Group>(group_->createGroup(name)));
}

void Hdf5Group::remove(const std::string& name) const {
    if (has(name))
        group_->unlink(name);
}

bool Hdf5Group::hasAttribute(const std::string& name) const {
    return group_->attrExists(name);
}

std::vector<std::string> Hdf5Group::attributeNames() const {
    std::vector<std::string> names(group_->getNumAttrs());
    for (unsigned index = 0; index < names.size(); ++index)
        names[index] = group_->openAttribute(index).getName();
    return names;
}

std::string Hdf5Group::text(const std::string& attribute) const {
    const H5::Attribute stored = singleAttribute(*group_, attribute);
    if (stored.getTypeClass() != H5T_STRING)
        throw Error("the attribute '{}' of {} is not text", attribute, group_->getObjName());
    std::string value;
    stored.read(stored.getStrType(), value);
    return value;
}

double Hdf5Group::number(const std::string& attribute) const {
    double value = 0;
    singleAttribute(*group_, attribute).read(nativeType<double>(), &value);
    return value;
}

void Hdf5Group::set(const std::string& attribute, const std::string& text) const {
    freshAttribute(*group_, attribute, utf8Type()).write(utf8Type(), text);
}

void Hdf5Group::set(const std::string& attribute, double number) const {
    freshAttribute(*group_, attribute, nativeType<double>()).write(nativeType<double>(), &number);
}

void Hdf5Group::set(const std::string& attribute, int number) const {
    freshAttribute(*group_, attribute, nativeType<int>()).write(nativeType<int>(), &number);
}

template <typename Scalar>
RowMatrix<Scalar> Hdf5Group::array(const std::string& name, Index columns) const {
    const auto [dataset, shape] = Matrix(*group_, name, columns);
    RowMatrix<Scalar> values(shape[0], shape[1]);
    if (values.size() > 0)
        dataset.read(values.data(), nativeType<Scalar>());
    return values;
}

Index Hdf5Group::rowCount(const std::string& name) const {
    return static_cast<Index>(Matrix(*group_, name, -1).shape[0]);
}

Frames Hdf5Group::rows(const std::string& name, Span rows, Index columns) const {
    const auto [dataset, shape] = Matrix(*group_, name, columns);
    Frames values(rows.size(), columns);
    if (values.size() == 0)
        return values;
    const std::array<hsize_t, 2> start{static_cast<hsize_t>(rows.first), 0};
    const std::array<hsize_t, 2> count{static_cast<hsize_t>(rows.size()), shape[1]};
    const H5::DataSpace stored = dataset.getSpace();
    stored.selectHyperslab(H5S_SELECT_SET, count.data(), start.data());
    dataset.read(values.data(), nativeType<float>(), H5::DataSpace(2, count.data()), stored);
    return values;
}

template <typename Scalar>
void Hdf5Group::setArray(const std::string& name, const RowMatrix<Scalar>& values) const {
    remove(name);
    const std::array shape{static_cast<hsize_t>(values.rows()),
                           static_cast<hsize_t>(values.cols())};
    const H5::DataSet dataset = group_->createDataSet(
        name, nativeType<Scalar>(), H5::DataSpace(2, shape.data()), timelessDataset());
    if (values.size() > 0)
        dataset.write(values.data(), nativeType<Scalar>());
}

template RowMatrix<float> Hdf5Group::array(const std::string&, Index) const;
template RowMatrix<double> Hdf5Group::array(const std::string&, Index) const;
template RowMatrix<int> Hdf5Group::array(const std::string&, Index) const;
template void Hdf5Group::setArray(const std::string&, const RowMatrix<float>&) const;
template void Hdf5Group::setArray(const std::string&, const RowMatrix<double>&) const;
template void Hdf5Group::setArray(const std::string&, const RowMatrix<int>&) const;

std::vector<std::string> Hdf5Group::texts(const std::string& name) const {
    const H5::DataSet dataset = group_->openDataSet(name);
    std::vector<char*> stored(dataset.getSpace().getSimpleExtentNpoints());
    if (stored.empty())
        return {};
    dataset.read(stored.data(), utf8Type());
    std::vector<std::string> values;
    values.reserve(stored.size());
    for (const char* value : stored)
        values.emplace_back(value != nullptr ? value : "");
    H5::DataSet::vlenReclaim(stored.data(), utf8Type(), dataset.getSpace());
    return values;
}

void Hdf5Group::setTexts(const std::string& name, const std::vector<std::string>& texts) const {
    remove(name);
    std::vector<const char*> pointers;
    pointers.reserve(texts.size());
    for (const std::string& value : texts)
        pointers.push_back(value.c_str());
    const hsize_t count = texts.size();
    const H5::DataSet dataset =
        group_->createDataSet(name, utf8Type(), H5::DataSpace(1, &count), timelessDataset());
    if (count > 0)
        dataset.write(pointers.data(), utf8Type());
}

std::string Hdf5Group::document(const std::string& name) const {
    const H5::DataSet dataset = group_->openDataSet(name);
    if (dataset.getTypeClass() != H5T_STRING || dataset.getSpace().getSimpleExtentNpoints() != 1)
        throw Error("{} is not one text", dataset.getObjName());
    std::string text;
    dataset.read(text, dataset.getStrType());
    return text;
}

void Hdf5Group::setDocument(const std::string& name, const std::string& text) const {
    remove(name);
    H5::StrType type(H5::PredType::C_S1, text.size() + 1);
    type.setCset(H5T_CSET_UTF8);
    group_->createDataSet(name, type, H5::DataSpace(), timelessDataset()).write(text.c_str(), type);
}

bool isHdf5(const Path& path) {
    return readBytes(path, 8) == "\x89HDF\r\n\x1a\n";
}

void readHdf5(const Path& path, const Hdf5Work& read) {
    if (!isHdf5(path))
        throw Error("{}: this is not an HDF5 file", path.string());
    try {
        concerning(path, [&] { withFile(path, H5F_ACC_RDONLY, read); });
    } catch (const H5::Exception& failure) {
        throw Error("{}: the file is damaged or cut off ({}); restore it from a copy",
                    path.string(), failure.getDetailMsg());
    }
}

void createHdf5(const Path& path, const Hdf5Work& write) {
    writeHdf5(path, H5F_ACC_TRUNC, write);
}

void changeHdf5(const Path& path, const Hdf5Work& change) {
    writeHdf5(path, H5F_ACC_RDWR, change);
}

} // namespace atrialab
