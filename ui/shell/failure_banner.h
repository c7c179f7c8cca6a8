#pragma once

#include <QFrame>

class QLabel;

namespace atrialab {

/// Says why something was refused, without blocking the window.
class FailureBanner : public QFrame {
    Q_OBJECT
public:
    FailureBanner();
    void report(const QString& cause);

private:
    QLabel* cause_;
};

} // namespace atrialab
