#pragma once

#include "ui/workspaces/body_surface/body_case.h"

#include <QScrollArea>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QLabel;
class QPushButton;

namespace atrialab {

/// The answer, over the means to open or simulate a recording.
class BodySurfacePanel : public QScrollArea {
public:
    BodySurfacePanel();

    void showAnswer(const BodyCase& shown);
    void showModel(const QString& path);

    /// For `atrialab-cli simulate`.
    QStringList patientArguments() const;
    LeadChoice leadChoice() const;

    QPushButton* const open;
    QPushButton* const simulate;
    QPushButton* const chooseModel;

private:
    QLabel* source_;
    QLabel* answer_;
    QLabel* details_;
    QLabel* caveat_;
    QLabel* notes_;
    QDoubleSpinBox* rate_;
    QComboBox* rhythm_;
    QDoubleSpinBox* seconds_;
    QDoubleSpinBox* seed_;
    QComboBox* noise_;
    QCheckBox* ventricles_;
};

} // namespace atrialab
