#pragma once

#include "ui/common/worker/background.h"
#include "ui/workspaces/body_surface/body_case.h"

#include "ui/workspaces/body_surface/chart.h"
#include <QCheckBox>
#include <QComboBox>
#include <QVBoxLayout>

namespace atrialab {

class AtriumView;
class TraceView;
class TransportBar;

/// A case's torso, atrium, leads and charts, on one clock.
class BodyCaseView : public QWidget {
    Q_OBJECT

public:
    BodyCaseView();

    void setCase(std::shared_ptr<const BodyCase> shown);

signals:
    void failed(const QString& cause);

protected:
    void hideEvent(QHideEvent* event) override;

private:
    void setTime(double timeS);
    void showTraces();
    void saveAtrialSignal();
    void drawWindow(Span samples);

    std::shared_ptr<const BodyCase> case_;
    Span window_;
    Background picturing_{this};
    QVBoxLayout* left_ = new QVBoxLayout;
    AtriumView* torso_;
    AtriumView* atrium_;
    QCheckBox* cancelled_;
    QCheckBox* showRegional_;
    QComboBox* onTorso_;
    Chart* regional_;
    Chart* atrialWaves_;
    TraceView* traces_;
    TransportBar* transport_;
    Chart* spectrum_;
    Chart* scattering_;
    Chart* probabilities_;
};

} // namespace atrialab
