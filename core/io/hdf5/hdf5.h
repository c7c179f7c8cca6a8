#pragma once

#include "io/files.h"
#include "study/arrays.h"

#include <map>
#include <memory>

namespace H5 {
class Group;
}

namespace atrialab {

/// A group of an HDF5 file, which stays open while any of its groups is in use. Text is UTF-8.
/// Array elements are float, double or int.
class Hdf5Group {
public:
    explicit Hdf5Group(std::shared_ptr<H5::Group> group) : group_(std::move(group)) {}

    bool has(const std::string& name) const;
    Hdf5Group child(const std::string& name) const;
    std::vector<std::string> childNames() const;
    Hdf5Group addChild(const std::string& name) const;
    void remove(const std::string& name) const;
    void rename(const std::string& name, const std::string& newName) const;

    /// A fingerprint of each text attribute and list of texts in and under this group, by its path.
    std::map<std::string, std::uint64_t> textFingerprints() const;

    bool hasAttribute(const std::string& name) const;
    std::vector<std::string> attributeNames() const;
    std::string text(const std::string& attribute) const;
    double number(const std::string& attribute) const;
    void set(const std::string& attribute, const std::string& text) const;
    void set(const std::string& attribute, double number) const;
    void set(const std::string& attribute, int number) const;

    /// A one-dimensional dataset reads as a column. `columns`, if given, is required.
    template <typename Scalar>
    RowMatrix<Scalar> array(const std::string& name, Index columns = -1) const;
    Index rowCount(const std::string& name) const;
    Frames rows(const std::string& name, Span rows, Index columns) const;
    template <typename Scalar>
    void setArray(const std::string& name, const RowMatrix<Scalar>& values) const;

    std::vector<std::string> texts(const std::string& name) const;
    void setTexts(const std::string& name, const std::vector<std::string>& texts) const;

    /// One long text. Unlike that of `setTexts`, its space is freed when it is replaced.
    std::string document(const std::string& name) const;
    void setDocument(const std::string& name, const std::string& text) const;

private:
    std::shared_ptr<H5::Group> group_;
};

using Hdf5Work = std::function<void(const Hdf5Group& root)>;

/// The root's attribute `format`; empty if it has none, or there is no such HDF5 file.
std::string hdf5FormatOf(const Path& path);

// These turn the library's failures into errors that name the file. Writing is atomic.
void readHdf5(const Path& path, const Hdf5Work& read);
/// Refuses to replace a file of one of our formats by one of another.
void createHdf5(const Path& path, const Hdf5Work& write);

/// Whatever `change` does not touch is kept, a user's own groups too.
void changeHdf5(const Path& path, const Hdf5Work& change);

} // namespace atrialab
