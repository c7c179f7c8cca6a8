#pragma once

#include "ui/common/worker/job_list.h"

#include <QDir>
#include <QTabWidget>

namespace atrialab {

class EcgPage;
class PatientPage;

/// A page for virtual patients, and one for 12-lead ECGs.
class SynthesisWorkspace : public QTabWidget {
    Q_OBJECT
public:
    SynthesisWorkspace(JobList& jobs, const QDir& studyFolder);

    bool isBusy() const;

signals:
    void mappingWanted(const QString& studyPath);
    void started();
    void failed(const QString& cause);

private:
    PatientPage* patients_;
    EcgPage* ecgs_;
};

} // namespace atrialab
