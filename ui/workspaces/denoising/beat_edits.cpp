#include "ui/workspaces/denoising/beat_edits.h"

namespace atrialab {

class BeatEdits::Step : public QUndoCommand {
public:
    Step(BeatEdits& edits, BeatCorrection before, BeatCorrection after)
        : edits_(edits), before_(std::move(before)), after_(std::move(after)) {}

    void undo() override { setObsolete(!edits_.store(before_)); }
    void redo() override { setObsolete(!edits_.store(after_)); }

private:
    BeatEdits& edits_;
    BeatCorrection before_;
    BeatCorrection after_;
};

void BeatEdits::setCase(std::shared_ptr<const DenoisedCase> shown) {
    case_ = std::move(shown);
    steps_.clear();
    apply(case_->firstCorrections);
}

void BeatEdits::edit(const MapBeat& beat, BeatEdit edit, double apd90Ms) {
    const double formerMs =
        beat.edit == BeatEdit::Corrected ? beat.measures.apdMs(90) : notMeasured;
    steps_.push(new Step(*this, {case_->fingerprint, beat.channel, beat.timeS, beat.edit, formerMs},
                         {case_->fingerprint, beat.channel, beat.timeS, edit, apd90Ms}));
}

bool BeatEdits::store(const BeatCorrection& correction) {
    bool stored = true;
    try {
        const Path path = case_->source.correctionsToWrite();
        std::filesystem::create_directories(path.parent_path());
        storeCorrection(path, correction);
        apply(case_->source.corrections());
    } catch (const std::exception& failure) {
        stored = false;
        emit failed(tr("The correction was not kept: %1").arg(failure.what()));
    }
    emit changed();
    return stored;
}

void BeatEdits::apply(const std::vector<BeatCorrection>& corrections) {
    findings_ = case_->findings;
    applyCorrections(findings_, case_->fingerprint, corrections);
}

} // namespace atrialab
