#include "fuzz_cases.h"
#include "io/formats.h"
#include "io/inspection.h"
#include "io/meshes/announced_counts.h"
#include "io/meshes/mesh_file.h"
#include "io/movies/images.h"
#include "io/temporary_folder.h"

#include <fstream>

namespace atrialab {
namespace {

/// Anything but an `Error` is a finding.
void ignoringRefusals(const std::function<void()>& work) {
    try {
        work();
    } catch (const Error&) {
    }
}

std::string chosenCase() {
    const char* name = std::getenv("ATRIALAB_FUZZ_CASE");
    if (name == nullptr)
        throw Error("set ATRIALAB_FUZZ_CASE to the case to fuzz");
    return name;
}

/// Recognising takes far longer than reading, and a reader sees more if it cannot be passed over.
void readCase(const std::string& name, const Path& first) {
    static const std::map<std::string, std::string> otherFormats{
        {"ensite-x", "ensite-dxl"}, {"workbook", "signals"}, {"units", "signals"}};
    const std::string format = otherFormats.contains(name) ? otherFormats.at(name) : name;
    // Of rows that share a name, the first reads what the case's first file is.
    const auto row = std::ranges::find(formats(), format, &FormatRow::name);
    if (name == "image")
        readImage(first);
    else if (name == "obj")
        readMeshFile(first);
    else if (row == formats().end() || row->read == nullptr)
        inspect(first);
    else
        readSource({first, format, row->role, row->read}, {});
}

void fuzzOnce(std::string_view input) {
    static const std::string name = chosenCase();
    if (name == "mesh-headers") { // What comes after them is VTK's own.
        for (const char* format : {"vtk", "vtp", "ply", "stl"})
            ignoringRefusals([&] { checkAnnouncedCounts(format, input); });
        return;
    }
    static const TemporaryFolder folder;
    const std::vector<std::string>& files = fuzzCases().at(name);
    for (const std::string& file : files) {
        const std::string_view part = input.substr(0, input.find(fileSeparator));
        input.remove_prefix(std::min(part.size() + fileSeparator.size(), input.size()));
        std::filesystem::create_directories((folder.path() / file).parent_path());
        std::ofstream(folder.path() / file, std::ios::binary) << part;
    }
    ignoringRefusals([&] { readCase(name, folder.path() / files.front()); });
}

} // namespace
} // namespace atrialab

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    atrialab::fuzzOnce({reinterpret_cast<const char*>(data), size});
    return 0;
}
