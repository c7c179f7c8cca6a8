#pragma once

#include "ui/common/worker/background.h"
#include "ui/workspaces/workspace.h"

#include <QDir>
#include <QStackedWidget>

namespace atrialab {

class RatingResultsPage;

/// The organiser's workspace: an invitation until a key is open, then its results.
class RatingWorkspace : public Workspace {
    Q_OBJECT
public:
    RatingWorkspace(JobList& jobs, const QDir& studyFolder);

    /// Without a key, the answers are added to the open one.
    void analyse(const QString& keyPath, const QStringList& answerPaths);

    /// So that a rater who leaves the questionnaire does not find its solution. The example's
    /// stays.
    void closeKey();

    /// Reads the open key's answers again.
    void refresh();

signals:
    void packChosen(const QString& path);

private:
    QWidget* invitation();
    void showExample();
    void showWizard();

    QDir studyFolder_;
    QStackedWidget* pages_;
    RatingResultsPage* results_;
    Background writing_{this};
    QString exampleKey_;
};

} // namespace atrialab
