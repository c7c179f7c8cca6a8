#pragma once

#include "ui/workspaces/mapping/session/session.h"

#include <QSplitter>

namespace atrialab {

/// A virtual patient's wave, playing above its electrograms. It follows the session.
class PatientPreview : public QSplitter {
    Q_OBJECT
public:
    explicit PatientPreview(Session& session);
};

} // namespace atrialab
