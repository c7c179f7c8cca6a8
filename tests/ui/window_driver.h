#pragma once

#include "io/study/study_file.h"
#include "mapping/phase/phase.h"
#include "support/estimates.h"
#include "support/suite.h"
#include "ui/common/traces/transport_bar.h"
#include "ui/shell/main_window.h"
#include "ui/workspaces/mapping/view_grid.h"

#include <QtWidgets>

namespace atrialab {

/// A suite whose tests each get a fresh window, and work it as a user would.
class WindowDriver : public QObject {
protected:
    static constexpr int jobLimitMs = 600'000;

    /// Two seconds of a pair of rotors, at the top (+z) and the bottom of a sphere.
    static Study rotorStudy() {
        static const Study study = [] {
            Study made = virtualPatientOf(mapOf(sphere(3), rotorPair, 2));
            std::ranges::for_each(made.maps, analysePhase);
            return made;
        }();
        return study;
    }

    void showWindow() {
        QSettings().clear();
        scratch = std::make_unique<Scratch>();
        window = std::make_unique<MainWindow>(scratch->qPath("studies"));
        window->show();
        window->activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(window.get()));
    }

    /// For the manual, into the folder that ATRIALAB_PICTURES names.
    void keepPicture(const QString& name) const {
        if (const QString folder = qEnvironmentVariable("ATRIALAB_PICTURES"); !folder.isEmpty()) {
            QTest::qWait(300); // Layouts settle.
            QVERIFY(window->grab().save(folder + '/' + name));
        }
    }

    Path studyPath() const { return window->session().path().toStdString(); }

    /// Paused at its first frame.
    void openFile(const Path& path) const {
        window->session().open({path.c_str()});
        QVERIFY(becomesIdle());
        find<TransportBar>()->setPlaying(false);
        goToFrame(0);
    }
    void open(const Study& study) const {
        writeStudy(scratch->path("case.h5"), study);
        openFile(scratch->path("case.h5"));
    }

    /// In the Mapping workspace if it is there.
    template <typename Widget>
    Widget* find(const QString& name = {}) const {
        auto* own = window->findChild<MappingWorkspace*>()->findChild<Widget*>(name);
        return own != nullptr ? own : window->findChild<Widget*>(name);
    }
    QString textOf(const char* label) const { return find<QLabel>(label)->text(); }
    ViewPanel& panel(int index = 0) const { return *find<ViewGrid>()->allPanels().at(index); }
    AtriumView& view(int index = 0) const { return panel(index).view(); }

    bool becomesIdle() const {
        const auto isIdle = [&] {
            return !window->session().isBusy() && !Background::anyBusy(*window) &&
                   window->findChild<Job*>() == nullptr;
        };
        QCoreApplication::processEvents();
        return QTest::qWaitFor(isIdle, jobLimitMs);
    }

    void click(const char* button) const {
        auto* found = find<QAbstractButton>(button);
        QTest::mouseClick(found, Qt::LeftButton, {}, QPoint(8, found->height() / 2));
    }

    /// In the file dialog that is open.
    void saveAs(const QString& name) const {
        auto* field = find<QFileDialog>()->findChild<QLineEdit*>("fileNameEdit");
        field->setText(scratch->qPath(name));
        QTest::keyClick(field, Qt::Key_Return);
        QVERIFY(becomesIdle());
        QCOMPARE(textOf("failure"), "");
    }

    void drop(const QStringList& paths) const {
        QMimeData files;
        QList<QUrl> urls;
        for (const QString& path : paths)
            urls << QUrl::fromLocalFile(path);
        files.setUrls(urls);
        QDragEnterEvent enter({300, 300}, Qt::CopyAction, &files, Qt::LeftButton, Qt::NoModifier);
        QDropEvent release({300, 300}, Qt::CopyAction, &files, Qt::LeftButton, Qt::NoModifier);
        QApplication::sendEvent(window->windowHandle(), &enter);
        QApplication::sendEvent(window->windowHandle(), &release);
    }

    /// Through the window, so that focus and shortcuts decide who gets it.
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {}, int times = 1) const {
        for (int time = 0; time < times; ++time)
            QTest::keyClick(window->windowHandle(), key, modifiers);
    }
    void type(const std::string& text) const {
        for (const char letter : text)
            QTest::keyClick(window->windowHandle(), letter);
    }

    /// As an annotator.
    void beginAs(const std::string& name) const {
        press(Qt::Key_F2);
        type(name);
        press(Qt::Key_Return);
        press(Qt::Key_F4);
        press(Qt::Key_5); // From above.
    }

    /// By arrow keys, as in a closed box.
    void choose(QComboBox* box, const QString& text) const {
        const int wanted = box->findText(text);
        QVERIFY2(wanted >= 0, qPrintable(text));
        for (int steps = wanted - box->currentIndex(); steps != 0; steps -= steps > 0 ? 1 : -1)
            QTest::keyClick(box, steps > 0 ? Qt::Key_Down : Qt::Key_Up);
        QVERIFY(becomesIdle());
    }
    void chooseLayer(const QString& text, int index = 0) const {
        choose(panel(index).findChild<QComboBox*>("layer"), text);
    }
    void goToFrame(int frame) const { find<QSlider>("scrubber")->setValue(frame); }

    /// In the window, of a place in the first view.
    QPoint pixelOf(const Vec3& place) const {
        return view().mapTo(window.get(), view().lens().pixelOf(place).toPoint());
    }

    /// The place on the sphere's upper half.
    static Vec3 onTop(double x, double y) { return {x, y, std::sqrt(900 - x * x - y * y)}; }

    /// Runs this test again in a process of its own, where `victimFile` gives `file`.
    void startVictim(QProcess& victim, const char* suite, const Path& file) const {
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.insert("ATRIALAB_VICTIM_FILE", file.c_str());
        environment.insert("TMPDIR", scratch->qPath());
        victim.setProcessEnvironment(environment);
        victim.start(QCoreApplication::applicationFilePath(),
                     {suite, QTest::currentTestFunction()});
    }
    static Path victimFile() { return qEnvironmentVariable("ATRIALAB_VICTIM_FILE").toStdString(); }

    std::unique_ptr<Scratch> scratch;
    std::unique_ptr<MainWindow> window;
};

} // namespace atrialab
