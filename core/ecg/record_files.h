#pragma once

#include "io/temporary_folder.h"

#include <list>
#include <map>

namespace atrialab {

/// The files of a data set that may each hold an ECG. Archives stay unpacked while this lives.
class RecordFiles {
public:
    /// Of a file, an archive, or a folder with all below it.
    explicit RecordFiles(const Path& path);

    /// By their places within the folder or archive, without extensions.
    const std::map<std::string, Path>& records() const { return records_; }

    /// The label tables among them, which are no records.
    const std::vector<Path>& labelTables() const { return labelTables_; }

    /// The record that a label table means, with or without its folders and extension; or empty.
    std::string nameMeantBy(std::string cell) const;

private:
    /// Returns the archives in it.
    std::vector<Path> addFolder(const Path& folder);
    void addArchives(const std::vector<Path>& archives);
    void addFile(const Path& file, const Path& place);

    std::map<std::string, Path> records_;
    std::multimap<std::string, std::string> namesByStem_;
    std::vector<Path> labelTables_;
    std::list<TemporaryFolder> unpacked_;
};

} // namespace atrialab
