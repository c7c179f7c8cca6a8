#pragma once

#include "ui/workspaces/mapping/annotate/track_editor.h"

class QLabel;
class QToolButton;

namespace atrialab {

/// The stretch that the annotator searched, and an offer to join two spellings of one name.
class CoveragePanel : public QWidget {
    Q_OBJECT

public:
    explicit CoveragePanel(TrackEditor& editor);

private:
    void describe();

    ReviewBook& book_;
    QLabel* words_;
    QToolButton* join_;
    std::string namesake_;
    Background reading_{this};
};

} // namespace atrialab
