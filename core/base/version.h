#pragma once

#include <string>

namespace atrialab {

std::string programVersion();

} // namespace atrialab
