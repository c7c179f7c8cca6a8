#include "ui/shell/help_menu.h"

#include "base/version.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/invitation.h"

#include <QCoreApplication>
#include <QDialog>
#include <QDir>
#include <QMenuBar>
#include <QMessageBox>
#include <QTextBrowser>

namespace atrialab {
namespace {

constexpr int manualWidth = 960;

class ManualBrowser : public QTextBrowser {
public:
    /// The pictures are as wide as the main window.
    QVariant loadResource(int type, const QUrl& name) override {
        QVariant resource = QTextBrowser::loadResource(type, name);
        if (type != QTextDocument::ImageResource || resource.isNull())
            return resource;
        return QImage::fromData(resource.toByteArray())
            .scaledToWidth(manualWidth - 100, Qt::SmoothTransformation);
    }
};

void showManual(QWidget* window) {
    auto* browser = new ManualBrowser;
    browser->setObjectName("manual");
    browser->setOpenExternalLinks(true);
    browser->setSource(QUrl::fromLocalFile(QDir::cleanPath(QCoreApplication::applicationDirPath() +
                                                           "/../share/doc/atrialab/README.md")));
    QPushButton* back = namedButton("manualBack", QObject::tr("Back"));
    back->setEnabled(false);
    QObject::connect(back, &QPushButton::clicked, browser, &QTextBrowser::backward);
    QObject::connect(browser, &QTextBrowser::backwardAvailable, back, &QWidget::setEnabled);

    auto* dialog = new QDialog(window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QObject::tr("Manual"));
    auto* column = new QVBoxLayout(dialog);
    column->addLayout(rowOf({back, nullptr}));
    column->addWidget(browser);
    dialog->resize(manualWidth, 720);
    dialog->show();
}

} // namespace

void addHelpMenu(QMenuBar& bar) {
    QMenu* help = bar.addMenu(QObject::tr("&Help"));
    help->addAction(QObject::tr("&Manual"), QKeySequence::HelpContents, &bar,
                    [&bar] { showManual(bar.window()); });
    help->addAction(QObject::tr("&About"), &bar, [&bar] {
        QMessageBox::about(bar.window(), QObject::tr("About"),
                           QObject::tr("AtriaLab %1\nResearch software, not a medical device.")
                               .arg(QString::fromStdString(programVersion())));
    });
}

} // namespace atrialab
