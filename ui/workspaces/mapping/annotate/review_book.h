#pragma once

#include "study/coverage.h"
#include "study/review.h"
#include "ui/common/viewer/view_model.h"
#include "ui/common/worker/background.h"

#include <QTimer>
#include <QUndoStack>

namespace atrialab {

/// Who is at the keyboard, and what that person has chosen not to see.
struct Annotator {
    std::string name;
    bool blindToDetector = false;
    bool blindToOthers = false;
};

/// The annotations and verdicts of the map on show. A change is on disk before it is on screen.
class ReviewBook : public QObject {
    Q_OBJECT
public:
    explicit ReviewBook(QObject* parent);
    ~ReviewBook() override;

    /// `stored` is ignored if that map is open already, as it may be older than the last edit.
    void open(const QString& study, std::shared_ptr<const ViewModel> viewModel,
              const Review& stored);

    const std::shared_ptr<const ViewModel>& viewModel() const { return viewModel_; }
    const std::shared_ptr<const Review>& review() const { return review_; }
    const QString& study() const { return study_; }
    QUndoStack& undoStack() { return undoStack_; }

    /// Remembered, each name with its blindness, so that a restart gives nothing away.
    const Annotator& annotator() const { return annotator_; }
    void setName(const QString& name);
    void setBlindness(bool toDetector, bool toOthers);

    /// Those whose work the annotator may see, the annotator first.
    std::vector<std::string> visibleAuthors() const;

    /// Why nothing can be changed now; empty if it can.
    QString obstacle() const;

    /// As one step of undo; consecutive ones with the same `series` are one step together.
    /// False if the disk refused it.
    bool edit(const QString& title, const ReviewEdit& change, const QString& series = {});
    /// Records one end or both of the stretch that the annotator searched.
    void setStretch(std::optional<double> fromS, std::optional<double> untilS);

    void setVerdict(Decision decision, const QString& comment);

signals:
    void changed();
    void failed(const QString& cause);

private:
    class Step;

    bool commit(const ReviewEdit& change);
    void settle();
    void settleLater();
    void noteCoverage(std::optional<double> fromS = {}, std::optional<double> untilS = {});
    void foldOnLeaving();

    QString study_;
    std::shared_ptr<const ViewModel> viewModel_;
    std::shared_ptr<const Review> review_ = std::make_shared<const Review>();
    Annotator annotator_;
    Coverages unrecorded_; ///< They reach the study when the edits are folded in.
    QUndoStack undoStack_;
    QTimer pause_;
    Background settling_{this};
};

} // namespace atrialab
