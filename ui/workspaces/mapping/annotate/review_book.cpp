#include "ui/workspaces/mapping/annotate/review_book.h"

#include "io/study/review_documents.h"
#include "io/study/review_store.h"

#include <QFileInfo>
#include <QSettings>
#include <QThreadPool>

namespace atrialab {
namespace {

/// A failure loses nothing: the edits stay pending, and every reader applies them.
bool foldIfPossible(const Path& study, const Coverages& coverages) {
    try {
        foldEdits(study);
        for (const Coverage& coverage : coverages)
            recordCoverage(study, coverage);
        return true;
    } catch (const std::exception& failure) {
        qWarning("%s", failure.what());
        return false;
    }
}

} // namespace

class ReviewBook::Step : public QUndoCommand {
public:
    Step(ReviewBook& book, const QString& title, const ReviewEdit& forwards, const QString& series)
        : QUndoCommand(title), book_(book), forwards_(forwards),
          backwards_(book.review_->inverseOf(forwards)), series_(series) {}

    void undo() override { setObsolete(!book_.commit(backwards_)); }
    void redo() override {
        // The first time, `edit` has committed it.
        if (std::exchange(pushed_, true))
            setObsolete(!book_.commit(forwards_));
    }

    int id() const override { return 1; }
    bool mergeWith(const QUndoCommand* next) override {
        const auto& step = static_cast<const Step&>(*next);
        if (series_.isEmpty() || step.series_ != series_)
            return false;
        forwards_ = step.forwards_;
        return true;
    }

private:
    ReviewBook& book_;
    ReviewEdit forwards_;
    ReviewEdit backwards_;
    QString series_;
    bool pushed_ = false;
};

ReviewBook::ReviewBook(QObject* parent) : QObject(parent) {
    setName(QSettings().value("annotator/name").toString());
    pause_.setSingleShot(true);
    connect(&pause_, &QTimer::timeout, this, &ReviewBook::settle);
    connect(&settling_, &Background::failed, this, &ReviewBook::failed);
}

ReviewBook::~ReviewBook() {
    foldOnLeaving();
}

void ReviewBook::open(const QString& study, std::shared_ptr<const ViewModel> viewModel,
                      const Review& stored) {
    if (study != study_ || viewModel->mapName() != viewModel_->mapName()) {
        foldOnLeaving();
        undoStack_.clear();
        review_ = std::make_shared<const Review>(stored);
    }
    study_ = study;
    viewModel_ = std::move(viewModel);
    settleLater();
    emit changed();
}

void ReviewBook::setName(const QString& name) {
    QSettings settings;
    settings.setValue("annotator/name", name);
    if (name.toStdString() != annotator_.name)
        undoStack_.clear();
    // Someone new keeps the blindness that was chosen before the name was typed.
    const auto stored = [&](const char* list, bool now) {
        return settings.value(list).toMap().value(name, now).toBool();
    };
    annotator_.name = name.toStdString();
    setBlindness(stored("annotator/blindToDetector", annotator_.blindToDetector),
                 stored("annotator/blindToOthers", annotator_.blindToOthers));
}

void ReviewBook::setBlindness(bool toDetector, bool toOthers) {
    annotator_.blindToDetector = toDetector;
    annotator_.blindToOthers = toOthers;
    QSettings settings;
    for (const auto& [list, blind] : {std::pair{"annotator/blindToDetector", toDetector},
                                      {"annotator/blindToOthers", toOthers}}) {
        QVariantMap byName = settings.value(list).toMap();
        byName[QString::fromStdString(annotator_.name)] = blind;
        settings.setValue(list, byName);
    }
    emit changed();
}

std::vector<std::string> ReviewBook::visibleAuthors() const {
    std::vector<std::string> authors =
        annotator_.blindToOthers ? std::vector<std::string>() : review_->authors();
    std::erase(authors, annotator_.name);
    if (!annotator_.name.empty())
        authors.insert(authors.begin(), annotator_.name);
    return authors;
}

QString ReviewBook::obstacle() const {
    if (!viewModel_ || viewModel_->map() == nullptr)
        return tr("There is no map yet.");
    if (annotator_.name.empty() || annotator_.name == detectorName)
        return tr("Enter your name above first.");
    return {};
}

bool ReviewBook::edit(const QString& title, const ReviewEdit& change, const QString& series) {
    auto step = std::make_unique<Step>(*this, title, change, series);
    if (!commit(change))
        return false;
    undoStack_.push(step.release());
    noteCoverage();
    return true;
}

void ReviewBook::noteCoverage(std::optional<double> fromS, std::optional<double> untilS) {
    const Coverage now{annotator_.name, viewModel_->mapFingerprint(), fromS,
                       untilS,          annotator_.blindToDetector,   annotator_.blindToOthers};
    if (unrecorded_.empty() || unrecorded_.back() != now)
        unrecorded_.push_back(now);
}

void ReviewBook::setStretch(std::optional<double> fromS, std::optional<double> untilS) {
    noteCoverage(fromS, untilS);
    settle();
}

void ReviewBook::setVerdict(Decision decision, const QString& comment) {
    commit({{.verdicts = {{annotator_.name, decision, comment.toStdString(),
                           viewModel_->mapFingerprint()}}}});
}

bool ReviewBook::commit(const ReviewEdit& change) {
    bool recorded = false;
    try {
        const Path file = recordEdit(study_.toStdString(), viewModel_->mapName(), change);
        QThreadPool::globalInstance()->start([file] { syncEdit(file); });
        auto review = std::make_shared<Review>(*review_);
        review->apply(change);
        review_ = std::move(review);
        recorded = true;
    } catch (const std::exception& failure) {
        emit failed(tr("That change was not made. %1").arg(failure.what()));
    }
    settleLater();
    emit changed();
    return recorded;
}

void ReviewBook::settleLater() {
    // Folding copies the study, so a larger one waits for a longer pause.
    constexpr qint64 bytesPerMs = 20'000;
    pause_.start(static_cast<int>(3000 + QFileInfo(study_).size() / bytesPerMs));
}

/// Folds the edits into the study, and picks up those of other annotators.
void ReviewBook::settle() {
    settling_.run(
        [study = study_.toStdString(), map = viewModel_->mapName(), coverages = unrecorded_] {
            const bool folded = foldIfPossible(study, coverages);
            return std::pair(std::make_shared<const Review>(readReview(study, map)), folded);
        },
        [this, before = review_, coverages = unrecorded_](const auto& result) {
            const std::shared_ptr<const Review>& stored = result.first;
            if (result.second && !coverages.empty() && coverages == unrecorded_) {
                unrecorded_.clear();
                emit changed();
            }
            if (review_ != before)
                return;
            settleLater();
            if (*stored != *review_) {
                review_ = stored;
                emit changed();
            }
        });
}

void ReviewBook::foldOnLeaving() {
    if (!study_.isEmpty())
        QThreadPool::globalInstance()->start(
            [study = study_.toStdString(), coverages = std::exchange(unrecorded_, {})] {
                foldIfPossible(study, coverages);
            });
}

} // namespace atrialab
