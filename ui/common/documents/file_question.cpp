#include "ui/common/documents/file_question.h"

#include <QFileDialog>

namespace atrialab {

void askWhereToSave(QWidget* parent, const QString& suggestion,
                    const std::function<void(const QString& path)>& save) {
    const QString extension = QFileInfo(suggestion).suffix();
    auto* dialog = new QFileDialog(parent, QObject::tr("Export"), suggestion,
                                   QString("%1 (*.%2)").arg(extension.toUpper(), extension));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(extension);
    QObject::connect(dialog, &QFileDialog::fileSelected, parent, save);
    dialog->open();
}

} // namespace atrialab
