#pragma once

#include "ui/workspaces/mapping/annotate/review_book.h"

#include <QWidget>

class QComboBox;
class QDoubleSpinBox;
class QLabel;

namespace atrialab {

/// Precision, recall and distance between any two whose tracks the annotator may see.
class AgreementPanel : public QWidget {
    Q_OBJECT
public:
    explicit AgreementPanel(ReviewBook& book);

private:
    void listAuthors();
    void measure();

    ReviewBook& book_;
    QComboBox* candidate_;
    QComboBox* reference_;
    QDoubleSpinBox* tolerance_;
    QLabel* result_;
    QLabel* details_;
    QStringList authors_;
    Background measuring_{this};
};

} // namespace atrialab
