#pragma once

#include <QWidget>

class QComboBox;
class QSpinBox;

namespace atrialab {

/// The options of `generate ecg`.
class EcgForm : public QWidget {
    Q_OBJECT
public:
    EcgForm();

    QStringList arguments() const;

private:
    QComboBox* class_;
    std::array<QComboBox*, 2> statements_;
    QSpinBox* age_;
    QComboBox* sex_;
    QComboBox* rhythm_;
    QSpinBox* rate_;
    QSpinBox* count_;
    QSpinBox* seed_;
    QComboBox* sampler_;
};

} // namespace atrialab
