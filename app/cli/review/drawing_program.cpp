#include "cli/review/drawing_program.h"

#include "cli/child_program.h"

namespace atrialab {

void runDrawingProgram(const DrawingRequest& request, Console& console) {
    runChild({"atrialab", {"--draw", toJson(request)}}, [&](const JobMessage& message) {
        if (message.kind == JobMessage::Kind::Progress)
            console.progress()(message.fraction, message.text);
    });
}

} // namespace atrialab
