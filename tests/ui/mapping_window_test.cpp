#include "io/study_file.h"
#include "support/samples.h"
#include "support/suite.h"
#include "ui/shell/main_window.h"
#include "ui/traces/trace_view.h"
#include "ui/viewer/atrium_view.h"

#include <QtWidgets>

namespace atrialab {

class MappingWindowTest : public QObject {
    Q_OBJECT

    static constexpr int jobLimitMs = 600'000;

    template <typename Widget>
    Widget* find(const char* name = nullptr) const {
        return window_->findChild<Widget*>(name);
    }

    void click(const char* button) const {
        QTest::mouseClick(find<QAbstractButton>(button), Qt::LeftButton);
    }
    bool becomesIdle() const {
        return QTest::qWaitFor([&] { return !window_->session().isBusy(); }, jobLimitMs);
    }
    QImage picture() const { return find<AtriumView>()->grabFramebuffer(); }

    void drop(const QStringList& paths) const {
        QMimeData files;
        QList<QUrl> urls;
        for (const QString& path : paths)
            urls << QUrl::fromLocalFile(path);
        files.setUrls(urls);
        QDragEnterEvent enter({300, 300}, Qt::CopyAction, &files, Qt::LeftButton, Qt::NoModifier);
        QDropEvent release({300, 300}, Qt::CopyAction, &files, Qt::LeftButton, Qt::NoModifier);
        QApplication::sendEvent(window_->windowHandle(), &enter);
        QApplication::sendEvent(window_->windowHandle(), &release);
    }

    /// Of the pixels that show the wall.
    double colouredShare() const {
        const QImage image = picture();
        double wall = 0;
        double coloured = 0;
        for (int y = 0; y < image.height(); ++y) {
            for (int x = 0; x < image.width(); ++x) {
                const QColor pixel = image.pixelColor(x, y);
                wall += pixel.value() > 40 ? 1 : 0;
                coloured += pixel.value() > 40 && pixel.saturationF() > 0.2F ? 1 : 0;
            }
        }
        return wall > 10000 ? coloured / wall : std::nan("");
    }

    std::unique_ptr<Scratch> scratch_;
    std::unique_ptr<MainWindow> window_;

private slots:
    void init() {
        scratch_ = std::make_unique<Scratch>();
        window_ = std::make_unique<MainWindow>(scratch_->qPath("studies"));
        window_->show();
        QVERIFY(QTest::qWaitForWindowExposed(window_.get()));
    }

    void cleanup() { window_.reset(); }

    void aDroppedExportAndOneClickGiveAPlayingMap() {
        drop({writeEnsiteExport(*scratch_).c_str()});
        QVERIFY(becomesIdle());
        QCOMPARE(find<QLabel>("origin")->text(), "MEASURED");
        QCOMPARE(colouredShare(), 0.0);

        click("runFibMap");
        QVERIFY(!find<QPushButton>("runFibMap")->isEnabled());
        QTRY_VERIFY_WITH_TIMEOUT(find<QProgressBar>()->value() > 10, jobLimitMs);
        QVERIFY(becomesIdle());
        QCOMPARE(find<QLabel>("origin")->text(), "IMPUTED");
        QCOMPARE(find<QLabel>("sourceOrigin")->text(), "FROM MEASURED DATA");
        QCOMPARE_GT(colouredShare(), 0.5);
        QCOMPARE(find<QListWidget>()->count(), 2);

        auto* scrubber = find<QSlider>("scrubber");
        QTRY_VERIFY(scrubber->value() > 3);
        click("play");
        const QImage paused = picture();
        QWidget* traces = find<TraceView>()->viewport();
        QTest::mouseClick(traces, Qt::LeftButton, {}, traces->rect().center());
        VERIFY_NEAR(scrubber->value(), 125, 3); // Half of a page of 2.5 s.
        QTest::keyClick(scrubber, Qt::Key_Right);
        const QImage phase = picture();
        QVERIFY(phase != paused);
        QTest::keyClick(find<QComboBox>("layer"), Qt::Key_Down);
        QCOMPARE(find<QComboBox>("layer")->currentText(), "Activation");
        QVERIFY(picture() != phase);
    }

    void cancellingLeavesTheStudyAsItWas() {
        drop({writeEnsiteExport(*scratch_).c_str()});
        QVERIFY(becomesIdle());
        const std::string before = readBytes(window_->session().path().toStdString());
        click("runFibMap");
        QTRY_VERIFY_WITH_TIMEOUT(find<QProgressBar>()->value() > 0, jobLimitMs);
        click("cancelJob");
        QVERIFY(becomesIdle());
        QVERIFY(readBytes(window_->session().path().toStdString()) == before);
        QVERIFY(find<QPushButton>("runFibMap")->isEnabled());
        QVERIFY(!find<QLabel>("failure")->isVisible());
    }

    void aCrashedJobIsReportedAndTheWindowLives() {
        click("virtualPatient");
        QTRY_VERIFY_WITH_TIMEOUT(find<QProgressBar>()->value() > 0, jobLimitMs);
        QProcess::execute(
            "pkill",
            {"-KILL", "-P", QString::number(QCoreApplication::applicationPid()), "atrialab-cli"});
        QVERIFY(becomesIdle());
        VERIFY_CONTAINS(find<QLabel>("failure")->text(), "stopped unexpectedly");
    }

    void droppedPlainFilesAskWhatTheSignalsAre() {
        writePlainCase(*scratch_, sphere(3), rotorPair, 1, 1);
        drop({scratch_->qPath("signals.csv"), scratch_->qPath("mesh.obj")});
        auto* question = find<QInputDialog>();
        question->setTextValue("potential");
        QTest::keyClick(question, Qt::Key_Return);
        QVERIFY(becomesIdle());
        QCOMPARE(find<QComboBox>("layer")->currentText(), "Potential");
        click("findRotors");
        QVERIFY(becomesIdle());
        QCOMPARE(find<QComboBox>("layer")->currentText(), "Phase");
        QCOMPARE(find<QListWidget>()->count(), 2);
    }

    void aCutOffExportSaysWhyAndLeavesNoStudy() {
        const Path waveforms = writeEnsiteExport(*scratch_) / "DisplayedWaveforms.csv";
        writeText(waveforms, readBytes(waveforms, 50000));
        drop({scratch_->qPath("export")});
        QVERIFY(becomesIdle());
        QVERIFY(find<QLabel>("failure")->isVisible());
        VERIFY_CONTAINS(find<QLabel>("failure")->text(), "cut off");
        QVERIFY(std::filesystem::is_empty(scratch_->path("studies")));
    }

    void phaseHasNoSeamWhereItWraps() {
        SurfaceMap map = mapOf(sheet(2, 2, 10), rotorPair, 0.01);
        map.phase = Eigen::RowVector4f(3.1F, -3.1F, 3.1F, -3.1F);
        const Scenery scenery(std::make_shared<Study>(Study{.maps = {map}}), map.name);
        const QColor wrapped = scaleColour(Layer::Phase, 0);
        const std::array expected{wrapped.red(), wrapped.green(), wrapped.blue()};
        const auto rgb = scenery.wallColours(Layer::Phase, 0);
        for (std::size_t part = 0; part < rgb.size(); ++part)
            VERIFY_NEAR(rgb[part], expected[part % 3], 12);
    }

    void theRealCaseIsMostlyGreyAndSaysSo() {
        REQUIRE_REAL_DATA();
        drop({realData + "/ensite"});
        QVERIFY(becomesIdle());
        click("runFibMap");
        QVERIFY(becomesIdle());
        QCOMPARE_GT(colouredShare(), 0.005);
        QCOMPARE_LT(colouredShare(), 0.5);
        VERIFY_CONTAINS(find<QLabel>("support")->text(), "% of this map is grey");
        VERIFY_CONTAINS(find<QLabel>("warnings")->text(), "without a position from 5.0 to 8.1 s");
    }
};

ATRIALAB_SUITE(MappingWindowTest);

} // namespace atrialab

#include "mapping_window_test.moc"
