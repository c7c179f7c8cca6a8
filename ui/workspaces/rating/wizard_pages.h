#pragma once

#include "rating/building/draft.h"
#include "ui/common/worker/background.h"

#include <QWizardPage>

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLabel;
class QLineEdit;
class QListWidget;
class QPlainTextEdit;
class QTreeWidget;

namespace atrialab {

class SheetView;

class SourcesPage : public QWizardPage {
    Q_OBJECT
public:
    SourcesPage();

    rating::Sources sources() const;
    rating::Design design() const;
    bool isComplete() const override;

private:
    QWidget* pathRow(QLineEdit* field, bool mayBeFolder);
    void adaptToKind();

    QFormLayout* form_;
    QComboBox* kind_;
    QComboBox* layout_;
    QComboBox* picking_;
    QDoubleSpinBox* count_;
    QDoubleSpinBox* repeats_;
    QDoubleSpinBox* rate_;
    rating::BySide<QLineEdit*> paths_;
    rating::BySide<QLineEdit*> labelTables_;
    rating::BySide<QLineEdit*> mapNames_;
};

/// The chosen tracings as raters will see them, but with their identities.
class TracingsPage : public QWizardPage {
    Q_OBJECT
public:
    explicit TracingsPage(const SourcesPage& sources);

    const rating::Draft& draft() const { return *draft_; }
    void initializePage() override;
    bool isComplete() const override { return draft_.has_value(); }

private:
    void showDraft();
    void showCurrent();
    void swapCurrent();

    const SourcesPage& sources_;
    Background reading_{this};
    std::optional<rating::Draft> draft_;
    std::vector<std::string> readingWarnings_;
    QTreeWidget* list_;
    SheetView* sheet_;
    QLabel* status_;
};

class QuestionsPage : public QWizardPage {
    Q_OBJECT
public:
    explicit QuestionsPage(const SourcesPage& sources);

    const rating::Questionnaire& questionnaire() const { return edited_; }
    void initializePage() override;
    bool validatePage() override;

private:
    void addQuestion(const rating::Question& question);
    void listQuestions(int current);
    void showQuestion();
    void takeEdits();

    const SourcesPage& sources_;
    rating::Questionnaire edited_;
    bool filling_ = false;
    QLineEdit* title_;
    QPlainTextEdit* instructions_;
    QListWidget* list_;
    QLineEdit* text_;
    QComboBox* when_;
    QPlainTextEdit* options_;
    QLabel* hint_;
    QLabel* failure_;
};

} // namespace atrialab
