#include "ui/workspaces/mapping/annotate/annotate_panel.h"

#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/mapping/annotate/agreement_panel.h"
#include "ui/workspaces/mapping/annotate/coverage_panel.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QLineEdit>
#include <QShortcut>

namespace atrialab {

AnnotatePanel::AnnotatePanel(TrackEditor& editor, WallTool& tool)
    : editor_(editor), tool_(tool), blindToDetector_(new QCheckBox(tr("detector"))),
      blindToOthers_(new QCheckBox(tr("others"))), selection_(paragraphLabel("selection")),
      note_(new QLineEdit), message_(paragraphLabel("annotateMessage", "quiet")) {
    blindToDetector_->setObjectName("blindToDetector");
    blindToOthers_->setObjectName("blindToOthers");
    note_->setObjectName("note");
    note_->setPlaceholderText(tr("Note (T)"));
    auto* everyKind = new QCheckBox(tr("Detector's doubtful tracks too"));
    everyKind->setObjectName("everyKind");
    everyKind->setToolTip(
        tr("In grey: those that are brief, unsupported, or around a vein or valve"));
    QLabel* help = paragraphLabel("annotateHelp", "quiet");
    help->setText(
        tr("Double-click the wall to place a singularity. Go to a later frame and drag its "
           "ring, or Shift-click, to add a key frame. Arrows move a crosshair; with Shift, the "
           "track."));

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(14, 10, 14, 8);
    column->addLayout(
        rowOf({plainLabel(tr("Blind to ")), blindToDetector_, blindToOthers_, nullptr}));
    column->addWidget(everyKind);
    column->addWidget(plainLabel(tr("TRACK"), "heading"));
    column->addLayout(commandButtons());
    for (QWidget* part : std::initializer_list<QWidget*>{
             note_, selection_, message_, plainLabel(tr("AGREEMENT"), "heading"),
             new CoveragePanel(editor), new AgreementPanel(editor.book()), help})
        column->addWidget(part);
    column->addStretch();
    addKeysWithoutButtons();

    for (QCheckBox* box : {blindToDetector_, blindToOthers_})
        connect(box, &QCheckBox::clicked, this, [this] {
            editor_.book().setBlindness(blindToDetector_->isChecked(), blindToOthers_->isChecked());
        });
    connect(everyKind, &QCheckBox::toggled, &editor, &TrackEditor::showEveryKind);
    connect(note_, &QLineEdit::textEdited, &editor, &TrackEditor::setNote);
    connect(note_, &QLineEdit::returnPressed, &tool, &WallTool::focusView);
    connect(&editor, &TrackEditor::tracksChanged, this, &AnnotatePanel::describe);
    connect(&editor, &TrackEditor::said, this, [this](const QString& message, bool refused) {
        message_->setText(message);
        setRole(*message_, refused ? "caution" : "quiet");
    });
}

QGridLayout* AnnotatePanel::commandButtons() {
    auto* grid = new QGridLayout;
    grid->setSpacing(4);
    const auto add = [&](const char* name, const QString& text, const QKeySequence& key,
                         const QString& tip, auto action) {
        const QString keyName = key.toString(QKeySequence::NativeText);
        QToolButton* button =
            toolButton(name, keyName.size() == 1 ? QString("%1  %2").arg(text, keyName) : text,
                       QString("%1 (%2)").arg(tip, keyName));
        button->setProperty("role", "key");
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        button->setFocusPolicy(Qt::TabFocus);
        grid->addWidget(button, grid->count() / 3, grid->count() % 3);
        connect(button, &QToolButton::clicked, this, action);
        // Not the button's own shortcut, which acts late and drops quick repeats.
        new QShortcut(key, this, this, action);
        return button;
    };
    QUndoStack& steps = editor_.book().undoStack();
    add("newTrack", tr("New"), Qt::Key_N, tr("Place a singularity at the crosshair"),
        [this] { editor_.place(tool_.placeAtCrosshair()); });
    add("setKey", tr("Key"), Qt::Key_K, tr("Put the track at the crosshair in this frame"),
        [this] { editor_.setKey(tool_.placeAtCrosshair()); });
    add("flipCharge", tr("Charge"), Qt::Key_C, tr("Reverse its sense of rotation"),
        [this] { editor_.flipCharge(); });
    add("acceptTrack", tr("Accept"), Qt::Key_A, tr("Accept the track"),
        [this] { editor_.judge(Standing::Accepted); });
    add("rejectTrack", tr("Reject"), Qt::Key_R, tr("Reject the track"),
        [this] { editor_.judge(Standing::Rejected); });
    add("splitTrack", tr("Split"), Qt::Key_S, tr("Begin a new track with this frame"),
        [this] { editor_.split(); });
    add("previousTrack", tr("Previous"), Qt::Key_P, tr("Go to the previous track"),
        [this] { editor_.selectNeighbour(-1); });
    add("nextTrack", tr("Next"), Qt::Key_X, tr("Go to the next track"),
        [this] { editor_.selectNeighbour(1); });
    add("mergeTracks", tr("Merge"), Qt::Key_M, tr("Once on each of two tracks joins them"),
        [this] { editor_.merge(); });
    QToolButton* undo =
        add("undo", tr("Undo"), Qt::CTRL | Qt::Key_Z, tr("Undo"), [&steps] { steps.undo(); });
    QToolButton* redo = add("redo", tr("Redo"), Qt::CTRL | Qt::SHIFT | Qt::Key_Z, tr("Redo"),
                            [&steps] { steps.redo(); });
    add("removeTrack", tr("Delete"), Qt::SHIFT | Qt::Key_Delete,
        tr("Delete the track; Del alone deletes this key frame"),
        [this] { editor_.removeTrack(); });
    undo->setEnabled(false);
    redo->setEnabled(false);
    connect(&steps, &QUndoStack::canUndoChanged, undo, &QWidget::setEnabled);
    connect(&steps, &QUndoStack::canRedoChanged, redo, &QWidget::setEnabled);
    return grid;
}

void AnnotatePanel::addKeysWithoutButtons() {
    const auto add = [this](const QKeySequence& key, auto action) {
        new QShortcut(key, this, this, action);
    };
    add(Qt::Key_Delete, [this] { editor_.removeKey(); });
    add(Qt::CTRL | Qt::Key_Y, [this] { editor_.book().undoStack().redo(); });
    add(Qt::Key_PageUp, [this] { editor_.goToKey(-1); });
    add(Qt::Key_PageDown, [this] { editor_.goToKey(1); });
    add(Qt::Key_T, [this] { note_->setFocus(); });
    add(Qt::Key_Escape, [this] {
        if (!note_->hasFocus())
            editor_.select({});
        tool_.focusView();
    });
}

void AnnotatePanel::describe() {
    const ReviewBook& book = editor_.book();
    blindToDetector_->setChecked(book.annotator().blindToDetector);
    blindToOthers_->setChecked(book.annotator().blindToOthers);
    const Annotation* track = editor_.selected();
    const bool own = track != nullptr && track->author == book.annotator().name;
    const bool older = track != nullptr && track->standing != Standing::Detected &&
                       track->mapFingerprint != book.viewModel()->mapFingerprint();
    const auto shown = std::ranges::find(editor_.tracks(), true, &ShownTrack::selected);
    selection_->setText(track == nullptr
                            ? tr("No track is selected.")
                            : shown->description() +
                                  (older ? tr(" (marked on an earlier run of this map)") : ""));
    note_->setEnabled(own);
    if (const QString note = own ? QString::fromStdString(track->note) : ""; note != note_->text())
        note_->setText(note);
    message_->setText(book.obstacle());
    setRole(*message_, "caution");
}

void AnnotatePanel::showEvent(QShowEvent* /*event*/) {
    tool_.setActive(true);
}

void AnnotatePanel::hideEvent(QHideEvent* /*event*/) {
    tool_.setActive(false);
}

} // namespace atrialab
