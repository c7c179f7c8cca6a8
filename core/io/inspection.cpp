#include "io/inspection.h"

#include "io/contents.h"

namespace atrialab {

std::string formatOf(const Path& path) {
    const auto source = recognise(path);
    return source ? source->format : Contents(path).format();
}

Inspection inspect(const Path& path, const ReadOptions& options) {
    const Contents contents(path);
    Inspection found{contents.format(), contents.readAll(options)};
    if (found.format != studyFormatName)
        found.questions = questionsAbout(found.study.recordings, contents.holdsArraysOfOneFile());
    return found;
}

Study readAnything(const Path& path, const ReadOptions& options) {
    Inspection found = inspect(path, options);
    withFileContext(path, [&] { requireAnswers(found.questions); });
    return std::move(found.study);
}

} // namespace atrialab
