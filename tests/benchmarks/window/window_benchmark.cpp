// The window's side of window.py: `window_benchmarks CASE STUDY` prints its figures as JSON.

#include "base/statistics.h"
#include "io/study/study_file.h"
#include "support/samples.h"
#include "ui/common/style/theme.h"
#include "ui/common/traces/trace_view.h"
#include "ui/shell/main_window.h"
#include "ui/workspaces/mapping/annotate/track_editor.h"
#include "ui/workspaces/mapping/view_grid.h"

#include <QtWidgets>

#include <sys/resource.h>

namespace {

using namespace atrialab;
using Figures = QJsonObject;

double millisecondsOf(const std::function<void()>& work) {
    QElapsedTimer clock;
    clock.start();
    work();
    return static_cast<double>(clock.nsecsElapsed()) / 1e6;
}

/// The window with a study open, and a watch on how long its thread is ever kept from events.
class Bench {
public:
    Bench() {
        window_.resize(1366, 768);
        window_.show();
        pulse_.setTimerType(Qt::PreciseTimer);
        QObject::connect(&pulse_, &QTimer::timeout,
                         [this] { longestMs_ = std::max(longestMs_, sincePulse_.restart()); });
        QObject::connect(&window_.session(), &Session::failed,
                         [](const QString& cause) { qFatal("%s", qPrintable(cause)); });
        pulse_.start(1);
        longestStallMs([] {});
    }

    template <typename Widget>
    Widget& find(const char* name = nullptr) {
        return *window_.findChild<Widget*>(name);
    }
    Session& session() { return window_.session(); }

    void waitUntilIdle() {
        for (int calm = 0; calm < 3;
             calm = session().isBusy() || Background::anyBusy(window_) ? 0 : calm + 1)
            QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }

    /// During `action` and all that it sets off.
    qint64 longestStallMs(const std::function<void()>& action) {
        longestMs_ = 0;
        sincePulse_.start();
        action();
        waitUntilIdle();
        return longestMs_;
    }

private:
    MainWindow window_{QDir::temp()};
    QTimer pulse_;
    QElapsedTimer sincePulse_;
    qint64 longestMs_ = 0;
};

/// Ten minutes of 128 channels at 2 kHz.
Figures writeLongRecording(const Path& path) {
    const Mesh wall = sphere(5);
    Study study{{wall}, {{"Long", Origin::Synthetic, {2000}, wall.name}}};
    const Signal signal =
        signalOf([](double timeS) { return unipolarDeflection(5 * timeS, 5); }, 601, 2000);
    for (Index channel = 0; channel < 128; ++channel) {
        const ElectrodePath site(wall.vertices[channel]);
        study.recordings[0].channels.push_back({std::to_string(channel), "mV", SignalType::Bipolar,
                                                signal.segment(channel, 1'200'000), site, site});
    }
    writeStudy(path, study);
    return {};
}

Figures openAndScroll(const Path& path) {
    Bench bench;
    Figures figures;
    figures["open_ms"] = millisecondsOf([&] {
        figures["open_stall_ms"] =
            bench.longestStallMs([&] { bench.session().open({path.c_str()}); });
    });
    std::vector<double> pagesMs;
    std::vector<qint64> stallsMs;
    auto& scrubber = bench.find<QSlider>("scrubber");
    for (int page = 1; page < 100; ++page)
        pagesMs.push_back(millisecondsOf([&] {
            stallsMs.push_back(bench.longestStallMs([&] { scrubber.setValue(page * 12'000); }));
        }));
    figures["page_ms"] = median(pagesMs);
    figures["scroll_stall_ms"] = std::ranges::max(stallsMs);
    figures["last_page_s"] = bench.find<TraceView>().shownPage().startS;
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    figures["peak_mb"] = static_cast<double>(usage.ru_maxrss) / 1024;
    return figures;
}

/// Turn by turn, so that a busy machine slows both alike.
Figures playAgainstRedrawing(AtriumView& view) {
    std::array<std::vector<double>, 2> timesMs;
    for (int turn = 0; turn < 100; ++turn) {
        const bool playing = turn % 2 == 0;
        timesMs[playing ? 0 : 1].push_back(millisecondsOf([&] {
            if (playing)
                view.setTime(0.01 * turn);
            view.grabFramebuffer();
        }));
    }
    return {
        {"vertices", static_cast<int>(view.legend().colouring->viewModel()->wall().vertexCount())},
        {"play_ms", median(timesMs[0])},
        {"redraw_ms", median(timesMs[1])}};
}

/// With a study of `simulate`'s, mapped. Unless `drawn`, the walls are hidden, which leaves out
/// the time that the graphics driver takes for them.
Figures review(const Path& path, bool drawn) {
    Bench bench;
    auto& grid = bench.find<ViewGrid>();
    grid.setVisible(drawn);
    Figures stalls;
    const auto watch = [&](const char* name, const std::function<void()>& action) {
        stalls[name] = std::max<qint64>(stalls[name].toInteger(), bench.longestStallMs(action));
    };
    watch("opening", [&] { bench.session().open({path.c_str()}); });
    bench.find<QToolButton>("play").click();
    ViewPanel& panel = *grid.allPanels().front();
    Figures figures = drawn ? playAgainstRedrawing(panel.view()) : Figures();
    for (const std::string& name : layerNames())
        watch("changing the layer", [&] {
            panel.choose(bench.session().viewModel(), {panel.choice().map, name});
        });
    bench.session().book().setName("A");
    for (int edit = 0; edit < 20; ++edit)
        watch("annotating",
              [&] { bench.find<TrackEditor>().place(panel.view().placeAtCrosshair()); });
    watch("adding three views", [&] { grid.setViewCount(4); });
    for (int frame = 0; frame < 20; ++frame)
        watch("stepping four views", [&] { bench.find<QSlider>("scrubber").setValue(frame); });
    figures["stalls_ms"] = stalls;
    return figures;
}

} // namespace

int main(int argc, char** argv) try {
    const QTemporaryDir settings;
    qputenv("XDG_CONFIG_HOME", settings.path().toLocal8Bit());
    QApplication application(argc, argv);
    applyTheme(application);
    const std::map<QString, Figures (*)(const Path&)> cases{
        {"write", writeLongRecording},
        {"scroll", openAndScroll},
        {"review", [](const Path& path) { return review(path, true); }},
        {"review-undrawn", [](const Path& path) { return review(path, false); }}};
    const QStringList arguments = QApplication::arguments();
    const Figures figures = cases.at(arguments.value(1))(arguments.value(2).toStdString());
    std::puts(QJsonDocument(figures).toJson());
    return 0;
} catch (const std::exception& failure) {
    std::fprintf(stderr, "error: %s\n", failure.what());
    return 1;
}
