#include "ui/mapping/map_caption.h"

#include "ui/style/theme.h"

#include <QHBoxLayout>

namespace atrialab {

MapCaption::MapCaption()
    : origin_(plainLabel("")), sourceOrigin_(plainLabel("")), support_(plainLabel("")) {
    origin_->setObjectName("origin");
    sourceOrigin_->setObjectName("sourceOrigin");
    support_->setObjectName("support");
    support_->setWordWrap(true);
    for (QLabel* badge : {origin_, sourceOrigin_})
        badge->setMargin(4);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(12, 10, 0, 0);
    row->addWidget(origin_, 0, Qt::AlignVCenter);
    row->addWidget(sourceOrigin_, 0, Qt::AlignVCenter);
    row->addSpacing(6);
    row->addWidget(support_, 1);
}

void MapCaption::describe(const Scenery& scenery) {
    const SurfaceMap* map = scenery.map();
    const auto badge = [](QLabel& label, Origin origin, const QString& wording) {
        const QString name = QString::fromStdString(nameOf(origin));
        label.setText(wording.arg(name).toUpper());
        setRole(label, name);
    };
    const Origin origin = map != nullptr ? map->origin : scenery.recording().origin;
    badge(*origin_, origin, "%1");
    sourceOrigin_->setVisible(origin == Origin::Imputed);
    if (map == nullptr) {
        support_->setText(tr("No map yet: press Run FibMap."));
        return setRole(*support_, "quiet");
    }
    badge(*sourceOrigin_, map->sourceOrigin, tr("from %1 data"));
    const auto greyPercent = static_cast<int>(std::ceil(100 * (1 - map->supportedShare())));
    support_->setText(
        greyPercent == 0
            ? ""
            : tr("%1% of this map is grey: the data does not support it there.").arg(greyPercent));
    setRole(*support_, greyPercent >= 25 ? "caution" : "quiet");
}

} // namespace atrialab
