#pragma once

#include <QFormLayout>
#include <QJsonArray>
#include <QWidget>

#include <map>

namespace atrialab {

/// A field for each question of an import's preview, named as its flag.
class QuestionForm : public QWidget {
    Q_OBJECT
public:
    QuestionForm();

    /// Questions that the user has answered stay, though a preview with the answers no longer asks
    /// them.
    void ask(const QJsonArray& questions);

    /// As "--flag=answer". Without `withSuggestions`, only what the user has chosen.
    QStringList answers(bool withSuggestions) const;

    /// Whether each required question has an answer.
    bool isComplete() const;

signals:
    void answered();

private:
    struct Field {
        QWidget* widget = nullptr;
        QString answer;
        bool required = false;
        bool edited = false;
    };

    QWidget* fieldFor(const QJsonValue& question);

    QFormLayout* form_;
    std::map<QString, Field> fields_;
};

} // namespace atrialab
