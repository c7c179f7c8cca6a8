#pragma once

#include "ui/common/worker/background.h"

#include <QDir>
#include <QStackedWidget>

namespace atrialab {

class JobList;
class RatingResultsPage;

/// The organiser's workspace: an invitation until a key is open, then its results.
class RatingWorkspace : public QStackedWidget {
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
    void started();
    void failed(const QString& cause);

private:
    QWidget* invitation();
    void showExample();
    void showWizard();

    QDir studyFolder_;
    RatingResultsPage* results_;
    Background writing_{this};
    QString exampleKey_;
};

} // namespace atrialab
