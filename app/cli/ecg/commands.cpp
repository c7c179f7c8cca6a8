#include "cli/commands.h"

namespace atrialab {

void addEcgCommands(CLI::App& /*program*/, Console& /*console*/) {}

} // namespace atrialab
