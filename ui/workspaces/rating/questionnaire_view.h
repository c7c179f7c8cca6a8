#pragma once

#include "rating/files/answers.h"
#include "rating/files/pack.h"

#include <QDir>
#include <QLockFile>
#include <QStackedWidget>

class QCheckBox;
class QLabel;
class QLineEdit;
class QPushButton;

namespace atrialab {

class ItemPage;

/// All that a rater sees: who they are, the items, and where their answers are. It never has a key.
class QuestionnaireView : public QStackedWidget {
    Q_OBJECT
public:
    /// Answers go beside the pack, or if that cannot be written to, into `spareFolder`.
    explicit QuestionnaireView(const QDir& spareFolder);

    bool open(const QString& packPath);
    void beginAs(const QString& code);
    void takeFocus();

signals:
    void left();
    void succeeded();
    void failed(const QString& cause);

private:
    QWidget* startPage();
    QWidget* endPage();
    Path answersPath() const;
    void recallRater();
    void begin();
    void showPosition();
    void endSitting();
    void leave();

    QDir spareFolder_;
    QDir answersFolder_;
    std::shared_ptr<const rating::Pack> pack_;
    std::unique_ptr<QLockFile> lock_;
    QLabel* title_;
    QLabel* instructions_;
    QLineEdit* code_;
    QLineEdit* role_;
    QLineEdit* experience_;
    QCheckBox* fromPaper_;
    QLabel* summary_;
    QLabel* whereSaved_;
    QPushButton* review_ = nullptr;
    ItemPage* items_ = nullptr;
};

} // namespace atrialab
