#pragma once

#include <QDir>
#include <QWizard>

namespace atrialab {

/// From sources to a pack and its key, by way of reviewing the tracings and editing the questions.
class RatingWizard : public QWizard {
    Q_OBJECT
public:
    RatingWizard(const QDir& suggestedFolder, QWidget* parent);

signals:
    void written(const QString& keyPath);
};

} // namespace atrialab
