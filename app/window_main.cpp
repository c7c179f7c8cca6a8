#include "base/version.h"
#include "io/temporary_folder.h"
#include "protocol/job_messages.h"
#include "ui/common/style/theme.h"
#include "ui/shell/main_window.h"
#include "ui/workspaces/mapping/export/drawing.h"
#include "ui/workspaces/mapping/export/plot_drawing.h"
#include "ui/workspaces/rating/rating_drawing.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QMessageBox>
#include <QOpenGLContext>
#include <QStandardPaths>
#include <QTimer>

#include <unistd.h>

#include <clocale>

namespace {

using namespace atrialab;

constexpr int refused = 1;
constexpr int wrongUsage = 2;

int report(const QString& cause, int status = refused) {
    fmt::print(stderr, "error: {}\n", cause.toStdString());
    return status;
}

bool hasDisplay() {
    return std::ranges::any_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"},
                               [](const char* name) { return !qEnvironmentVariableIsEmpty(name); });
}

/// Runs this same command on a virtual display; returns only if there is none to be had.
void restartOnVirtualDisplay(int argc, char** argv) {
    // A server that resets signals xvfb-run, which may then lose our exit status and its server.
    std::vector<const char*> command{"xvfb-run", "-a", "-s", "-screen 0 2880x1800x24 -noreset"};
    command.insert(command.end(), argv, argv + argc + 1);
    execvp(command[0], const_cast<char* const*>(command.data()));
}

/// Saves the window once the session has nothing left to do, and quits.
void takeScreenshot(MainWindow& window, const QString& path) {
    const auto giveUp = [](const QString& cause) { QApplication::exit(report(cause)); };
    QObject::connect(&window.session(), &Session::failed, &window, giveUp, Qt::QueuedConnection);
    QObject::connect(&window, &MainWindow::ratingFailed, &window, giveUp, Qt::QueuedConnection);
    auto* poll = new QTimer(&window);
    QObject::connect(poll, &QTimer::timeout, &window, [&window, path, wasIdle = false]() mutable {
        // A second turn lets the layout settle.
        if (std::exchange(wasIdle, !window.session().isBusy() && !Background::anyBusy(window)) &&
            wasIdle)
            QApplication::exit(window.grab().save(path)
                                   ? 0
                                   : report(path + ": the picture cannot be written; check its "
                                                   "folder, and end its name in .png"));
    });
    poll->start(150);
}

void prepare(QApplication& application) {
    QApplication::setOrganizationName("AtriaLab");
    QApplication::setApplicationName("AtriaLab");
    QApplication::setApplicationDisplayName("AtriaLab");
    applyTheme(application);
    // Qt adopts the user's locale, in which C libraries would read and write decimal commas.
    std::setlocale(LC_NUMERIC, "C");
    TemporaryFolder::removeAbandoned();
}

constexpr const char* openGlAdvice =
    "AtriaLab draws with OpenGL 3.2, which this display does not offer. Install a graphics driver, "
    "or Mesa (libgl1-mesa-dri) and start with LIBGL_ALWAYS_SOFTWARE=1. Over SSH, use a remote "
    "desktop instead, or atrialab-cli.";

bool hasOpenGl() {
    QOpenGLContext context;
    return context.create() && context.format().version() >= std::pair(3, 2);
}

/// For atrialab-cli, which reads these messages.
int runDrawing(int argc, char** argv, const QString& request) {
    const auto say = [](const JobMessage& message) {
        fmt::print(stderr, "{}\n", toJsonLine(message));
    };
    try {
        // Platforms without a screen have no OpenGL, and a picture's size is given in true pixels.
        for (const char* setting :
             {"QT_QPA_PLATFORM", "QT_SCALE_FACTOR", "QT_SCREEN_SCALE_FACTORS"})
            qunsetenv(setting);
        qputenv("QT_ENABLE_HIGHDPI_SCALING", "0");
        if (!hasDisplay()) {
            restartOnVirtualDisplay(argc, argv);
            throw Error("there is no display to draw on; install xvfb");
        }
        QApplication application(argc, argv);
        prepare(application);
        if (!hasOpenGl())
            throw Error("{}", openGlAdvice);
        const DrawingRequest parsed = parseDrawingRequest(request.toStdString());
        if (!parsed.rating.pack.empty() || !parsed.rating.key.empty())
            drawRating(parsed);
        else if (!parsed.plot.kind.empty())
            drawPlot(parsed);
        else
            draw(parsed, Progress([&](double fraction, const std::string& stage) {
                     say({JobMessage::Kind::Progress, stage, fraction});
                 }));
        return 0;
    } catch (const std::exception& failure) {
        say({JobMessage::Kind::Failure, failure.what()});
        return refused;
    }
}

int runWindow(int argc, char** argv, const QCommandLineParser& options) {
    QApplication application(argc, argv);
    prepare(application);
    if (!hasOpenGl()) {
        report(openGlAdvice);
        if (!options.isSet("screenshot")) // Started from a menu, it has no terminal.
            QMessageBox::critical(nullptr, "No OpenGL", openGlAdvice);
        return refused;
    }
    MainWindow window(options.isSet("studies")
                          ? options.value("studies")
                          : QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation) +
                                "/AtriaLab");
    if (options.isSet("screenshot"))
        takeScreenshot(window, options.value("screenshot"));
    window.show();
    const QStringList paths = options.positionalArguments();
    if (options.isSet("virtual-patient"))
        window.session().createVirtualPatient();
    else if (options.isSet("rater") && !paths.empty())
        window.showQuestionnaire(paths.front(), options.value("rater"));
    else if (!options.isSet("screenshot"))
        window.open(paths);
    else if (!paths.empty() && !window.openRatingFiles(paths))
        window.session().open(paths); // Nobody is there to answer a dialog.
    return QApplication::exec();
}

} // namespace

int main(int argc, char** argv) try {
    QCommandLineParser options;
    options.setApplicationDescription(
        "AtriaLab's window. Example: atrialab case.h5 --screenshot case.png");
    options.addPositionalArgument("path",
                                  "A study, a folder of studies, files to import, a "
                                  "questionnaire's pack, or its key and answers.",
                                  "[PATH...]");
    options.addOptions(
        {{{"h", "help"}, "Show this help."},
         {"version", "Show the version."},
         {"screenshot", "Save the window once it is drawn, then exit.", "OUT.png"},
         {"virtual-patient", "Make a virtual patient and map it."},
         {"rater", "Start or resume the pack's questionnaire under this code.", "CODE"},
         {"studies", "Where new studies go; by default AtriaLab in your documents.", "FOLDER"}});
    QCommandLineOption drawing("draw", "What atrialab-cli wants drawn.", "JSON");
    drawing.setFlags(QCommandLineOption::HiddenFromHelp);
    options.addOption(drawing);
    {
        // Without a window, so that help needs no display.
        const QCoreApplication headless(argc, argv);
        if (!options.parse(QCoreApplication::arguments()))
            return report(options.errorText() + " See --help.", wrongUsage);
        if (options.isSet("help") || options.isSet("version")) {
            fmt::print("{}", options.isSet("help") ? options.helpText().toStdString()
                                                   : "AtriaLab " + programVersion() + "\n");
            return 0;
        }
    }
    if (options.isSet(drawing))
        return runDrawing(argc, argv, options.value(drawing));
    if (!hasDisplay()) {
        if (options.isSet("screenshot"))
            restartOnVirtualDisplay(argc, argv);
        return report(
            "there is no display; use atrialab-cli, or install xvfb and use --screenshot");
    }
    return runWindow(argc, argv, options);
} catch (const std::exception& failure) {
    std::fprintf(stderr, "error: %s\n", failure.what());
    return refused;
}
