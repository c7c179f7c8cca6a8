#include "ui/common/import/import_dialog.h"

#include "ui/common/import/question_form.h"
#include "ui/common/import/signal_outlines.h"
#include "ui/common/style/theme.h"
#include "ui/common/style/window_words.h"

#include <QtWidgets>

namespace atrialab {

ImportDialog::ImportDialog(const QStringList& paths, QWidget* parent)
    : QDialog(parent), sources_(plainLabel("", "quiet")), busy_(new QProgressBar),
      contents_(new QTreeWidget), outlines_(new SignalOutlines), questions_(new QuestionForm),
      problem_(plainLabel("", "caution")), warnings_(new QPlainTextEdit),
      keepIdentifiers_(
          new QCheckBox(tr("Keep the patient's details and the files' paths in the study"))),
      import_(new QPushButton(tr("Import"))) {
    setWindowTitle(tr("Import"));
    resize(720, 660);
    sources_->setWordWrap(true);
    busy_->setRange(0, 0);
    busy_->setTextVisible(false);
    QSizePolicy keepsItsRoom = busy_->sizePolicy();
    keepsItsRoom.setRetainSizeWhenHidden(true);
    busy_->setSizePolicy(keepsItsRoom);
    contents_->setHeaderLabels({tr("Found"), tr("Name"), tr("Origin"), tr("Size")});
    contents_->setRootIsDecorated(false);
    contents_->setSelectionMode(QAbstractItemView::NoSelection);
    contents_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    problem_->setObjectName("problem");
    problem_->setWordWrap(true);
    problem_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    warnings_->setReadOnly(true);
    warnings_->setFrameShape(QFrame::NoFrame);
    warnings_->setMaximumHeight(90);

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(16, 14, 16, 14);
    column->setSpacing(10);
    for (QWidget* part :
         std::initializer_list<QWidget*>{sources_, busy_, contents_, outlines_, warnings_,
                                         questions_, problem_, keepIdentifiers_})
        column->addWidget(part, part == contents_ ? 1 : 0);
    column->addLayout(buttonRow());

    pause_.setSingleShot(true);
    connect(&pause_, &QTimer::timeout, this, [this] {
        previewer_.start(command_ + QStringList{"--preview"} + questions_->answers(false) + paths_);
    });
    connect(&previewer_, &ImportPreviewer::found, this, &ImportDialog::showPreview);
    connect(questions_, &QuestionForm::answered, this, &ImportDialog::scheduleRefresh);
    connect(this, &QDialog::finished, &pause_, &QTimer::stop);
    connect(this, &QDialog::finished, &previewer_, &ImportPreviewer::stop);
    connect(this, &QDialog::accepted, this, [this] {
        emit confirmed(paths_, questions_->answers(true) + (keepIdentifiers_->isChecked()
                                                                ? QStringList{"--keep-identifiers"}
                                                                : QStringList()));
    });
    showPreview({});
    addPaths(paths);
}

QLayout* ImportDialog::buttonRow() {
    auto* row = new QHBoxLayout;
    const auto addButton = [&](const QString& text, const auto& action) {
        auto* button = new QPushButton(text);
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, this, action);
        row->addWidget(button);
    };
    addButton(tr("Add files…"), [this] {
        addPaths(QFileDialog::getOpenFileNames(this, tr("Add a mesh, signals or electrodes")));
    });
    addButton(tr("Add a folder…"), [this] {
        if (const QString folder = QFileDialog::getExistingDirectory(this, tr("Add an export"));
            !folder.isEmpty())
            addPaths({folder});
    });
    row->addStretch();
    addButton(tr("Cancel"), &QDialog::reject);
    import_->setObjectName("import");
    import_->setProperty("role", "primary");
    import_->setDefault(true);
    connect(import_, &QPushButton::clicked, this, &QDialog::accept);
    row->addWidget(import_);
    return row;
}

void ImportDialog::addPaths(const QStringList& paths) {
    for (const QString& path : paths) // Absolute, so that none is taken for an option.
        paths_ << QDir::cleanPath(QFileInfo(path).absoluteFilePath());
    QStringList names;
    for (const QString& path : paths_)
        names << QFileInfo(path).fileName();
    sources_->setText(names.join(", "));
    scheduleRefresh();
    pause_.start(0);
}

void ImportDialog::addTo(const QString& studyPath) {
    command_ = QStringList{"add", studyPath};
    setWindowTitle(tr("Add to this study"));
    scheduleRefresh();
}

void ImportDialog::scheduleRefresh() {
    previewer_.stop();
    import_->setEnabled(false);
    busy_->show();
    pause_.start(400);
}

void ImportDialog::showPreview(const QJsonObject& preview) {
    busy_->hide();
    listContents(preview);
    outlines_->setOutlines(preview["outlines"].toObject());
    if (preview.contains("questions"))
        questions_->ask(preview["questions"].toArray());
    // A warning that names a flag repeats a question of the form.
    QStringList warnings = preview["warnings"].toVariant().toStringList();
    for (const QWidget* field : questions_->findChildren<QWidget*>(QRegularExpression("^--")))
        warnings.removeIf(
            [&](const QString& warning) { return warning.contains(field->objectName()); });
    warnings_->setPlainText(withoutFlags(warnings.join('\n')));
    warnings_->setVisible(!warnings.empty());
    problem_->setText(withoutFlags(preview["problem"].toString()));
    problem_->setVisible(!problem_->text().isEmpty());
    import_->setEnabled(preview.contains("format") && problem_->text().isEmpty() &&
                        questions_->isComplete());
}

void ImportDialog::listContents(const QJsonObject& preview) {
    contents_->clear();
    const auto list = [&](const char* key, const QString& kind, const char* iconName,
                          const auto& describe) {
        for (const QVariant& entry : preview[key].toArray().toVariantList()) {
            const QVariantMap item = entry.toMap();
            auto* row = new QTreeWidgetItem(contents_, {kind, item["name"].toString(),
                                                        item["origin"].toString(), describe(item)});
            row->setIcon(0, icon(iconName));
        }
    };
    list("recordings", tr("Recording"), "recording", [](const QVariantMap& recording) {
        const double rateHz = recording["rate_hz"].toDouble();
        const double samples = recording["samples"].toDouble();
        const qsizetype events = recording["events"].toList().size();
        return tr("%1 channels, ").arg(recording["channels"].toList().size()) +
               (rateHz > 0 ? tr("%1 s at %2 Hz").arg(samples / rateHz, 0, 'f', 1).arg(rateHz)
                           : tr("%1 samples").arg(samples, 0, 'f', 0)) +
               (events > 0 ? tr(", %1 events").arg(events) : "");
    });
    list("meshes", tr("Mesh"), "mesh", [](const QVariantMap& mesh) {
        return tr("%1 vertices, %2 triangles")
            .arg(mesh["vertices"].toInt())
            .arg(mesh["triangles"].toInt());
    });
    list("maps", tr("Map"), "map", [](const QVariantMap& map) {
        return tr("%1 nodes × %2 frames, in %3")
            .arg(map["nodes"].toInt())
            .arg(map["frames"].toInt())
            .arg(map["unit"].toString());
    });
}

} // namespace atrialab
