#pragma once

#include <exception>

namespace atrialab {

/// First thing in `main`.
void prepareMemory();

/// The machine's, or less if the process is limited.
double usableMemoryBytes();

bool isLackOfMemory(const std::exception& failure);

} // namespace atrialab
