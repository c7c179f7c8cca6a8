#include "base/version.h"

namespace atrialab {

std::string programVersion() {
    return ATRIALAB_VERSION;
}

} // namespace atrialab
