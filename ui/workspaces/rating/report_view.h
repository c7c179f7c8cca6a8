#pragma once

#include "rating/results/report.h"

#include <QWidget>

class QLabel;
class QTabWidget;

namespace atrialab {

/// A report's words over a tab for its plots and one for each table.
class RatingReportView : public QWidget {
public:
    RatingReportView();

    void setReport(const rating::Report& report);

private:
    QLabel* cautions_;
    QLabel* headline_;
    QLabel* method_;
    QTabWidget* tabs_;
};

} // namespace atrialab
