#include "cli/rating/commands.h"
#include "cli/review/drawing_program.h"
#include "io/text.h"
#include "rating/page/web_page.h"

namespace atrialab {
namespace {

struct RatingExportOptions {
    Path pack;
    Path output;
    std::string rater;
};

void runRatingExport(const RatingExportOptions& options, Console& console) {
    const std::string extension = keyOf(options.output.extension().string());
    checkOutput(options.output, {options.pack});
    if (extension == "html" || extension == "htm")
        writeText(options.output, webPageOf(rating::readPack(options.pack)));
    else if (extension != "pdf")
        throw Error("{}: the extension must be .html or .pdf", options.output.string());
    else if (trimmed(options.rater).empty())
        throw Error("each rater's printout has its own order; give the rater's code with --rater");
    else
        runDrawingProgram(
            {.output = options.output, .rating = {.pack = options.pack, .rater = options.rater}},
            console);
    console.result(options.output.string() + ": the questionnaire, as blind as its pack");
}

} // namespace

void addRatingExportCommand(CLI::App& group, Console& console) {
    const auto [command, options] = addCommand(
        group, console, "export", "Write a questionnaire as an offline web page, or for printing",
        "rating export pack.h5 -o questionnaire.html", runRatingExport);
    command->add_option("PACK", options->pack, "The pack")->required();
    command->add_option("-o,--output", options->output, ".html or .pdf")->required();
    command->add_option("--rater", options->rater, "For a PDF: the code that sets its order");
}

} // namespace atrialab
