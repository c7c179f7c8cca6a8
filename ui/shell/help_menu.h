#pragma once

class QMenuBar;

namespace atrialab {

/// With the manual that is installed beside the program, and the version.
void addHelpMenu(QMenuBar& bar);

} // namespace atrialab
