#pragma once

#include "ui/mapping/session.h"

#include <QSplitter>

namespace atrialab {

/// The open study: its tree, the 3D view over the traces, and the inspector.
class ReviewPage : public QSplitter {
    Q_OBJECT
public:
    explicit ReviewPage(Session& session);
};

} // namespace atrialab
