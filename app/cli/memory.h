#pragma once

#include <exception>

namespace atrialab {

/// First thing in `main`.
void prepareMemory();

bool isLackOfMemory(const std::exception& failure);

} // namespace atrialab
