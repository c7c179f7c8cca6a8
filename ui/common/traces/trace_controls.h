#pragma once

#include "ui/common/traces/trace_view.h"

class QComboBox;

namespace atrialab {

/// The gain, the sweep speed and the callipers of a trace view.
class TraceControls : public QWidget {
    Q_OBJECT
public:
    explicit TraceControls(TraceView& traces);

    /// Offers gains that suit the recording's unit.
    void describe(const Recording& recording);

private:
    QComboBox* gain_;
};

} // namespace atrialab
