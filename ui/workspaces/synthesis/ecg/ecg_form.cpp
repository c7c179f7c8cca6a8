#include "ui/workspaces/synthesis/ecg/ecg_form.h"

#include "ecg/synthesis/generator_settings.h"
#include "ui/common/style/controls.h"

#include <QFormLayout>

namespace atrialab {
namespace {

QSpinBox* wholeNumberBox(const char* name, int low, int high, int value) {
    auto* box = new QSpinBox;
    box->setObjectName(name);
    box->setRange(low, high);
    box->setValue(value);
    return box;
}

} // namespace

EcgForm::EcgForm()
    : class_(comboBox("ecgClass", tr("The diagnostic class"))),
      statements_{comboBox("ecgStatement", tr("What every ECG shows")),
                  comboBox("ecgSecondStatement", tr("What it shows as well"))},
      age_(wholeNumberBox("ecgAge", 17, 95, 0)), sex_(comboBox("ecgSex", tr("The patient's sex"))),
      rhythm_(comboBox("ecgRhythm", tr("Irregular is atrial fibrillation"))),
      rate_(wholeNumberBox("ecgRate", slowestBpm - 1, fastestBpm, 0)),
      count_(wholeNumberBox("ecgCount", 1, 1000, 20)),
      seed_(wholeNumberBox("ecgSeed", 0, 999'999'999, 1)),
      sampler_(comboBox("ecgSampler", tr("How many steps lead from noise to an ECG"))) {
    for (const EcgClass diagnosis : ecgClasses)
        class_->addItem(QString::fromStdString(inWords(diagnosis)),
                        QString::fromStdString(nameOf(diagnosis)));
    class_->addItem(tr("All five"),
                    QString::fromStdString(fmt::to_string(fmt::join(namesOf(EcgClass{}), ","))));
    class_->addItem(tr("Any with the statements"), "");
    for (QComboBox* box : statements_) {
        box->addItem(tr("Any"), "");
        for (const Statement& statement : knownStatements())
            box->addItem(QString("%1: %2").arg(statement.code, statement.words), statement.code);
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        // Most statements rule out the first class, which is normal.
        connect(box, &QComboBox::activated, this, [this](int index) {
            if (index > 0 && class_->currentIndex() == 0)
                class_->setCurrentIndex(class_->count() - 1);
        });
    }
    age_->setSpecialValueText(tr("Any"));
    age_->setSuffix(tr(" years"));
    sex_->addItem(tr("Any"), "");
    sex_->addItem(tr("Female"), "female");
    sex_->addItem(tr("Male"), "male");
    rhythm_->addItem(tr("As in the class"), "any");
    rhythm_->addItem(tr("Regular"), "regular");
    rhythm_->addItem(tr("Irregular (AF)"), "irregular");
    rate_->setSpecialValueText(tr("As in the class"));
    rate_->setSuffix(tr(" a minute"));
    rate_->setToolTip(tr("Type a rate; the lowest value leaves it to the class"));
    count_->setSuffix(tr(" a class"));
    sampler_->addItem(tr("Fast"), EcgOrder::fewSteps);
    sampler_->addItem(tr("Full"), StageSettings().diffusionSteps);

    auto* form = new QFormLayout(this);
    form->setContentsMargins({});
    form->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    form->setVerticalSpacing(4);
    form->addRow(tr("Class"), class_);
    form->addRow(tr("With"), statements_[0]);
    form->addRow(tr("And"), statements_[1]);
    form->addRow(tr("Age, sex"), rowOf({age_, sex_}));
    form->addRow(tr("Rhythm"), rhythm_);
    form->addRow(tr("Heart rate"), rate_);
    form->addRow(tr("Count"), count_);
    form->addRow(tr("Seed"), seed_);
    form->addRow(tr("Sampler"), sampler_);
}

QStringList EcgForm::arguments() const {
    QStringList arguments{"--rhythm=" + rhythm_->currentData().toString(),
                          "--count=" + QString::number(count_->value()),
                          "--seed=" + QString::number(seed_->value()),
                          "--sampler-steps=" + sampler_->currentData().toString()};
    if (rate_->value() > rate_->minimum())
        arguments << "--heart-rate=" + QString::number(rate_->value());
    if (age_->value() > age_->minimum())
        arguments << "--age=" + QString::number(age_->value());
    for (const auto& [flag, box] : {std::pair("--class=", class_),
                                    {"--statement=", statements_[0]},
                                    {"--statement=", statements_[1]},
                                    {"--sex=", sex_}})
        if (const QString chosen = box->currentData().toString(); !chosen.isEmpty())
            arguments << flag + chosen;
    if (arguments.filter(QRegularExpression("^--(class|statement)=")).isEmpty())
        arguments << "--class=" + class_->itemData(ecgClassCount).toString();
    return arguments;
}

} // namespace atrialab
