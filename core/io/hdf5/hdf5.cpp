#include "io/hdf5/hdf5.h"

#include "base/fingerprint.h"
#include "io/hdf5/drivers.h"

#include <H5Cpp.h>

#include <cstring>
#include <mutex>

namespace atrialab {
namespace {

#if H5_VERSION_GE(1, 12, 0)
using ObjectInfo = H5O_info1_t;
#else
using ObjectInfo = H5O_info_t;
#endif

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
template <typename Properties>
Properties timeless(const Properties& properties) {
    H5Pset_obj_track_times(properties.getId(), false);
    return properties;
}

/// A small dataset lies in its header, which has a checksum.
constexpr hsize_t mostBytesInHeader = 60'000;

H5::DSetCreatPropList layoutFor(hsize_t bytes) {
    const H5::DSetCreatPropList properties;
    if (bytes > 0 && bytes <= mostBytesInHeader)
        properties.setLayout(H5D_COMPACT);
    return timeless(properties);
}

/// A large array is cut into equal stretches of rows, each with a checksum.
H5::DSetCreatPropList checkedLayoutFor(std::array<hsize_t, 2> shape, hsize_t elementBytes) {
    constexpr hsize_t stretchBytes = 1U << 19U; // Within the library's cache.
    const hsize_t bytes = shape[0] * shape[1] * elementBytes;
    H5::DSetCreatPropList properties = layoutFor(bytes);
    if (bytes > mostBytesInHeader) {
        const hsize_t stretches = 1 + bytes / stretchBytes;
        shape[0] = (shape[0] + stretches - 1) / stretches;
        properties.setChunk(2, shape.data());
        properties.setFletcher32();
    }
    return properties;
}

/// The index of the stretches has no checksum, and one that it has lost would be read as zeros.
void requireStretches(const H5::DataSet& dataset, Span rows) {
    const H5::DSetCreatPropList properties = dataset.getCreatePlist();
    std::array<hsize_t, 2> stretch{};
    if (properties.getLayout() != H5D_CHUNKED || properties.getNfilters() != 1 ||
        H5Pget_filter2(properties.getId(), 0, nullptr, nullptr, nullptr, 0, nullptr, nullptr) !=
            H5Z_FILTER_FLETCHER32 ||
        properties.getChunk(2, stretch.data()) != 2)
        return;
    std::array<hsize_t, 2> start{static_cast<hsize_t>(rows.first) / stretch[0] * stretch[0], 0};
    for (; start[0] < static_cast<hsize_t>(rows.end); start[0] += stretch[0])
        if (hsize_t bytes = 0;
            H5Dget_chunk_storage_size(dataset.getId(), start.data(), &bytes) < 0 || bytes == 0)
            throw H5::DataSetIException("requireStretches",
                                        "a part of " + dataset.getObjName() + " is lost");
}

void withFile(const Path& path, unsigned mode, const Hdf5Work& work) {
    static std::recursive_mutex library; // Its C++ interface is not thread-safe.
    const std::scoped_lock turn(library);
    H5::Exception::dontPrint();
    // Files are only ever replaced whole, so HDF5's own locks would just shut readers out.
    const H5::FileAccPropList access;
    H5Pset_file_locking(access.getId(), false, true);
    access.setDriver(hdf5Driver(), nullptr);
    if (mode != H5F_ACC_RDONLY) {
        // The oldest layout whose headers have checksums.
        access.setLibverBounds(H5F_LIBVER_V18, H5F_LIBVER_LATEST);
    }
    H5::H5File file(path.string(), mode, timeless(H5::FileCreatPropList()), access);
    work(Hdf5Group(std::make_shared<H5::Group>(file.openGroup("/"))));
    if (mode != H5F_ACC_RDONLY)
        file.flush(H5F_SCOPE_GLOBAL);
    file.close();
}

Error damageOf(const Path& path, const H5::Exception& failure) {
    return Error("{}: the file is damaged or cut off ({}); restore it from a copy", path.string(),
                 failure.getDetailMsg());
}

void writeHdf5(const Path& path, unsigned mode, const Hdf5Work& work) {
    const auto refuseIf = [&](int failure) {
        if (failure != 0)
            throw Error("{}: cannot be written: {}", path.string(), std::strerror(failure));
    };
    writeAtomically(path, [&](const Path& partial) {
        // Only `errno` tells a full disk from other causes.
        if (std::error_code failure;
            mode == H5F_ACC_RDWR &&
            !copy_file(path, partial, std::filesystem::copy_options::overwrite_existing, failure))
            refuseIf(errno != 0 ? errno : failure.value());
        takeHdf5WriteFailure();
        try {
            withFileContext(path, [&] { withFile(partial, mode, work); });
        } catch (const H5::Exception& failure) {
            refuseIf(takeHdf5WriteFailure());
            if (mode == H5F_ACC_RDWR)
                throw damageOf(path, failure);
            throw Error("{}: cannot be written: {}", path.string(), failure.getDetailMsg());
        }
        refuseIf(takeHdf5WriteFailure());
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
    names.reserve(group_->getNumObjs());
    for (hsize_t index = 0; index < group_->getNumObjs(); ++index)
        names.push_back(group_->getObjnameByIdx(index));
    return names;
}

Hdf5Group Hdf5Group::addChild(const std::string& name) const {
    const H5::PropList properties = timeless(H5::PropList(H5P_GROUP_CREATE));
    if (H5Gclose(H5Gcreate2(group_->getId(), name.c_str(), H5P_DEFAULT, properties.getId(),
                            H5P_DEFAULT)) < 0)
        throw H5::GroupIException("addChild", "the group '" + name + "' cannot be made");
    return child(name);
}

void Hdf5Group::remove(const std::string& name) const {
    if (has(name))
        group_->unlink(name);
}

void Hdf5Group::rename(const std::string& name, const std::string& newName) const {
    group_->moveLink(name, newName);
}

std::map<std::string, std::uint64_t> Hdf5Group::textFingerprints() const {
    const auto isHeapText = [](const H5::AbstractDs& holder) {
        return holder.getTypeClass() == H5T_STRING && holder.getStrType().isVariableStr() &&
               holder.getStrType().getCset() == H5T_CSET_UTF8;
    };
    std::map<std::string, std::uint64_t> found;
    for (const std::string& name : attributeNames())
        if (const H5::Attribute attribute = group_->openAttribute(name);
            isHeapText(attribute) && attribute.getSpace().getSimpleExtentNpoints() == 1)
            found[name] = fnv1a(text(name));
    for (const std::string& name : childNames()) {
        // Scripts may link to other files, or in a circle.
        H5L_info_t link = {};
        ObjectInfo object = {};
        if (H5Lget_info(group_->getId(), name.c_str(), &link, H5P_DEFAULT) < 0 ||
            link.type != H5L_TYPE_HARD ||
            H5Oget_info_by_name2(group_->getId(), name.c_str(), &object, H5O_INFO_BASIC,
                                 H5P_DEFAULT) < 0 ||
            object.rc > 1)
            continue;
        if (object.type == H5O_TYPE_GROUP)
            for (const auto& [path, fingerprint] : child(name).textFingerprints())
                found[fmt::format("{}/{}", name, path)] = fingerprint;
        else if (object.type == H5O_TYPE_DATASET && isHeapText(group_->openDataSet(name)))
            found[name] = fnv1a(fmt::to_string(fmt::join(texts(name), "\n")));
    }
    return found;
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
    requireStretches(dataset, {0, values.rows()});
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
    requireStretches(dataset, rows);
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
    const H5::DataSet dataset =
        group_->createDataSet(name, nativeType<Scalar>(), H5::DataSpace(2, shape.data()),
                              checkedLayoutFor(shape, sizeof(Scalar)));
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
    const H5::DataSet dataset = group_->createDataSet(name, utf8Type(), H5::DataSpace(1, &count),
                                                      layoutFor(count * sizeof(hvl_t)));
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
    group_->createDataSet(name, type, H5::DataSpace(), layoutFor(type.getSize()))
        .write(text.c_str(), type);
}

void readHdf5(const Path& path, const Hdf5Work& read) {
    if (!isHdf5(path))
        throw Error("{}: this is not an HDF5 file", path.string());
    try {
        withFileContext(path, [&] { withFile(path, H5F_ACC_RDONLY, read); });
    } catch (const H5::Exception& failure) {
        throw damageOf(path, failure);
    }
}

std::string hdf5FormatOf(const Path& path) {
    std::string format;
    if (std::filesystem::is_regular_file(path) && isHdf5(path))
        readHdf5(path, [&](const Hdf5Group& root) {
            format = root.hasAttribute("format") ? root.text("format") : "";
        });
    return format;
}

void createHdf5(const Path& path, const Hdf5Work& write) {
    std::string replaced;
    try {
        replaced = hdf5FormatOf(path);
    } catch (const Error&) { // A damaged file may be written again.
    }
    writeHdf5(path, H5F_ACC_TRUNC, [&](const Hdf5Group& root) {
        write(root);
        if (replaced.starts_with("atrialab-") &&
            (!root.hasAttribute("format") || root.text("format") != replaced))
            throw Error("this file is of the kind '{}', and would be lost; choose another output",
                        replaced);
    });
}

void changeHdf5(const Path& path, const Hdf5Work& change) {
    writeHdf5(path, H5F_ACC_RDWR, change);
}

} // namespace atrialab
