#include "ui/workspaces/synthesis/patient_form.h"

#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFileDialog>
#include <QFormLayout>

namespace atrialab {
namespace {

constexpr const char* meshChoice = "choose a mesh";

} // namespace

PatientForm::PatientForm() : form_(new QFormLayout(this)) {
    form_->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    form_->setVerticalSpacing(4);
    addPatient();
    addCatheter();
    addHeading(tr("INTERFERENCE"));
    addSwitch(tr("Ventricular far field"), "--far-field", true);
    addSwitch(tr("Mains"), "--mains", true);
    addSwitch(tr("Noise"), "--noise", true);
    addSwitch(tr("Breathing motion"), "--breathing", false);
    addSwitch(tr("Lost contact"), "--lost-contact", false);
}

QStringList PatientForm::arguments() const {
    QStringList arguments;
    for (const auto& read : readers_)
        arguments += read();
    return arguments;
}

void PatientForm::addPatient() {
    addHeading(tr("PATIENT"));
    QComboBox* rhythm = addChoice(tr("Rhythm"), "--rhythm",
                                  {{tr("AF with rotors"), "af-rotors"},
                                   {tr("AF with fibrosis"), "af-fibrosis"},
                                   {tr("AF driven by an anchored rotor"), "af-anchored"},
                                   {tr("AF driven by a focus"), "af-focal"},
                                   {tr("Flutter"), "flutter"},
                                   {tr("Focal tachycardia"), "focal"},
                                   {tr("Sinus"), "sinus"}});
    QComboBox* rotors = addChoice(tr("Rotors"), "--rotors",
                                  {{tr("Any"), ""},
                                   {tr("Stable"), "stable"},
                                   {tr("Meandering"), "meandering"},
                                   {tr("Breaking up"), "breakup"}});
    connect(rhythm, &QComboBox::currentIndexChanged, this, [this, rhythm, rotors] {
        const QString chosen = rhythm->currentData().toString();
        form_->setRowVisible(rotors, chosen == "af-rotors" || chosen == "af-fibrosis");
    });
    QComboBox* anatomy = addChoice(tr("Anatomy"), "--anatomy",
                                   {{tr("Left atrium"), "left-atrium"},
                                    {tr("Smooth shell"), "shell"},
                                    {tr("From a mesh file…"), meshChoice}});
    connect(anatomy, &QComboBox::activated, this, [this, anatomy] { askForMesh(*anatomy); });
    addChoice(tr("Cells"), "--cell-model",
              {{tr("Any fast model"), ""},
               {tr("Mitchell-Schaeffer"), "mitchell-schaeffer"},
               {tr("Aliev-Panfilov"), "aliev-panfilov"},
               {tr("Fenton-Karma"), "fenton-karma"},
               {tr("Courtemanche (slow)"), "courtemanche"}});
    addNumber(tr("Duration"), "--seconds", 1, 600, 10, " s");
    addNumber(tr("Seed"), "--seed", 0, 999999999, 1, "");
}

void PatientForm::addCatheter() {
    addHeading(tr("CATHETER"));
    QComboBox* catheter = addChoice(tr("Kind"), "--catheter",
                                    {{tr("Basket, 64 poles"), "basket"},
                                     {tr("Grid, 4 × 4"), "grid"},
                                     {tr("Star, 20 poles"), "star"},
                                     {tr("Circular, 20 poles"), "circular"}});
    const QList<QWidget*> sweep{addNumber(tr("Coverage"), "--coverage", 1, 100, 100, " %"),
                                addNumber(tr("Dwell"), "--dwell", 0.1, 600, 1, " s"),
                                addNumber(tr("Overlap"), "--overlap", 0, 90, 10, " %")};
    const auto showSweep = [this, catheter, sweep] {
        for (QWidget* field : sweep)
            form_->setRowVisible(field, catheter->currentData() != "basket");
    };
    connect(catheter, &QComboBox::currentIndexChanged, this, showSweep);
    showSweep();
    addChoice(tr("Signals"), "--signal-type",
              {{tr("Unipolar"), "unipolar"},
               {tr("Bipolar"), "bipolar"},
               {tr("Cell potential"), "potential"}});
    addSwitch(tr("Coronary sinus reference"), "--reference", false);
}

void PatientForm::askForMesh(QComboBox& anatomy) {
    if (anatomy.currentData() != meshChoice)
        return;
    const QFileInfo file(QFileDialog::getOpenFileName(this, tr("Choose a mesh")));
    if (file.exists())
        anatomy.insertItem(0, file.fileName(), QStringList{"--mesh", file.absoluteFilePath()});
    anatomy.setCurrentIndex(0);
}

void PatientForm::addHeading(const QString& text) {
    form_->addRow(plainLabel(text, "heading"));
}

QComboBox* PatientForm::addChoice(const QString& label, const QString& flag,
                                  const Choices& choices) {
    QComboBox* box = comboBox(flag, label);
    for (const auto& [text, value] : choices)
        box->addItem(text, value);
    form_->addRow(label, box);
    readers_ << [box, flag]() -> QStringList {
        const QVariant value = box->currentData();
        if (value.typeId() == QMetaType::QStringList)
            return value.toStringList();
        if (box->isHidden() || value.toString().isEmpty())
            return {};
        return {flag, value.toString()};
    };
    return box;
}

QWidget* PatientForm::addNumber(const QString& label, const QString& flag, double low, double high,
                                double value, const QString& unit) {
    auto* box = new QDoubleSpinBox;
    box->setObjectName(flag);
    box->setDecimals(unit == " s" ? 1 : 0);
    box->setRange(low, high);
    box->setValue(value);
    box->setSuffix(unit);
    form_->addRow(label, box);
    readers_ << [box, flag, scale = unit == " %" ? 0.01 : 1]() -> QStringList {
        if (box->isHidden())
            return {};
        return {flag, QString::number(scale * box->value(), 'g', 10)};
    };
    return box;
}

void PatientForm::addSwitch(const QString& label, const QString& flag, bool on) {
    auto* box = new QCheckBox(label);
    box->setObjectName(flag);
    box->setChecked(on);
    form_->addRow(box);
    readers_ << [box, flag, on]() -> QStringList {
        if (box->isChecked() == on)
            return {};
        return {on ? "--no-" + flag.mid(2) : flag};
    };
}

} // namespace atrialab
