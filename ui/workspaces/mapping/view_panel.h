#pragma once

#include "ui/common/viewer/atrium_view.h"
#include "ui/common/worker/background.h"

#include <QTimer>

class QComboBox;

namespace atrialab {

/// A map and a layer. Without a layer, the map's first.
struct ViewChoice {
    std::string map;
    std::optional<Layer> layer;

    bool operator==(const ViewChoice&) const = default;
};

/// One 3D view, under the choice of its map and its layer.
class ViewPanel : public QWidget {
    Q_OBJECT
public:
    ViewPanel();

    AtriumView& view() const { return *view_; }
    const ViewChoice& choice() const { return choice_; }

    /// The map is one of `known`'s study, and is read on a thread unless it is `known`'s own.
    void choose(const std::shared_ptr<const ViewModel>& known, const ViewChoice& choice);

    /// Withholds the layer that shows where the detector found rotors.
    void setBlind(bool blind);
    void setLayerOptions(const LayerOptions& options);

signals:
    void mapChosen(const QString& name);

    /// The view has a new colouring.
    void recoloured();

private:
    void showColouring(const std::shared_ptr<const Colouring>& colouring);
    void showGrey(const QString& reason);

    QComboBox* map_;
    QComboBox* layer_;
    AtriumView* view_;
    std::shared_ptr<const ViewModel> known_;
    ViewChoice choice_;
    LayerOptions options_;
    bool blind_ = false;
    Background deriving_{this};
    QTimer patience_;
};

} // namespace atrialab
