#include "ui/workspaces/mapping/measure/measure_panel.h"

#include "geometry/measures.h"
#include "geometry/wall_paths.h"
#include "mapping/regions/left_atrium.h"
#include "mapping/regions/region_edits.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/mapping/measure/scale_panel.h"

#include <QtWidgets>

namespace atrialab {
namespace {

QToolButton* wideButton(const char* name, const QString& text, const QString& tip) {
    QToolButton* button = toolButton(name, text, tip);
    button->setProperty("role", "key");
    button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    return button;
}

} // namespace

MeasurePanel::MeasurePanel(MeasureBook& book, ViewGrid& grid)
    : book_(book), grid_(grid),
      ruler_(
          wideButton("ruler", tr("Distance"), tr("Click places on the wall; Esc starts afresh"))),
      outline_(wideButton("outline", tr("Outline"),
                          tr("Click three or more corners on the wall; Backspace takes one back"))),
      result_(paragraphLabel("measured", "conclusion")), name_(new QComboBox),
      add_(toolButton("addToRegion", tr("Add"), tr("Add the outline to the region of this name"))),
      arrays_(
          comboBox("labelArrays", tr("Make a region of each label in one of the mesh's arrays"))),
      doubts_(paragraphLabel("regionDoubts", "caution")),
      lesionValue_(comboBox("lesionValue", tr("What ablation tags are coloured by"))) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(14, 10, 14, 8);
    addTools();
    addMarkChoices();
    column->addWidget(new ScalePanel(book.session(), grid));
    column->addStretch();
    connect(&book.session(), &Session::shown, this, &MeasurePanel::describeStudy);
    connect(&book, &MeasureBook::regionsChanged, this, [this] {
        const QString typed = name_->currentText();
        name_->clear();
        for (const Region& region : book_.regions())
            name_->addItem(QString::fromStdString(region.name));
        name_->setEditText(typed);
        drawMarks();
    });
    connect(&sketching_, &Background::failed, result_, &QLabel::setText);
    connect(&finding_, &Background::failed, &book.session(), &Session::failed);
    connect(&finding_, &Background::failed, doubts_, &QWidget::hide);
}

void MeasurePanel::addTools() {
    auto* column = static_cast<QVBoxLayout*>(layout());
    QToolButton* find = wideButton("findRegions", tr("Find regions"),
                                   tr("Name a left atrium's veins, appendage and walls"));
    QToolButton* undo = wideButton("undoMeasure", tr("Undo"), "Ctrl+Z");
    QToolButton* redo = wideButton("redoMeasure", tr("Redo"), "Ctrl+Shift+Z");
    name_->setObjectName("regionName");
    name_->setEditable(true);
    name_->setInsertPolicy(QComboBox::NoInsert);
    name_->setCompleter(nullptr);
    name_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    name_->lineEdit()->setPlaceholderText(tr("Region's name"));
    arrays_->setPlaceholderText(tr("Regions from the mesh's labels"));
    column->addLayout(rowOf({ruler_, outline_}));
    column->addWidget(result_);
    column->addLayout(rowOf({name_, add_}));
    column->addLayout(rowOf({find, undo, redo}));
    column->addWidget(arrays_);
    column->addWidget(doubts_);
    for (QToolButton* tool : {ruler_, outline_}) {
        tool->setCheckable(true);
        connect(tool, &QToolButton::clicked, this, [this, tool] {
            (tool == ruler_ ? outline_ : ruler_)->setChecked(false);
            setCorners({});
        });
    }
    connect(add_, &QToolButton::clicked, this, [this] {
        const std::string name = name_->currentText().simplified().toStdString();
        book_.editRegions(tr("Outline"),
                          [&](Regions& regions) { addToRegion(regions, name, sketch_.vertices); });
        if (name.empty())
            return;
        setCorners({});
        emit regionsMade();
    });
    connect(name_->lineEdit(), &QLineEdit::returnPressed, add_, &QToolButton::click);
    connect(find, &QToolButton::clicked, this, &MeasurePanel::findRegions);
    connect(arrays_, &QComboBox::textActivated, this, [this](const QString& name) {
        book_.editRegions(name, [&](Regions& regions) {
            replaceAnatomy(regions,
                           regionsOfArray(named(wall_->arrays, name.toStdString(), "array")));
        });
        arrays_->setCurrentIndex(-1);
        emit regionsMade();
    });
    QUndoStack* steps = &book_.undoStack();
    connect(undo, &QToolButton::clicked, steps, &QUndoStack::undo);
    connect(redo, &QToolButton::clicked, steps, &QUndoStack::redo);
    connect(steps, &QUndoStack::canUndoChanged, undo, &QWidget::setEnabled);
    connect(steps, &QUndoStack::canRedoChanged, redo, &QWidget::setEnabled);
    undo->setEnabled(false);
    redo->setEnabled(false);
    new QShortcut(Qt::CTRL | Qt::Key_Z, this, steps, &QUndoStack::undo);
    new QShortcut(Qt::CTRL | Qt::SHIFT | Qt::Key_Z, this, steps, &QUndoStack::redo);
    new QShortcut(Qt::Key_Escape, this, this, [this] { setCorners({}); });
    new QShortcut(Qt::Key_Backspace, this, this, [this] {
        setCorners({corners_.begin(), corners_.end() - (corners_.empty() ? 0 : 1)});
    });
}

void MeasurePanel::addMarkChoices() {
    auto* column = static_cast<QVBoxLayout*>(layout());
    column->addWidget(plainLabel(tr("DRAWN ON THE WALL"), "heading"));
    auto* boxes = new QGridLayout;
    for (const auto& entry : {std::pair{"regions", tr("Regions")},
                              {"points", tr("Points")},
                              {"lesions", tr("Ablation tags")},
                              {"labels", tr("Labels")}}) {
        const std::string kind = entry.first;
        auto* box = new QCheckBox(entry.second);
        box->setObjectName(QString("show-") + entry.first);
        connect(box, &QCheckBox::toggled, this, [this, kind](bool on) {
            if (on)
                choice_.kinds.insert(kind);
            else
                choice_.kinds.erase(kind);
            drawMarks();
        });
        box->setChecked(kind != "labels");
        boxes->addWidget(box, boxes->count() / 2, boxes->count() % 2);
    }
    column->addLayout(boxes);
    column->addWidget(lesionValue_);
    connect(lesionValue_, &QComboBox::activated, this, [this] {
        choice_.lesionValue = lesionValue_->currentData().toString().toStdString();
        drawMarks();
    });
}

void MeasurePanel::describeStudy() {
    const ViewModel& viewModel = *book_.session().viewModel();
    setEnabled(viewModel.hasWall());
    const auto before = std::exchange(wall_, viewModel.sources().wall);
    if (!before || before->vertices != wall_->vertices) {
        doubts_->hide();
        setCorners({});
    }
    arrays_->clear();
    for (const MeshArray& array : wall_->arrays)
        if (holdsLabels(array))
            arrays_->addItem(QString::fromStdString(array.name));
    arrays_->setVisible(arrays_->count() > 0);
    lesionValue_->clear();
    for (const WallSite& tag : wallSitesOf(viewModel.recording().header, SiteKind::Ablation))
        for (const auto& [title, value] : tag.values)
            if (const QString text = QString::fromStdString(title);
                lesionValue_->findData(text) < 0)
                lesionValue_->addItem(tr("Tags by %1").arg(text), text);
    lesionValue_->setCurrentIndex(
        std::max(0, lesionValue_->findData(choice_.lesionValue.empty()
                                               ? "RF index"
                                               : QString::fromStdString(choice_.lesionValue))));
    lesionValue_->setVisible(lesionValue_->count() > 0);
    choice_.lesionValue = lesionValue_->currentData().toString().toStdString();
    drawMarks();
}

bool MeasurePanel::takeClick(const std::optional<Vec3>& place) {
    if (!ruler_->isChecked() && !outline_->isChecked())
        return false;
    if (place) {
        corners_.push_back(*place);
        setCorners(corners_);
    }
    return true;
}

void MeasurePanel::setCorners(std::vector<Vec3> corners) {
    corners_ = std::move(corners);
    sketch_ = {};
    add_->setEnabled(false);
    const QString hint = ruler_->isChecked() || outline_->isChecked()
                             ? tr("Click on the wall.")
                             : tr("Choose a tool, and click on the wall.");
    sketching_.run(
        [wall = wall_, places = corners_, closed = outline_->isChecked(), hint] {
            if (places.size() < 2)
                return Sketch{.words = hint};
            if (!closed || places.size() < 3) {
                const std::vector<Vec3> path = pathAlongWall(*wall, places);
                return Sketch{
                    path, {}, tr("%1 mm along the wall").arg(pathLengthMm(path), 0, 'f', 1)};
            }
            std::vector<Vec3> loop = places;
            loop.push_back(places.front());
            Sketch sketch{pathAlongWall(*wall, loop), verticesWithin(*wall, places)};
            sketch.words = tr("%1 cm², %2 mm around")
                               .arg(vertexAreasMm2(*wall)(sketch.vertices).sum() / 100, 0, 'f', 2)
                               .arg(pathLengthMm(sketch.path), 0, 'f', 1);
            return sketch;
        },
        [this](const Sketch& sketch) {
            sketch_ = sketch;
            result_->setText(sketch.words);
            add_->setEnabled(!sketch.vertices.empty());
            drawMarks();
        });
}

void MeasurePanel::findRegions() {
    doubts_->setText(tr("Looking for the veins…"));
    doubts_->show();
    finding_.run([wall = wall_] { return findAtrialRegions(*wall); },
                 [this, wall = wall_](const AtrialRegions& found) {
                     if (wall->vertices != wall_->vertices)
                         return;
                     book_.editRegions(tr("Find regions"), [&](Regions& regions) {
                         replaceAnatomy(regions, found.regions);
                     });
                     doubts_->setText(
                         tr("Named from the shape alone; check them. ") +
                         QString::fromStdString(fmt::to_string(fmt::join(found.warnings, " "))));
                     emit regionsMade();
                 });
}

void MeasurePanel::drawMarks() {
    const auto& viewModel = book_.session().viewModel();
    if (!viewModel)
        return;
    WallMarks marks = marksOf(*viewModel, choice_, book_.regions());
    if (wall_ == viewModel->sources().wall && viewModel->hasWall()) {
        marks.addPath(*viewModel, sketch_.path, colours::probe.rgb());
        for (const Vec3& corner : corners_)
            marks.dots.push_back({corner, 0.8 * viewModel->markerScale(), colours::probe.rgb()});
    }
    grid_.setMarks(choice_, marks);
}

void MeasurePanel::hideEvent(QHideEvent* /*event*/) {
    if (!ruler_->isChecked() && !outline_->isChecked())
        return;
    ruler_->setChecked(false);
    outline_->setChecked(false);
    setCorners({});
}

} // namespace atrialab
