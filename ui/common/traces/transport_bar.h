#pragma once

#include "study/arrays.h"

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>

class QComboBox;
class QLabel;
class QSlider;
class QToolButton;

namespace atrialab {

/// The workspace's clock: plays, scrubs and steps through frames.
class TransportBar : public QWidget {
    Q_OBJECT
public:
    TransportBar();

    /// Stays at the same time, if the new frames include it.
    void setFrames(const Timeline& timeline, Index frameCount);
    void setPlaying(bool playing);
    void seek(double timeS);

signals:
    void moved(atrialab::Index frame, double timeS);

private:
    void tick();
    void announce();

    Timeline timeline_;
    QToolButton* play_;
    QSlider* slider_;
    QLabel* time_;
    QComboBox* speed_;
    QTimer ticker_;
    QElapsedTimer sinceTick_;
    double framesOwed_ = 0;
};

} // namespace atrialab
