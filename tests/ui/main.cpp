#include "support/suite.h"
#include "ui/common/style/theme.h"

#include <QApplication>
#include <QTemporaryDir>

int main(int argc, char** argv) {
    const QTemporaryDir settings;
    qputenv("XDG_CONFIG_HOME", settings.path().toLocal8Bit());
    QApplication application(argc, argv);
    atrialab::applyTheme(application);
    return atrialab::runSuite();
}
