#pragma once

#include "mapping/drivers/drivers.h"
#include "ui/workspaces/mapping/session/session.h"

#include <QWidget>

class QLabel;
class QListWidget;
class QToolButton;

namespace atrialab {

class DriverDetails;

/// The drivers of the map under review, the likeliest first.
class DriversPanel : public QWidget {
    Q_OBJECT

public:
    explicit DriversPanel(Session& session);

signals:
    void chosen(const atrialab::FoundDriver& driver);

private:
    void follow();
    void list();

    const ReviewBook& book_;
    QLabel* summary_;
    QListWidget* list_;
    DriverDetails* details_;
    QToolButton* next_;
    QLabel* caution_;
    std::shared_ptr<const SurfaceMap> map_;
    std::optional<DriverFindings> findings_;
    Background searching_{this};
};

} // namespace atrialab
