#pragma once

#include <QScrollArea>

namespace atrialab {

/// The figures of `evaluate ecg`.
class EcgComparisonView : public QScrollArea {
    Q_OBJECT
public:
    EcgComparisonView();

    void setComparison(const QString& realFolder, const QByteArray& json);
};

} // namespace atrialab
