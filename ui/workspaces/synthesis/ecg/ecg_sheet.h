#pragma once

#include "ecg/ecg.h"

#include <QWidget>

namespace atrialab {

/// One ECG on paper, as large as fits, under its origin's badge.
class EcgSheet : public QWidget {
    Q_OBJECT
public:
    void setEcg(const Ecg& ecg);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::optional<Ecg> ecg_;
};

} // namespace atrialab
