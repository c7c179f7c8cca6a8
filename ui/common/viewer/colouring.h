#pragma once

#include "ui/common/viewer/colour_scale.h"
#include "ui/common/viewer/view_model.h"

#include <span>

namespace atrialab {

/// One layer on a view model's wall. Slow to make, so made on a thread.
class Colouring {
public:
    Colouring(const std::shared_ptr<const ViewModel>& viewModel, const Layer& layer,
              const LayerOptions& options = {});

    /// A field that is no layer of the study's, and is coloured as the one that it names.
    Colouring(std::shared_ptr<const ViewModel> viewModel, Field field);

    /// A grey wall, and why. This one is quick.
    Colouring(std::shared_ptr<const ViewModel> viewModel, const QString& reason);

    const std::shared_ptr<const ViewModel>& viewModel() const { return viewModel_; }

    /// Null for a grey wall.
    const Field* field() const { return field_ ? &*field_ : nullptr; }

    /// The origin of what is on the wall, and of the data behind it.
    std::pair<Origin, Origin> origins() const;

    /// "fibmap: Phase".
    QString title() const;

    /// How much is grey, or what else the picture must not be read without.
    QString remark(const ScaleSettings& settings) const;
    /// "5.21 Hz", or that nothing is known there. For the window's thread only.
    QString valueInWords(const Vec3& place, double timeS) const;

    double greyShare() const { return greyShare_; }

    /// The field's frame at that time; none where the wall is all grey.
    std::optional<Index> frameAt(double timeS) const {
        return field_ ? field_->frameAt(timeS) : std::nullopt;
    }

    /// Three numbers for each of the wall's vertices, which stay right when blended: a pair, and
    /// the support. The pair's ratio is the value's share of the axis; if the field is cyclic, its
    /// angle is, as a blend of the shares themselves would leave a seam where they wrap.
    void shade(std::optional<Index> frame, const Axis& axis, std::span<float> shades) const;

private:
    QString areaInWords(double threshold) const;

    std::shared_ptr<const ViewModel> viewModel_;
    std::optional<Field> field_;
    mutable std::shared_ptr<const Projector> onField_;
    NodeValues onWall_; ///< Of a layer that does not change.
    QString reason_;
    double greyShare_ = 1;
};

/// Phase if the map has it, else its values; none without a map.
std::optional<Layer> firstLayerOf(const ViewModel& viewModel);

} // namespace atrialab
