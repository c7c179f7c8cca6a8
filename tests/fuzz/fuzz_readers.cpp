#include "fuzz_cases.h"
#include "io/inspection.h"
#include "io/meshes/announced_counts.h"
#include "io/source.h"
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
    // Recognising takes far longer than reading, and a reader sees more if it cannot be passed
    // over.
    ignoringRefusals([&] {
        const Path first = folder.path() / files.front();
        if (name == "anything" || name == "archive")
            inspect(first);
        else
            readSource({first, name,
                        name == "obj" ? Role::Mesh
                                      : (name == "electrodes" ? Role::Electrodes : Role::Signals)},
                       {});
    });
}

} // namespace
} // namespace atrialab

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    atrialab::fuzzOnce({reinterpret_cast<const char*>(data), size});
    return 0;
}
