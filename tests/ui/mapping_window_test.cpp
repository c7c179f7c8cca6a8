#include "ui/common/import/import_dialog.h"
#include "ui/common/traces/trace_view.h"
#include "ui/window_driver.h"

namespace atrialab {

class MappingWindowTest : public WindowDriver {
    Q_OBJECT

    QImage picture() const { return view().grabFramebuffer(); }

    bool previews() const {
        return becomesIdle() && find<ImportDialog>() != nullptr &&
               QTest::qWaitFor(
                   [&] { return find<ImportDialog>()->findChild<QProgressBar*>()->isHidden(); },
                   jobLimitMs);
    }

    /// Takes what the dialog suggests.
    bool imports() const {
        if (!previews())
            return false;
        click("import");
        return QTest::qWaitFor([&] { return find<ImportDialog>() == nullptr; }) && becomesIdle();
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

private slots:
    void init() { showWindow(); }
    void cleanup() { window.reset(); }

    void aDroppedExportAndOneClickGiveAPlayingMap() {
        drop({writeEnsiteExport(*scratch).c_str()});
        QVERIFY(imports());
        VERIFY_CONTAINS(view().accessibleDescription(), "MEASURED. No map yet");
        QCOMPARE(colouredShare(), 0.0);

        click("runFibMap");
        QVERIFY(!find<QPushButton>("runFibMap")->isEnabled());
        QTRY_VERIFY_WITH_TIMEOUT(find<QProgressBar>()->value() > 10, jobLimitMs);
        QVERIFY(becomesIdle());
        VERIFY_CONTAINS(view().accessibleDescription(), "IMPUTED FROM MEASURED DATA");
        QCOMPARE_GT(colouredShare(), 0.5);
        VERIFY_CONTAINS(textOf("trackSummary"), "Rotor tracks: 2.");

        auto* scrubber = find<QSlider>("scrubber");
        QTRY_VERIFY(scrubber->value() > 3);
        click("play");
        const QImage paused = picture();
        QWidget* traces = find<TraceView>()->viewport();
        QTest::mouseClick(traces, Qt::LeftButton, {},
                          find<TraceView>()->shownPage().frame().pixelOf(1.25, 0.5).toPoint());
        VERIFY_NEAR(scrubber->value(), 125, 3);
        QTest::keyClick(scrubber, Qt::Key_Right);
        const QImage phase = picture();
        QVERIFY(phase != paused);
        chooseLayer("Activation waveform");
        QVERIFY(picture() != phase);
    }

    void theManualOpensAndItsLinksLeadToItsPages() {
        press(Qt::Key_F1);
        auto* manual = find<QTextBrowser>("manual");
        VERIFY_CONTAINS(manual->toPlainText(), "What to expect");
        manual->setSource(QUrl("docs/mapping.md"));
        VERIFY_CONTAINS(manual->toPlainText(), "The Mapping workspace");
        QVERIFY(!manual->loadResource(QTextDocument::ImageResource, QUrl("images/four-views.png"))
                     .value<QImage>()
                     .isNull());
    }

    void cancellingLeavesTheStudyAsItWas() {
        drop({writeEnsiteExport(*scratch).c_str()});
        QVERIFY(imports());
        const std::string before = readBytes(window->session().path().toStdString());
        click("runFibMap");
        QTRY_VERIFY_WITH_TIMEOUT(find<QProgressBar>()->value() > 0, jobLimitMs);
        click("cancelJob");
        QVERIFY(becomesIdle());
        QVERIFY(readBytes(window->session().path().toStdString()) == before);
        QVERIFY(find<QPushButton>("runFibMap")->isEnabled());
        QVERIFY(!find<QLabel>("failure")->isVisible());
    }

    void aCrashedJobIsReportedAndTheWindowLives() {
        click("virtualPatient");
        QTRY_VERIFY_WITH_TIMEOUT(find<QProgressBar>()->value() > 0, jobLimitMs);
        find<Job>()->findChild<QProcess*>()->kill();
        QVERIFY(becomesIdle());
        VERIFY_CONTAINS(find<QLabel>("failure")->text(), "stopped unexpectedly");
    }

    void droppedPlainFilesAskWhatTheSignalsAre() {
        writePlainCase(*scratch, sphere(3), rotorPair, 1, 1);
        drop({scratch->qPath("signals.csv"), scratch->qPath("mesh.obj")});
        QVERIFY(previews());
        find<QComboBox>("--signal-type")->setCurrentText("potential");
        QVERIFY(imports());
        QCOMPARE(find<QComboBox>("layer")->currentText(), "Potential");
        click("findRotors");
        QVERIFY(becomesIdle());
        QCOMPARE(find<QComboBox>("layer")->currentText(), "Phase");
        VERIFY_CONTAINS(textOf("trackSummary"), "Rotor tracks: 2.");
    }

    void aCutOffExportSaysWhyAndLeavesNoStudy() {
        const Path waveforms = writeEnsiteExport(*scratch) / "DisplayedWaveforms.csv";
        writeText(waveforms, readBytes(waveforms, 50000));
        drop({scratch->qPath("export")});
        QVERIFY(previews());
        VERIFY_CONTAINS(textOf("problem"), "cut off");
        QVERIFY(!find<QPushButton>("import")->isEnabled());
        QTest::keyClick(find<ImportDialog>(), Qt::Key_Escape);
        QVERIFY(becomesIdle());
        QVERIFY(!exists(scratch->path("studies")));
    }

    void aDroppedStudyOpensAndAFolderOfThemIsComparedWithoutAQuestion() {
        for (const char* name : {"a.h5", "b.h5"})
            writeStudy(scratch->path(name), rotorStudy());
        drop({scratch->qPath("b.h5")});
        QVERIFY(becomesIdle());
        QCOMPARE(studyPath(), scratch->path("b.h5"));
        drop({scratch->qPath()});
        QVERIFY(becomesIdle());
        QVERIFY(find<QTreeWidget>("patients")->isVisible());
        QCOMPARE(find<QTreeWidget>("patients")->topLevelItemCount(), 2);
        QVERIFY(find<ImportDialog>() == nullptr);
    }

    void theRealCaseIsMostlyGreyAndSaysSo() {
        REQUIRE_REAL_DATA();
        drop({realData + "/ensite"});
        QVERIFY(imports());
        click("runFibMap");
        QVERIFY(becomesIdle());
        goToFrame(100); // Even an electrode's site is grey while its signal shows no clear wave.
        QCOMPARE_GT(colouredShare(), 0.005);
        QCOMPARE_LT(colouredShare(), 0.5);
        VERIFY_CONTAINS(view().accessibleDescription(), "% is grey");
        VERIFY_CONTAINS(find<QLabel>("warnings")->text(), "without a position from 5.0 to 8.1 s");
    }
};

ATRIALAB_SUITE(MappingWindowTest);

} // namespace atrialab

#include "mapping_window_test.moc"
