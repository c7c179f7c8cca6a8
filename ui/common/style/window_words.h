#pragma once

#include <QString>

namespace atrialab {

/// A message of the core without its advice for the command line. Where a flag is part of the
/// cause itself, it is spelt as words.
QString withoutFlags(const QString& message);

} // namespace atrialab
