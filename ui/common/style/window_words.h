#pragma once

#include <QString>
#include <string>

namespace atrialab {

/// A message of the core without its advice for the command line. Where a flag is part of the
/// cause itself, it is spelt as words.
QString withoutFlags(const QString& message);

/// A cause that the core gives, with a capital and a full stop.
QString asSentence(const std::string& words);

} // namespace atrialab
