#pragma once

#include "io/tables/case_columns.h"
#include "mapping/layers/group_comparison.h"
#include "ui/common/plots/scatter_plot.h"
#include "ui/workspaces/mapping/session/session.h"

#include <stop_token>

class QComboBox;
class QLabel;
class QTreeWidget;

namespace atrialab {

/// A folder of studies: each patient by FibMap's embedding, beside two plain measures.
class PatientsPage : public QWidget {
    Q_OBJECT
public:
    explicit PatientsPage(Session& session);
    ~PatientsPage() override;

    void open(const QString& folder);

signals:
    void closed();
    void studyChosen(const QString& path);

private:
    void layOut(Session& session);
    void showGroup(const PatientGroup& group);
    void plot();
    /// Each patient's group, by the chosen column.
    std::vector<std::string> groups() const;
    void compare();

    QString folder_;
    PatientGroup group_;
    CaseColumns columns_;
    QLabel* title_;
    QLabel* summary_;
    QLabel* warnings_;
    ScatterPlot* byEmbedding_;
    ScatterPlot* byMeasures_;
    QComboBox* xMeasure_;
    QComboBox* yMeasure_;
    QComboBox* groupBy_;
    QTreeWidget* table_;
    Background comparing_{this};
    Background reading_{this};
    std::stop_source stopReading_;
};

} // namespace atrialab
