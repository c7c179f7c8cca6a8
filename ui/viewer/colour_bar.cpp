#include "ui/viewer/colour_bar.h"

#include "ui/style/theme.h"

#include <QPainter>

namespace atrialab {

ColourBar::ColourBar() {
    setFixedWidth(104);
}

void ColourBar::describe(const Scenery& scenery, Layer layer) {
    layer_ = layer;
    ticks_.clear();
    if (const SurfaceMap* map = scenery.map()) {
        const auto [low, high] = scenery.signalRange();
        title_ = QString("%1\n(%2)")
                     .arg(layerName(layer, map),
                          layer == Layer::Phase ? "rad" : QString::fromStdString(map->unit));
        for (const float value : {high, (low + high) / 2, low})
            ticks_ << QString::number(
                value, 'f', std::clamp(2 - static_cast<int>(std::log10(high - low + 1e-9F)), 0, 9));
        if (layer == Layer::Phase)
            ticks_ = {"π", "0", "−π"};
    }
    update();
}

void ColourBar::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setPen(colours::text);
    const int barHeight = std::clamp(height() - 130, 40, 240);
    const QRect bar(8, (height() - barHeight) / 2, 14, barHeight);
    painter.fillRect(bar.left(), bar.bottom() + 22, bar.width(), bar.width(), colours::unsupported);
    painter.drawText(QRect(bar.right() + 8, bar.bottom() + 20, width(), 40), tr("Not\nsupported"));
    if (ticks_.empty())
        return;

    QLinearGradient gradient(bar.bottomLeft(), bar.topLeft());
    for (int stop = 0; stop <= 64; ++stop)
        gradient.setColorAt(stop / 64.0, scaleColour(layer_, static_cast<float>(stop) / 64));
    painter.fillRect(bar, gradient);
    painter.drawText(QRect(bar.left(), bar.top() - 52, width(), 40), Qt::AlignBottom, title_);
    for (int tick = 0; tick < ticks_.size(); ++tick)
        painter.drawText(
            QRect(bar.right() + 8, bar.top() + tick * bar.height() / 2 - 10, width(), 20),
            Qt::AlignVCenter, ticks_[tick]);
}

QString layerName(Layer layer, const SurfaceMap* map) {
    if (layer == Layer::Phase)
        return ColourBar::tr("Phase");
    if (map != nullptr && map->signalType != SignalType::Potential)
        return ColourBar::tr("Electrogram");
    const bool recomposed = map != nullptr && map->provenance.contains("recomposed_from");
    return recomposed ? ColourBar::tr("Activation") : ColourBar::tr("Potential");
}

} // namespace atrialab
