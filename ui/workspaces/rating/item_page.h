#pragma once

#include "rating/sitting.h"

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>

class QLabel;
class QLineEdit;
class QProgressBar;

namespace atrialab {

class AnswerForm;
class SheetView;

/// One item after another with its questions, by mouse or keys. It also times the rater.
class ItemPage : public QWidget {
    Q_OBJECT
public:
    ItemPage(std::shared_ptr<const rating::Pack> pack, rating::Sitting sitting);

    const rating::Sitting& sitting() const { return sitting_; }
    void goTo(int position);

signals:
    /// Also to the end, where this page has nothing to show.
    void moved();
    void saved();
    void failed(const QString& cause);

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    QLayout* topBar();
    QWidget* sidePanel();
    void change(const std::function<void()>& edit);
    void choose(std::size_t question, int option);
    bool chooseByKey(QChar key);
    void countTime();
    void showItem();
    void zoomBy(double factor);
    void stepFrames(int count);
    void togglePlaying();

    std::shared_ptr<const rating::Pack> pack_;
    rating::Sitting sitting_;
    AnswerForm* form_;
    QLabel* position_;
    QProgressBar* progress_;
    QLineEdit* comment_;
    std::vector<SheetView*> sheets_;
    QElapsedTimer shownFor_;
    QTimer player_;
    int frame_ = 0;
};

} // namespace atrialab
