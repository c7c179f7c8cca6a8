#pragma once

#include "mapping/drivers/drivers.h"
#include "ui/workspaces/mapping/session/session.h"

#include <QButtonGroup>
#include <QWidget>

class QLabel;

namespace atrialab {

class DriverTraces;

/// The chosen driver's place and electrograms, and what reviewers make of it.
class DriverDetails : public QWidget {
public:
    explicit DriverDetails(Session& session);

    /// Of the map under review; none hides it.
    void setDriver(const std::optional<FoundDriver>& driver);

private:
    void decide(Decision decision);
    void describeVerdicts();

    Session& session_;
    QLabel* place_;
    DriverTraces* traces_;
    QButtonGroup decisions_;
    QLabel* others_;
    std::string reviewName_; ///< Empty until the driver's verdicts have been read.
    Review review_;
    int choice_ = 0; ///< Counts the drivers that were set, so that a late result is not taken for a
                     ///< newer one's.
    Background reading_{this};
};

} // namespace atrialab
