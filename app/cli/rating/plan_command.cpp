#include "cli/rating/commands.h"
#include "rating/panel_size.h"

namespace atrialab {
namespace {

struct RatingPlanOptions {
    rating::PanelPlan plan;
    double accuracy = 0.65;
    std::vector<int> raters{1, 2, 3, 5, 8, 12, 20};
};

void runRatingPlan(const RatingPlanOptions& options, Console& console) {
    std::string table = "raters,items\n";
    for (const int raters : options.raters) {
        const auto items = options.plan.itemsNeeded(options.accuracy, raters);
        table += fmt::format("{},{}\n", raters, items ? std::to_string(*items) : "");
    }
    console.result(table);
}

} // namespace

void addRatingPlanCommand(CLI::App& group, Console& console) {
    const auto [command, options] = addCommand(
        group, console, "plan",
        "Say how many items a panel needs to show that it beats chance; blank if none suffice",
        "rating plan --accuracy 0.65 --raters 3,5", runRatingPlan);
    command
        ->add_option("--accuracy", options->accuracy,
                     "The share of right verdicts that should be found")
        ->check(within(0.505, 1));
    command->add_option("--raters", options->raters, "Sizes of the panel, with commas")
        ->delimiter(',')
        ->check(within(1, 1e4));
    command->add_option("--power", options->plan.power, "How often it should be found")
        ->check(within(0.5, 0.999));
    command
        ->add_option("--item-share", options->plan.itemShare,
                     "Of the answers' variance, what is due to the items")
        ->check(within(0, 0.6));
    command->add_option("--rater-share", options->plan.raterShare, "The same for the raters")
        ->check(within(0, 0.4));
}

} // namespace atrialab
