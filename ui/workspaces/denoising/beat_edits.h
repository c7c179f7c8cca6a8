#pragma once

#include "denoise/corrections.h"
#include "ui/workspaces/denoising/denoised_case.h"

#include <QUndoStack>

namespace atrialab {

/// A case's beats with a person's corrections. Each step, and each undoing, is on disk before it
/// shows.
class BeatEdits : public QObject {
    Q_OBJECT

public:
    using QObject::QObject;

    void setCase(std::shared_ptr<const DenoisedCase> shown);
    const Findings& findings() const { return findings_; }
    QUndoStack& steps() { return steps_; }

    /// `BeatEdit::None` gives the beat its measured duration back.
    void edit(const MapBeat& beat, BeatEdit edit, double apd90Ms = notMeasured);

signals:
    void changed();
    void failed(const QString& cause);

private:
    class Step;

    bool store(const BeatCorrection& correction);
    void apply(const std::vector<BeatCorrection>& corrections);

    std::shared_ptr<const DenoisedCase> case_;
    Findings findings_;
    QUndoStack steps_;
};

} // namespace atrialab
