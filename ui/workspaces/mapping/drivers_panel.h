#pragma once

#include "mapping/drivers/drivers.h"
#include "ui/common/worker/background.h"
#include "ui/workspaces/mapping/annotate/review_book.h"

#include <QWidget>

class QLabel;
class QListWidget;

namespace atrialab {

/// The drivers of the map under review, the likeliest first.
class DriversPanel : public QWidget {
    Q_OBJECT
public:
    explicit DriversPanel(const ReviewBook& book);

signals:
    void chosen(const atrialab::FoundDriver& driver);

private:
    void follow();
    void list();

    const ReviewBook& book_;
    QLabel* summary_;
    QListWidget* list_;
    QLabel* caution_;
    std::shared_ptr<const SurfaceMap> map_;
    std::optional<DriverFindings> findings_;
    Background searching_{this};
};

} // namespace atrialab
