#pragma once

#include "mapping/layers/phenotypes.h"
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
    ScatterPlot::Point markOf(const Phenotype& patient) const;

    QString folder_;
    PatientGroup group_;
    QLabel* title_;
    QLabel* summary_;
    QLabel* warnings_;
    ScatterPlot* byEmbedding_;
    ScatterPlot* byMeasures_;
    QComboBox* xMeasure_;
    QComboBox* yMeasure_;
    QTreeWidget* table_;
    Background reading_{this};
    std::stop_source stopReading_;
};

} // namespace atrialab
