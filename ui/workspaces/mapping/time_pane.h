#pragma once

#include "ui/common/traces/trace_view.h"
#include "ui/common/traces/transport_bar.h"
#include "ui/workspaces/mapping/annotate/track_editor.h"

class QTabWidget;

namespace atrialab {

class DynamicsView;
class TraceControls;
class TrackTimeline;

/// The clock, under tabs for what runs along it: signals, tracks and FibMap's hidden state.
class TimePane : public QWidget {
    Q_OBJECT
public:
    explicit TimePane(TrackEditor& editor);

    TransportBar& transport() const { return *transport_; }
    TraceView& traces() const { return *traces_; }

    void describe(const ViewModel& viewModel);
    void addPage(QWidget* page, const QString& title);
    void showPage(QWidget* page);
    void showSignals();
    void showTracks();

private:
    QTabWidget* tabs_;
    TraceView* traces_;
    TraceControls* controls_;
    TrackTimeline* timeline_;
    DynamicsView* dynamics_;
    TransportBar* transport_;
};

} // namespace atrialab
