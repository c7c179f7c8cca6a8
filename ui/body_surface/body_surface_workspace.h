#pragma once

#include <QDir>
#include <QWidget>

#include <functional>

class QPushButton;
class QStackedWidget;
class QTabWidget;

namespace atrialab {

class Background;
class BodyCaseView;
class BodySurfacePanel;
class EvaluationView;
class JobList;

/// Classifies the atrial rhythm from body-surface leads. Virtual patients and evaluations are kept
/// in `studyFolder`.
class BodySurfaceWorkspace : public QWidget {
    Q_OBJECT
public:
    BodySurfaceWorkspace(JobList& jobs, const QDir& studyFolder);

    /// Any recording that AtriaLab reads, or a study with a body surface.
    void open(const QString& path);
    bool isBusy() const;

signals:
    void started();
    void failed(const QString& cause);

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* invitation();
    void askForRecording();
    void askForModel();
    void simulate();
    void evaluate();
    QString evaluationPath() const;
    void loadEvaluation();
    void run(const QString& title, const QStringList& arguments, const std::function<void()>& then);
    void updateButtons();

    JobList& jobs_;
    QDir studyFolder_;
    QString path_;
    QString modelPath_; ///< Empty for the shipped one.
    Background* reading_;
    Background* scoring_;
    BodySurfacePanel* panel_;
    QTabWidget* tabs_;
    QStackedWidget* pages_;
    BodyCaseView* view_ = nullptr;
    EvaluationView* evaluation_ = nullptr;
    QList<QPushButton*> buttons_; ///< Those that start work.
    bool running_ = false;
};

} // namespace atrialab
