#include "ui/workspaces/rating/wizard_pages.h"

#include "ui/workspaces/rating/rating_controls.h"

#include <QFileDialog>
#include <QFormLayout>

namespace atrialab {

SourcesPage::SourcesPage()
    : form_(new QFormLayout(this)),
      kind_(choiceBox("itemKind", tr("What the tracings are"),
                      {tr("12-lead ECGs"), tr("Electrograms"), tr("MAPs, raw against denoised"),
                       tr("Phase maps, truth against imputed")})),
      layout_(choiceBox("itemLayout", tr("What an item shows"),
                        {tr("One tracing"), tr("Two to compare, one of each side")})),
      picking_(choiceBox("itemPicking", tr("How tracings are chosen"),
                         {tr("For diversity"), tr("At random")})),
      count_(numberBox("itemCount", 2, 500, rating::Design().count, 0, tr("items"))),
      repeats_(numberBox("itemRepeats", 0, 400, 0, 0, tr("of them"))),
      rate_(numberBox("itemRate", 0, 1e6, 0, 1, tr("Hz"))),
      paths_{textField("realPath", tr("A folder, a file or a study")), textField("syntheticPath")},
      labelTables_{textField("realLabels"), textField("syntheticLabels")},
      mapNames_{textField("truthMap"), textField("imputedMap")} {
    setTitle(tr("Sources"));
    form_->addRow(tr("Tracings"), kind_);
    for (const rating::Side side : rating::bothSides) {
        form_->addRow(plainLabel(""), pathRow(paths_[side], true));
        labelTables_[side]->setPlaceholderText(
            tr("Optional; by default a table in the folder, or the headers"));
        form_->addRow(tr("Their classes"), pathRow(labelTables_[side], false));
        mapNames_[side]->setPlaceholderText(tr("Optional; by default the newest"));
        form_->addRow(tr("The map's name"), mapNames_[side]);
    }
    rate_->setSpecialValueText(tr("As the files say"));
    form_->addRow(tr("Sampling rate"), rate_);
    form_->addRow(tr("An item shows"), layout_);
    form_->addRow(tr("Choose"), count_);
    form_->addRow("", picking_);
    form_->addRow(tr("Show twice"), repeats_);
    for (QDoubleSpinBox* box : {count_, repeats_})
        box->setStepType(QDoubleSpinBox::DefaultStepType);
    for (QWidget* control :
         std::array<QWidget*, 6>{kind_, rate_, layout_, count_, picking_, repeats_})
        control->setMaximumWidth(280);
    connect(kind_, &QComboBox::currentIndexChanged, this, &SourcesPage::adaptToKind);
    adaptToKind();
}

QWidget* SourcesPage::pathRow(QLineEdit* field, bool mayBeFolder) {
    const auto take = [field](const QString& path) {
        if (!path.isEmpty())
            field->setText(path);
    };
    QHBoxLayout* parts = rowOf({field});
    if (mayBeFolder)
        parts->addWidget(actionButton("", tr("Folder…"), this, [this, take] {
            take(QFileDialog::getExistingDirectory(this));
        }));
    parts->addWidget(actionButton("", tr("File…"), this,
                                  [this, take] { take(QFileDialog::getOpenFileName(this)); }));
    connect(field, &QLineEdit::textChanged, this, &QWizardPage::completeChanged);
    auto* row = new QWidget;
    row->setLayout(parts);
    return row;
}

void SourcesPage::adaptToKind() {
    const auto kind = chosenIn<rating::ItemKind>(kind_);
    for (const rating::Side side : rating::bothSides) {
        qobject_cast<QLabel*>(form_->labelForField(paths_[side]->parentWidget()))
            ->setText(tr("The side “%1”").arg(qText(sideName(kind, side))));
        form_->setRowVisible(labelTables_[side]->parentWidget(), kind == rating::ItemKind::Ecg);
        form_->setRowVisible(mapNames_[side], kind == rating::ItemKind::Phase);
    }
    form_->setRowVisible(rate_, kind != rating::ItemKind::Phase);
    paths_.synthetic->setPlaceholderText(
        kind == rating::ItemKind::Map     ? tr("Optional; by default the raw ones are denoised now")
        : kind == rating::ItemKind::Phase ? tr("Optional; by default the same studies")
                                          : paths_.real->placeholderText());
    layout_->setCurrentIndex(hasCounterparts(kind) ? 1 : 0);
    emit completeChanged();
}

bool SourcesPage::isComplete() const {
    const rating::Sources given = sources();
    return !given.paths.real.empty() &&
           (!given.paths.synthetic.empty() || hasCounterparts(given.kind));
}

rating::Sources SourcesPage::sources() const {
    rating::Sources given{chosenIn<rating::ItemKind>(kind_)};
    for (const rating::Side side : rating::bothSides) {
        given.paths[side] = paths_[side]->text().toStdString();
        given.labelTables[side] = labelTables_[side]->text().toStdString();
        given.mapNames[side] = mapNames_[side]->text().toStdString();
    }
    if (rate_->value() > 0)
        given.reading.rateHz = rate_->value();
    return given;
}

rating::Design SourcesPage::design() const {
    return {qRound(count_->value()), qRound(repeats_->value()), layout_->currentIndex() == 1,
            chosenIn<rating::Picking>(picking_)};
}

} // namespace atrialab
