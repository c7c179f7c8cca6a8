#include "ui/workspaces/mapping/measure/measure_book.h"

#include <deque>
#include <mutex>
#include <utility>

namespace atrialab {
namespace {

class MeasureStep : public QUndoCommand {
public:
    MeasureStep(const QString& title, std::function<void(bool forwards)> go)
        : QUndoCommand(title), go_(std::move(go)) {}

    void undo() override { go_(false); }
    void redo() override { go_(true); }

private:
    std::function<void(bool)> go_;
};

} // namespace

/// Unlike a `Background`'s work, none of these is ever skipped.
struct MeasureBook::Writes {
    void add(std::function<void()> work) {
        const std::scoped_lock turn(listing);
        waiting.push_back(std::move(work));
    }

    /// Returns the last failure.
    QString finish() {
        const std::scoped_lock turn(writing);
        std::deque<std::function<void()>> own;
        {
            const std::scoped_lock listed(listing);
            own.swap(waiting);
        }
        for (const auto& work : own) {
            try {
                work();
            } catch (const std::exception& cause) {
                failure = cause.what();
            }
        }
        return failure;
    }

    std::mutex listing;
    std::mutex writing;
    std::deque<std::function<void()>> waiting;
    QString failure;
};

MeasureBook::MeasureBook(Session& session, QObject* parent)
    : QObject(parent), session_(session), writes_(std::make_shared<Writes>()) {
    connect(&session, &Session::shown, this, &MeasureBook::open);
    connect(&storing_, &Background::failed, &session, &Session::failed);
}

MeasureBook::~MeasureBook() {
    writes_->finish();
}

void MeasureBook::open(const std::shared_ptr<const ViewModel>& viewModel) {
    const QString subject =
        session_.path() + QString::fromStdString(fmt::format("\n{}\n{}\n{}", viewModel->wall().name,
                                                             viewModel->wall().vertexCount(),
                                                             viewModel->recording().header.id));
    if (std::exchange(subject_, subject) != subject) {
        undoStack_.clear();
        regions_.clear();
    }
    emit regionsChanged();
    write([] {}, false);
}

void MeasureBook::write(std::function<void()> work, bool changesPoints) {
    writes_->add(std::move(work));
    pointsChanged_ = pointsChanged_ || changesPoints;
    storing_.run(
        [writes = writes_, study = session_.path().toStdString(),
         wall = session_.viewModel()->sources().wall] {
            const QString failure = writes->finish();
            return std::pair(failure, readRegions(study, *wall));
        },
        [this](const std::pair<QString, Regions>& stored) {
            if (!stored.first.isEmpty()) {
                writes_ = std::make_shared<Writes>();
                undoStack_.clear();
                emit session_.failed(tr("That change was not made. %1").arg(stored.first));
            }
            if (std::exchange(regions_, stored.second) != stored.second)
                emit regionsChanged();
            if (std::exchange(pointsChanged_, false))
                session_.reload();
        });
}

void MeasureBook::setRegions(const Regions& regions) {
    write(
        [study = session_.path().toStdString(), wall = session_.viewModel()->sources().wall,
         before = regions_, regions] {
            changeRegions(study, *wall, [&](Regions& stored) {
                if (std::exchange(stored, regions) != before)
                    throw Error(
                        "Someone else changed the regions meanwhile; theirs are now shown.");
            });
        },
        false);
    regions_ = regions;
    emit regionsChanged();
}

void MeasureBook::editRegions(const QString& title,
                              const std::function<void(Regions&)>& change) try {
    Regions after = regions_;
    change(after);
    if (after != regions_)
        undoStack_.push(new MeasureStep(title, [this, before = regions_, after](bool forwards) {
            setRegions(forwards ? after : before);
        }));
} catch (const Error& refusal) {
    emit session_.failed(refusal.what());
    emit regionsChanged();
}

void MeasureBook::correctPoint(const WallSite& point,
                               const std::function<void(PointCorrection&)>& change) {
    // What it was is only known under the study's lock, as an earlier change may still be on its
    // way.
    undoStack_.push(new MeasureStep(
        tr("Point %1").arg(QString::fromStdString(point.name)),
        [this, change, name = point.name,
         before = std::make_shared<PointCorrection>()](bool forwards) {
            write(
                [=, study = session_.path().toStdString(),
                 recording = session_.viewModel()->recording().header.id] {
                    changePointCorrections(study, recording, [&](PointCorrections& stored) {
                        if (forwards) {
                            *before = stored[name];
                            change(stored[name]);
                        } else {
                            stored[name] = *before;
                        }
                    });
                },
                true);
        }));
}

} // namespace atrialab
