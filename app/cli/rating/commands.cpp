#include "cli/commands.h"

namespace atrialab {

void addRatingCommands(CLI::App& /*program*/, Console& /*console*/) {}

} // namespace atrialab
