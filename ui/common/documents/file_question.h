#pragma once

#include <QString>

#include <functional>

class QWidget;

namespace atrialab {

/// Asks for a file with the suggestion's extension, and returns at once.
void askWhereToSave(QWidget* parent, const QString& suggestion,
                    const std::function<void(const QString& path)>& save);

} // namespace atrialab
