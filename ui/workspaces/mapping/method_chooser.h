#pragma once

#include "mapping/methods/methods.h"

#include <QWidget>

class QComboBox;
class QToolButton;

namespace atrialab {

/// Every method of mapping, and for a learnt one, a lab's own weights.
class MethodChooser : public QWidget {
    Q_OBJECT
public:
    MethodChooser();

    const MethodRow& method() const;

    /// Empty for the shipped ones.
    QString weights() const { return weightsPath_; }
    void setWeights(const QString& path);

signals:
    void changed();

private:
    void askForWeights();

    QComboBox* method_;
    QToolButton* weights_;
    QString weightsPath_;
};

} // namespace atrialab
