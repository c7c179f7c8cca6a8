#pragma once

#include "ui/workspaces/mapping/view_panel.h"

#include <array>
#include <span>

class QGridLayout;

namespace atrialab {

/// One to four views of a study with one camera and one clock. The first shows the map under
/// review.
class ViewGrid : public QWidget {
    Q_OBJECT
public:
    static constexpr int mostViews = 4;

    ViewGrid();

    /// `fresh` if it is a new result, which the first view then shows by its first layer.
    void setViewModel(const std::shared_ptr<const ViewModel>& viewModel, bool fresh);

    /// A view that is added shows the most telling comparison that is not yet on show.
    void setViewCount(int count);
    void setDisplay(const DisplaySettings& display);
    void setLayerOptions(const LayerOptions& options);
    /// They are drawn in the views of the wall under review.
    void setMarks(const MarkChoice& choice, const WallMarks& marks);
    void setTime(double timeS);
    void setProbe(const std::optional<Vec3>& place);

    /// Those of the map under review. Other maps show their own rotors, unless `blind`.
    void setTracks(const ShownTracks& tracks, bool blind);

    void lookFrom(StandardView view);
    void lookFrom(const Vec3& side);
    void resetViewpoint();
    void setCut(double depth);

    const std::array<ViewPanel*, mostViews>& allPanels() const { return panels_; }
    std::span<ViewPanel* const> shownPanels() const { return std::span(panels_).first(count_); }
    const LayerOptions& layerOptions() const { return options_; }
    const MarkChoice& markChoice() const { return markChoice_; }
    const Viewpoint& viewpoint() const { return viewpoint_; }
    const DisplaySettings& display() const { return display_; }

signals:
    void mapChosen(const QString& name);
    void placeChosen(const std::optional<atrialab::Vec3>& place,
                     const std::shared_ptr<const atrialab::SurfaceMap>& map);
    void cutChanged(double depth);

    /// Some view shows another map or layer, or the number of views has changed.
    void contentChanged();

private:
    ViewChoice nextComparison() const;
    void setViewpoint(const Viewpoint& viewpoint);
    void dealTracks();
    void dealMarks();

    QGridLayout* grid_;
    std::array<ViewPanel*, mostViews> panels_{};
    int count_ = 1;
    std::shared_ptr<const ViewModel> viewModel_;
    Viewpoint viewpoint_;
    DisplaySettings display_;
    LayerOptions options_;
    MarkChoice markChoice_;
    WallMarks marks_;
    ShownTracks tracks_;
    bool blind_ = false;
};

} // namespace atrialab
