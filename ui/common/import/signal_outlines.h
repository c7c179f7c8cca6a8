#pragma once

#include <QJsonObject>
#include <QWidget>

namespace atrialab {

/// A glance at some channels, from the "outlines" of an import's preview.
class SignalOutlines : public QWidget {
public:
    void setOutlines(const QJsonObject& outlines);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QJsonObject outlines_;
};

} // namespace atrialab
