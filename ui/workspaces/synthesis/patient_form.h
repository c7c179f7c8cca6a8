#pragma once

#include <QWidget>

class QComboBox;
class QFormLayout;

namespace atrialab {

/// The options of `atrialab-cli simulate`. Each field's object name is its flag.
class PatientForm : public QWidget {
    Q_OBJECT
public:
    PatientForm();

    /// Those of the fields that apply to the chosen rhythm and catheter.
    QStringList arguments() const;

private:
    using Choices = QList<std::pair<QString, QString>>; ///< Label, then value; "" for the default.

    void addHeading(const QString& text);
    QComboBox* addChoice(const QString& label, const QString& flag, const Choices& choices);
    QWidget* addNumber(const QString& label, const QString& flag, double low, double high,
                       double value, const QString& unit);
    void addSwitch(const QString& label, const QString& flag, bool on);
    void addPatient();
    void addCatheter();
    void askForMesh(QComboBox& anatomy);

    QFormLayout* form_;
    QList<std::function<QStringList()>> readers_;
};

} // namespace atrialab
