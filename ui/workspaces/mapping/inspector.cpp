#include "ui/workspaces/mapping/inspector.h"

#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/mapping/annotate/annotate_panel.h"
#include "ui/workspaces/mapping/review_panel.h"

#include <QLineEdit>
#include <QPushButton>
#include <QScrollArea>
#include <QShortcut>
#include <QTabWidget>

namespace atrialab {
namespace {

QScrollArea* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setWidget(content);
    area->setWidgetResizable(true);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    return area;
}

/// Space plays and pauses, unless it is typed within a name.
class NameEdit : public QLineEdit {
public:
    using QLineEdit::QLineEdit;

protected:
    bool event(QEvent* event) override {
        const bool isKey =
            event->type() == QEvent::ShortcutOverride || event->type() == QEvent::KeyPress;
        if (isKey && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Space &&
            (hasSelectedText() || text().isEmpty())) {
            event->ignore();
            return true;
        }
        return QLineEdit::event(event);
    }
};

QLineEdit* nameField(ReviewBook& book, WallTool& tool) {
    auto* name = new NameEdit(QString::fromStdString(book.annotator().name));
    name->setObjectName("annotator");
    name->setPlaceholderText(Inspector::tr("Name or initials"));
    name->setToolTip(Inspector::tr("Verdicts and annotations are stored under it (F2)"));
    QObject::connect(name, &QLineEdit::editingFinished, &book,
                     [&book, name] { book.setName(name->text().simplified()); });
    QObject::connect(&book, &ReviewBook::changed, name, [&book, name] {
        if (!name->hasFocus())
            name->setText(QString::fromStdString(book.annotator().name));
    });
    QObject::connect(name, &QLineEdit::returnPressed, &tool, &WallTool::focusView);
    new QShortcut(Qt::Key_F2, name, name, [name] {
        name->setFocus();
        name->selectAll();
    });
    return name;
}

} // namespace

Inspector::Inspector(Session& session, ViewGrid& grid, TrackEditor& editor, WallTool& tool,
                     QWidget* measuring)
    : session_(session), chooser_(new MethodChooser), run_(new QPushButton(tr("Run FibMap"))),
      runAgain_(new QPushButton) {
    run_->setObjectName("runFibMap");
    run_->setProperty("role", "primary");
    run_->setToolTip(tr("Reconstructs the chamber from this recording and finds its rotors"));
    runAgain_->setObjectName("runAgain");
    runAgain_->setProperty("role", "primary");
    runAgain_->setToolTip(tr("Replaces this map by one that is made from the ticked channels"));
    auto* drivers = new DriversPanel(session);
    connect(drivers, &DriversPanel::chosen, this, &Inspector::driverChosen);
    auto* tabs = new QTabWidget;
    tabs->setObjectName("mode");
    tabs->addTab(scrolling(new ReviewPanel(session, grid, drivers)), tr("Review"));
    tabs->addTab(scrolling(new AnnotatePanel(editor, tool)), tr("Annotate"));
    tabs->addTab(scrolling(measuring), tr("Measure"));
    tabs->setTabToolTip(2, "F5");
    tabs->setTabToolTip(0, "F3");
    tabs->setTabToolTip(1, "F4");

    auto* top = new QVBoxLayout;
    top->setContentsMargins(14, 10, 14, 0);
    top->addWidget(chooser_);
    top->addWidget(run_);
    top->addWidget(runAgain_);
    top->addLayout(rowOf({plainLabel(tr("You are "), "quiet"), nameField(session.book(), tool)}));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->addLayout(top);
    column->addWidget(tabs, 1);
    setMinimumWidth(280);

    connect(run_, &QPushButton::clicked, this,
            [this] { session_.runMethod(chooser_->method(), chooser_->weights(), leftOut_); });
    connect(runAgain_, &QPushButton::clicked, this,
            [this] { session_.runAgain(chooser_->weights(), leftOut_); });
    connect(chooser_, &MethodChooser::changed, this, &Inspector::offerRuns);
    connect(&session, &Session::busyChanged, this, &Inspector::offerRuns);
    for (const int tab : {0, 1, 2})
        new QShortcut(Qt::Key_F3 + tab, this, this, [tabs, tab, &tool] {
            tabs->setCurrentIndex(tab);
            tool.focusView();
        });
    connect(tabs, &QTabWidget::currentChanged, this, [this](int tab) {
        if (tab == 1)
            emit annotatingBegan();
    });
}

void Inspector::setLeftOut(const ChannelNames& names) {
    leftOut_ = names;
    offerRuns();
}

void Inspector::offerRuns() {
    if (!session_.viewModel())
        return;
    const ViewModel& viewModel = *session_.viewModel();
    const bool again = viewModel.map() != nullptr && viewModel.map()->origin == Origin::Imputed &&
                       viewModel.map()->lower.size() > 0 &&
                       leftOut_ != channelsLeftOutOf(viewModel.sources());
    const auto count = leftOut_.size();
    runAgain_->setText(count == 0   ? tr("Run again with all channels")
                       : count == 1 ? tr("Run again without 1 channel")
                                    : tr("Run again without %1 channels").arg(count));
    runAgain_->setVisible(again);
    run_->setVisible(!again);
    // It would replace the map under review, so it must not look like the next step.
    const bool done = viewModel.map() != nullptr && viewModel.map()->origin == Origin::Imputed &&
                      !viewModel.isVendorsMap() &&
                      viewModel.map()->settings.method == chooser_->method().name;
    run_->setText((done ? tr("Run %1 again") : tr("Run %1"))
                      .arg(QString::fromStdString(chooser_->method().title)));
    setRole(*run_, done ? "" : "primary");
    for (QPushButton* button : {run_, runAgain_})
        button->setEnabled(!session_.isBusy() && viewModel.hasWall() &&
                           viewModel.recording().sampleCount > 0);
}

} // namespace atrialab
