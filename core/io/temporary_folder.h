#pragma once

#include "io/files.h"

#include <memory>

namespace atrialab {

class Descriptor;

/// A private folder that is removed with all its contents.
class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const Path& path() const { return path_; }

    /// Those whose program was killed. They may hold patients' data.
    static void removeAbandoned();

private:
    Path path_;
    std::unique_ptr<Descriptor> inUse_;
};

} // namespace atrialab
