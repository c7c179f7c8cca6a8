#pragma once

#include "ui/workspaces/workspace.h"

#include <QDir>

namespace atrialab {

class EcgPage;
class PatientPage;

/// A page for virtual patients, and one for 12-lead ECGs.
class SynthesisWorkspace : public Workspace {
    Q_OBJECT
public:
    SynthesisWorkspace(JobList& jobs, const QDir& studyFolder);

    bool isBusy() const;
    bool take(const QStringList& paths) override;

private:
    PatientPage* patients_;
    EcgPage* ecgs_;
};

} // namespace atrialab
