#pragma once

#include "ui/workspaces/mapping/view_grid.h"

namespace atrialab {

/// Above the views: how many there are, the standard views and the cutting plane.
class ViewBar : public QWidget {
    Q_OBJECT
public:
    /// `last` goes at its far end.
    ViewBar(ViewGrid& grid, QWidget* last);
};

} // namespace atrialab
