#pragma once

#include "io/hdf5/hdf5.h"

namespace atrialab {

/// HDF5 has no checksum for texts, so a study lists its own. Scripts may change a text on purpose,
/// so one that differs gives a warning and not an error.
class TextChecksums {
public:
    explicit TextChecksums(const Hdf5Group& root);

    std::vector<std::string> warnings() const;

    /// For the texts as they are now. One that differed, and has not been written since, still
    /// does.
    void write(const Hdf5Group& root) const;

private:
    std::map<std::string, std::uint64_t> differing_; ///< With the fingerprints that they have.
};

} // namespace atrialab
