#pragma once

#include "ui/workspaces/mapping/annotate/review_book.h"

#include <QButtonGroup>
#include <QWidget>

class QLabel;
class QLineEdit;

namespace atrialab {

/// Accepts or rejects the map, with a comment, and lists the other verdicts on it.
class VerdictPanel : public QWidget {
    Q_OBJECT
public:
    explicit VerdictPanel(ReviewBook& book);

private:
    void describe();

    ReviewBook& book_;
    QButtonGroup decisions_;
    Decision decision_ = Decision::Undecided;
    QLineEdit* comment_;
    QLabel* others_;
};

} // namespace atrialab
