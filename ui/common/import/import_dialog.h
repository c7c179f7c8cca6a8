#pragma once

#include "ui/common/import/import_preview.h"

#include <QDialog>
#include <QTimer>

class QCheckBox;
class QLabel;
class QPlainTextEdit;
class QProgressBar;
class QTreeWidget;

namespace atrialab {

class QuestionForm;
class SignalOutlines;

/// Shows what some files hold and asks for what they leave unsaid. It imports nothing itself.
class ImportDialog : public QDialog {
    Q_OBJECT
public:
    explicit ImportDialog(const QStringList& paths, QWidget* parent = nullptr);

    /// Such as the mesh for some signals.
    void addPaths(const QStringList& paths);

    /// Previews them as an addition to that study, whose meshes they may lie on.
    void addTo(const QString& studyPath);

signals:
    /// The arguments for `atrialab-cli import`; the paths are absolute.
    void confirmed(const QStringList& paths, const QStringList& options);

private:
    QLayout* buttonRow();
    void scheduleRefresh();
    void showPreview(const QJsonObject& preview);
    void listContents(const QJsonObject& preview);

    QStringList command_{"import"};
    QStringList paths_;
    ImportPreviewer previewer_;
    QTimer pause_; ///< Lets the user finish typing before the files are read again.
    QLabel* sources_;
    QProgressBar* busy_;
    QTreeWidget* contents_;
    SignalOutlines* outlines_;
    QuestionForm* questions_;
    QLabel* problem_;
    QPlainTextEdit* warnings_;
    QCheckBox* keepIdentifiers_;
    QPushButton* import_;
};

} // namespace atrialab
