#pragma once

#include "io/source.h"
#include "io/temporary_folder.h"

#include <list>

namespace atrialab {

/// The sources that a file, a folder or an archive holds. Archives stay unpacked while this lives.
class Contents {
public:
    /// Refuses a path that holds nothing readable.
    explicit Contents(const Path& path);

    const std::vector<Source>& sources() const { return sources_; }

    /// The sources' format, or "folder" if they differ.
    std::string format() const;

    /// If so, the user must say which of several recordings is meant.
    bool holdsArraysOfOneFile() const {
        return sources_.size() == 1 && sources_[0].role == Role::Arrays;
    }

    Study read(const Source& source, const ReadOptions& options) const;

    /// All sources as one study.
    Study readAll(const ReadOptions& options) const;

    /// Refuses an output that would replace one of the files that are read.
    void protect(const Path& output) const;

    /// Runs `work`, and in any error names unpacked files by their place in their archive.
    void naming(const std::function<void()>& work) const;

private:
    void add(const Source& source, int archiveDepth);
    void addFolder(const Path& folder, int depth, int archiveDepth);
    void addArchive(const Path& path, int archiveDepth);
    std::string shown(std::string text) const;

    std::vector<Source> sources_;
    std::list<std::pair<Path, TemporaryFolder>> unpacked_;
    double budgetBytes_ = 0; ///< Shared by an archive and those within it.
};

/// Adds what `more` holds to `study`, under names that are not yet taken.
void mergeInto(Study& study, Study more);

} // namespace atrialab
