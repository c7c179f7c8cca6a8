#include "ui/common/style/window_words.h"

#include <QRegularExpression>

namespace atrialab {

QString withoutFlags(const QString& message) {
    // A clause runs to the next semicolon, the end of its sentence, or the end of the line.
    static const QRegularExpression advice(
        R"((?:;|(?<=[a-z])\.(?= [A-Z]))(?:(?!\. )[^;\n])* --[a-z](?:(?!\.(?: |$))[^;\n])*)",
        QRegularExpression::MultilineOption);
    static const QRegularExpression withFlag(R"( with --[a-z-]+(?: and --[a-z-]+)?)");
    static const QRegularExpression flag(R"((?<= |^)--([a-z][a-z-]*))");
    QString text = QString(message).remove(advice).remove(withFlag);
    for (QRegularExpressionMatch match; (match = flag.match(text)).hasMatch();)
        text.replace(match.capturedStart(), match.capturedLength(),
                     "the " + match.captured(1).replace('-', ' '));
    return text;
}

QString asSentence(const std::string& words) {
    const QString text = QString::fromStdString(words);
    return text.left(1).toUpper() + text.mid(1) + (text.endsWith('.') ? "" : ".");
}

} // namespace atrialab
