#include "ui/workspaces/mapping/method_chooser.h"

#include "ui/common/style/controls.h"

#include <QFileDialog>
#include <QMenu>

namespace atrialab {

MethodChooser::MethodChooser()
    : method_(comboBox("method", tr("How the wall between the electrodes is estimated"))),
      weights_(toolButton("weights", "", tr("The network's weights"))) {
    for (const MethodRow& row : mappingMethods())
        method_->addItem(QString::fromStdString(row.title));
    method_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    weights_->setPopupMode(QToolButton::InstantPopup);
    weights_->setMenu(new QMenu(this));
    weights_->menu()->addAction(tr("Shipped weights"), this, [this] { setWeights({}); });
    weights_->menu()->addAction(tr("A lab's own weights…"), this, &MethodChooser::askForWeights);
    setLayout(rowOf({method_, weights_}));
    setWeights({});
    connect(method_, &QComboBox::currentIndexChanged, this, [this] {
        weights_->setVisible(method().isLearnt());
        emit changed();
    });
}

const MethodRow& MethodChooser::method() const {
    return mappingMethods().at(method_->currentIndex());
}

void MethodChooser::setWeights(const QString& path) {
    weightsPath_ = path;
    weights_->setText(path.isEmpty() ? tr("Shipped weights")
                                     : fontMetrics().elidedText(QFileInfo(path).fileName(),
                                                                Qt::ElideMiddle, 110));
}

void MethodChooser::askForWeights() {
    if (const QString path =
            QFileDialog::getOpenFileName(this, tr("FibMap's weights"), {}, tr("Weights (*.h5)"));
        !path.isEmpty())
        setWeights(path);
}

} // namespace atrialab
