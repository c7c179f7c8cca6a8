#pragma once

#include "ui/mapping/session.h"
#include "ui/viewer/atrium_view.h"

#include <QScrollArea>

class QCheckBox;
class QComboBox;
class QLabel;
class QListWidget;
class QPushButton;

namespace atrialab {

/// What is shown, how far to trust it, and its rotors.
class Inspector : public QScrollArea {
    Q_OBJECT
public:
    explicit Inspector(Session& session);

    void describe(const Scenery& scenery, bool fresh);
    DisplaySettings display() const;

signals:
    void displayChanged();
    void timeChosen(double timeS);

private:
    void layOut();
    void listRotors(const SurfaceMap* map);

    QPushButton* run_;
    QComboBox* chamber_;
    QComboBox* layer_;
    QCheckBox* electrodes_;
    QCheckBox* rotors_;
    QLabel* trust_;
    QLabel* warnings_;
    QLabel* trackSummary_;
    QPushButton* findRotors_;
    QListWidget* tracks_;
};

} // namespace atrialab
