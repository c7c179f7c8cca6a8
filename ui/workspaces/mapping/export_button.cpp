#include "ui/workspaces/mapping/export_button.h"

#include "ui/common/documents/file_question.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/mapping/export/look_options.h"

#include <QCheckBox>

#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QMenu>

namespace atrialab {

ExportButton::ExportButton(Session& session, const ViewGrid& grid, const TrackEditor& editor)
    : session_(session), grid_(grid), editor_(editor) {
    setText(tr("Export"));
    setIcon(atrialab::icon("export"));
    setProperty("role", "compact");
    setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    setPopupMode(InstantPopup);
    setMenu(new QMenu(this));
    const auto add = [this](const char* name, const QString& text, auto action) {
        QAction* item = menu()->addAction(text, this, action);
        item->setObjectName(name);
        return item;
    };
    add("exportPicture", tr("Picture of the views (PNG)…"), [this] { askForPicture(false); });
    QAction* animation = add("exportAnimation", tr("Animation of the views (GIF)…"),
                             [this] { askForPicture(true); });
    QAction* report = add("exportReport", tr("Report (PDF)…"), [this] {
        save("report", "pdf", commandOnMap("report") + scaleOptions() << "-o");
    });
    menu()->addSeparator();
    QAction* table = add("exportTable", tr("First view's layer at this time (CSV)…"),
                         [this] { exportLayer("csv", true); });
    QAction* series = add("exportSeries", tr("First view's layer for ParaView (PVD)…"),
                          [this] { exportLayer("pvd", false); });
    menu()->addSeparator();
    QAction* marks = add("exportAnnotations", tr("Annotations (CSV)…"), [this] {
        const Annotator& annotator = session_.book().annotator();
        const QStringList whose = annotator.blindToOthers
                                      ? QStringList{optionOf("author", annotator.name)}
                                      : QStringList();
        save("annotations", "csv", commandOnMap("annotations") + whose << "--export");
    });
    QAction* adoption =
        add("importAnnotations", tr("Import annotations…"), [this] { askForAnnotations(); });

    connect(menu(), &QMenu::aboutToShow, this, [=, this] {
        const bool hasMap = session_.viewModel()->map() != nullptr;
        const Annotator& annotator = session_.book().annotator();
        // A report shows every track.
        report->setEnabled(hasMap && !annotator.blindToDetector && !annotator.blindToOthers);
        marks->setEnabled(hasMap && !(annotator.blindToOthers && annotator.name.empty()));
        for (QAction* item : {animation, adoption})
            item->setEnabled(hasMap);
        for (QAction* item : {table, series})
            item->setEnabled(grid_.allPanels().front()->choice().layer.has_value());
    });
}

QStringList ExportButton::commandOnMap(const QString& name) const {
    const std::string map = session_.viewModel()->mapName();
    return QStringList{name, session_.path()} +
           (map.empty() ? QStringList() : QStringList{optionOf("map", map)});
}

QStringList ExportButton::recordingOption() const {
    const ViewModel& shown = *session_.viewModel();
    const std::string name = shown.sources().recordingName();
    // A map that was made from a recording names it itself, and the views may hold several.
    if (name.empty() || (shown.map() != nullptr && !shown.map()->recordingId.empty()))
        return {};
    return {optionOf("recording", name)};
}

QStringList ExportButton::scaleOptions() const {
    const ScaleSettings& scales = grid_.display().scales;
    return recordingOption() + QStringList{optionOf("time", editor_.timeS()),
                                           optionOf("low-voltage", scales.lowVoltageMv),
                                           optionOf("isochrones", scales.isochroneMs)};
}

QStringList ExportButton::viewOptions() const {
    QStringList options =
        scaleOptions() << optionOf("camera",
                                   fmt::to_string(fmt::join(grid_.viewpoint().toNumbers(), ",")));
    options << layerOptionFlags(grid_.layerOptions())
            << lookFlags(grid_.display(), grid_.markChoice());
    for (const ViewPanel* panel : grid_.shownPanels()) {
        if (!panel->choice().map.empty())
            options << optionOf("map", panel->choice().map);
        if (panel->choice().layer)
            options << optionOf("layer", *panel->choice().layer);
    }
    if (session_.viewModel()->map() == nullptr && !options.join(" ").contains("--map="))
        options << "--no-map";
    for (const std::string& author : session_.book().visibleAuthors())
        options << optionOf("annotator", author);
    if (!grid_.display().electrodes)
        options << "--no-electrodes";
    if (!grid_.display().rotors || session_.book().annotator().blindToDetector)
        options << "--no-rotors";
    if (grid_.display().trails)
        options << "--trails";
    return options;
}

void ExportButton::save(const QString& label, const QString& extension,
                        const QStringList& command) {
    const QFileInfo study(session_.path());
    askWhereToSave(
        this,
        study.dir().filePath(QString("%1-%2.%3").arg(study.completeBaseName(), label, extension)),
        [this, command](const QString& path) {
            session_.runAside(tr("Export"), command + QStringList{path}, tr("Saved %1").arg(path));
        });
}

void ExportButton::askForPicture(bool animated) {
    auto* dialog = new QDialog(this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(animated ? tr("Animation") : tr("Picture"));
    auto* form = new QFormLayout(dialog);
    form->addRow(tr("Width"), numberBox("width", 160, 16000, animated ? 960 : 2400, 0, "px"));
    form->addRow(tr("Height"), numberBox("height", 120, 16000, animated ? 540 : 1350, 0, "px"));
    if (animated) {
        form->addRow(tr("From this time, for"), numberBox("seconds", 0.01, 600, 1, 2, "s"));
        form->addRow(tr("Speed"), numberBox("speed", 0.01, 1, 0.1, 2, "×"));
    }
    auto* white = new QCheckBox(tr("On white"));
    white->setObjectName("onWhite");
    form->addRow(white);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    form->addRow(buttons);
    connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    connect(dialog, &QDialog::accepted, this, [this, dialog, animated, white] {
        QStringList command = QStringList{"picture", session_.path()} + viewOptions();
        for (QDoubleSpinBox* box : dialog->findChildren<QDoubleSpinBox*>()) {
            box->interpretText();
            command << optionOf(qPrintable(box->objectName()), box->value());
        }
        if (white->isChecked())
            command << "--white";
        save("views", animated ? "gif" : "png", command << "-o");
    });
    dialog->open();
}

void ExportButton::exportLayer(const QString& extension, bool thisFrameOnly) {
    const Layer layer = *grid_.allPanels().front()->choice().layer;
    QStringList command =
        commandOnMap("derive") + recordingOption() + layerOptionFlags(grid_.layerOptions())
        << optionOf("layer", layer);
    if (thisFrameOnly)
        command << optionOf("time", editor_.timeS());
    save(QString::fromStdString(layer).replace(QRegularExpression("[:/]"), "-"), extension,
         command << "-o");
}

void ExportButton::askForAnnotations() {
    const QString path = QFileDialog::getOpenFileName(this, tr("Import annotations"),
                                                      QFileInfo(session_.path()).path());
    if (path.isEmpty())
        return;
    QStringList command = commandOnMap("annotations") << "--import" << path;
    if (const std::string& name = session_.book().annotator().name; !name.empty())
        command << optionOf("author", name);
    session_.runAside(tr("Import"), command, tr("Imported %1").arg(path));
}

} // namespace atrialab
