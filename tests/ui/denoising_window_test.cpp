#include "core/map_samples.h"
#include "denoise/finding_tables.h"
#include "denoise/portable_model.h"
#include "denoise/simulated_beats.h"
#include "io/inspection.h"
#include "io/signals/signal_table.h"
#include "signal/white_noise.h"
#include "ui/window_driver.h"
#include "ui/workspaces/denoising/beat_plot.h"
#include "ui/workspaces/denoising/beat_review.h"
#include "ui/workspaces/denoising/denoising_workspace.h"
#include "ui/workspaces/denoising/figure_view.h"
#include "ui/workspaces/denoising/noise_bench.h"

#include <QXmlStreamReader>

#include <QSignalSpy>

namespace atrialab {

class DenoisingWindowTest : public WindowDriver {
    Q_OBJECT

    DenoisingWorkspace& workspace() const { return *find<DenoisingWorkspace>(); }
    const BeatPlot& reviewPlot() const { return *find<BeatReview>()->findChild<BeatPlot*>(); }

private slots:
    void init() {
        showWindow();
        find<QAction>("showDenoising")->trigger();
    }
    void cleanup() { window.reset(); }

    void theExampleIsSteppedThroughAndExportedAsSynthetic() {
        QVERIFY(!find<QPushButton>("exportDenoised")->isEnabled());
        click("firstMapExample");
        QVERIFY(becomesIdle());
        QCOMPARE(reviewPlot().accessibleDescription(), "SYNTHETIC");
        const BeatPlot::Content first = reviewPlot().content();
        QCOMPARE_LT(whiteNoiseIn(first.denoised), whiteNoiseIn(first.raw) / 10);
        VERIFY_CONTAINS(textOf("beatMeasures"), QRegularExpression("APD90.2[789]\\d.±.\\d.ms"));

        click("nextBeat");
        press(Qt::Key_Right, {}, 3);
        QCOMPARE(find<QSpinBox>("beatNumber")->value(), 5);
        QVERIFY(reviewPlot().content().raw[0] != first.raw[0]);
        VERIFY_CONTAINS(textOf("beatDoubts"), "EAD at");
        VERIFY_CONTAINS(textOf("beatAnalysis"), "APD90 alternans of");
        keepPicture("denoising.png");
        auto* trend = find<MapFigureView>("beatTrend");
        QTest::mouseClick(trend, Qt::LeftButton, {}, trend->pixelOf(20).toPoint());
        QCOMPARE(find<QSpinBox>("beatNumber")->value(), 21);

        workspace().exportTo(scratch->qPath("out.csv"));
        QVERIFY(becomesIdle());
        const Recording exported = readAnything(scratch->path("out.csv")).recordings.at(0);
        QCOMPARE(exported.origin, Origin::Synthetic);
        QCOMPARE(std::ssize(readFindings(scratch->path("out.csv"), exported).beats),
                 find<QSpinBox>("beatNumber")->maximum());
    }

    void correctionsAreUndoneKeptAndExported() {
        writeSignalTable(scratch->path("in.csv"),
                         recordingOfBeats({withUsualNoise(formulaTrain(500, {230}, 10), 1)}));
        const auto reopen = [&] {
            workspace().open(scratch->qPath("in.csv"));
            return becomesIdle();
        };
        const auto kept = [&] { return readCorrections(scratch->path("in.csv.corrections.csv")); };
        QVERIFY(reopen());
        click("rejectBeat");
        auto* strip = find<MapFigureView>("beatStrip");
        QTest::mouseClick(strip, Qt::LeftButton, {}, strip->pixelOf(4).toPoint());
        find<QDoubleSpinBox>("correctedApd")->setValue(260);
        auto* plot = find<BeatReview>()->findChild<BeatPlot*>();
        const QPoint end = plot->pixelOfEnd().toPoint();
        QTest::mousePress(plot, Qt::LeftButton, {}, end);
        QTest::mouseMove(plot, end + QPoint(40, 0));
        QTest::mouseRelease(plot, Qt::LeftButton, {}, end + QPoint(40, 0));
        QCOMPARE_GT(kept().at(1).apd90Ms, 270.0);
        click("undoBeatEdit");
        QCOMPARE(kept().at(1).apd90Ms, 260.0);
        click("undoBeatEdit");
        QCOMPARE(kept().size(), 1U);
        click("redoBeatEdit");

        QVERIFY(reopen());
        VERIFY_CONTAINS(textOf("beatDoubts"), "set by hand");
        workspace().exportTo(scratch->qPath("out.csv"));
        QVERIFY(becomesIdle());
        const Findings exported = readFindings(
            scratch->path("out.csv"), readAnything(scratch->path("out.csv")).recordings.at(0));
        QCOMPARE(exported.beats.at(0).edit, BeatEdit::Rejected);
        QCOMPARE(exported.beats.at(4).measures.apdMs(90), 260.0);
    }

    void plotsAreSavedAsVectorsThatNameTheirOrigin() {
        click("firstMapExample");
        QVERIFY(becomesIdle());
        for (const auto plot : {BeatReview::Strip, BeatReview::Beat, BeatReview::Trend,
                                BeatReview::RestitutionCurve}) {
            find<BeatReview>()->exportPlot(plot, scratch->qPath("plot.svg"));
            find<BeatReview>()->exportPlot(plot, scratch->qPath("plot.pdf"));
            QXmlStreamReader svg(QByteArray::fromStdString(readBytes(scratch->path("plot.svg"))));
            QVERIFY(svg.readNextStartElement());
            const QString words = svg.readElementText(QXmlStreamReader::IncludeChildElements);
            QVERIFY(!svg.hasError());
            VERIFY_CONTAINS(words, "SYNTHETIC");
            VERIFY_CONTAINS(words, plot <= BeatReview::Beat ? "Potential (mV)" : "APD90 (ms)");
            const std::string pdf = readBytes(scratch->path("plot.pdf"));
            QVERIFY(pdf.starts_with("%PDF") && pdf.find("/Subtype /Image") == std::string::npos);
        }
    }

    void otherWeightsAndLevelsAreChosenAndBadWeightsChangeNothing() {
        writeSignalTable(scratch->path("in.csv"),
                         recordingOfBeats({withUsualNoise(formulaBeat(250), 1)}));
        workspace().open(scratch->qPath("in.csv"));
        QVERIFY(becomesIdle());
        const Signal shipped = reviewPlot().content().denoised;
        auto* model = find<QComboBox>("mapModel");
        QTest::keyClick(model, Qt::Key_Down);
        QVERIFY(becomesIdle());
        QVERIFY(reviewPlot().content().denoised != shipped);
        scratch->write("bad.h5", "no weights");
        workspace().useWeights(scratch->qPath("bad.h5"));
        QVERIFY(becomesIdle());
        VERIFY_CONTAINS(textOf("failure"), "bad.h5");
        QCOMPARE(model->currentText(), "The paper's β-VAE");
        workspace().useWeights(shippedDenoiserPath().c_str());
        QVERIFY(becomesIdle());
        QVERIFY(reviewPlot().content().denoised == shipped);
        find<QSpinBox>("furtherApdLevel")->setValue(70);
        QVERIFY(becomesIdle());
        VERIFY_CONTAINS(textOf("beatMeasures"), "APD70");
        workspace().summariseFolder(scratch->qPath("."), scratch->qPath("all.csv"));
        QVERIFY(becomesIdle());
        VERIFY_CONTAINS(QString::fromStdString(readBytes(scratch->path("all.csv"))),
                        "apd70_ms\nbad.h5");
    }

    void aDroppedFileStaysInThisWorkspace() {
        writeStudy(scratch->path("beats.h5"), {.recordings = {exampleMapRecording()}});
        drop({scratch->qPath("beats.h5"), scratch->qPath("more.h5")});
        VERIFY_CONTAINS(textOf("failure"), "one recording at a time");
        drop({scratch->qPath("beats.h5")});
        QVERIFY(becomesIdle());
        QVERIFY(reviewPlot().isVisible());
        QVERIFY(window->session().path().isEmpty());
    }

    void filledSamplesAndWhatIsNoMapAreShown() {
        Signal cut = withUsualNoise(formulaBeat(280), 1);
        cut.tail(80).setZero();
        Random random(1);
        writeSignalTable(scratch->path("in.csv"),
                         recordingOfBeats({cut, whiteNoise(windowMs, random)}));
        workspace().open(scratch->qPath("in.csv"));
        QVERIFY(becomesIdle());
        QCOMPARE(reviewPlot().accessibleDescription(), "MEASURED, filled in");
        VERIFY_CONTAINS(textOf("beatDoubts"), "were not measured");
        click("nextBeat");
        QCOMPARE(reviewPlot().accessibleDescription(), "MEASURED, not a MAP");
        QCOMPARE(textOf("beatMeasures"), "");
    }

    void aMissingRateIsAskedForAndFlatSignalsAreRefused() {
        const Signal train = formulaTrain(600, {250}, 4, 500);
        scratch->write("bare.csv", fmt::format("MAP\n{}\n", fmt::join(train, "\n")));
        workspace().open(scratch->qPath("bare.csv"));
        QVERIFY(becomesIdle());
        QVERIFY(find<QDoubleSpinBox>("mapRate")->isVisible());
        find<QDoubleSpinBox>("mapRate")->setValue(500);
        click("answerMapRate");
        QVERIFY(becomesIdle());
        VERIFY_CONTAINS(textOf("denoisedSummary"), "at 500 Hz\nBeats: 4");

        const QSignalSpy failures(&workspace(), &DenoisingWorkspace::failed);
        writeSignalTable(scratch->path("flat.csv"), recordingOfBeats({Signal::Zero(windowMs)}));
        workspace().open(scratch->qPath("flat.csv"));
        QVERIFY(becomesIdle());
        QCOMPARE(failures.size(), 1);
        VERIFY_CONTAINS(failures[0][0].toString(), "are flat");
        VERIFY_CONTAINS(textOf("denoisedSummary"), "bare.csv");
    }

    void eachSliderAddsItsNoiseAndTheScoresFollowAtOnce() {
        workspace().findChild<QTabWidget*>()->setCurrentIndex(1);
        const auto sliders = find<NoiseBench>()->findChildren<QSlider*>();
        QCOMPARE(sliders.size(), 6);
        for (QSlider* slider : sliders)
            QTest::keyClick(slider, Qt::Key_Home);
        QCOMPARE(textOf("Raw MSE × 1000"), "0.00");
        for (QSlider* slider : sliders) {
            QTest::keyClick(slider, Qt::Key_End);
            QCOMPARE_GT(textOf("Raw MSE × 1000").toDouble(), 0.1);
            QTest::keyClick(slider, Qt::Key_Home);
        }
        find<QSlider>("white")->setValue(10);
        VERIFY_NEAR(textOf("Raw RMSE").toDouble(), 0.1, 0.01);
        find<QSlider>("mains")->setValue(10);
        find<QSlider>("spike")->setValue(70);
        find<QSlider>("truncation")->setValue(22);
        QCOMPARE_LT(textOf("Denoised RMSE").toDouble(), textOf("Butterworth RMSE").toDouble());
        QCOMPARE(find<NoiseBench>()->findChild<BeatPlot*>()->accessibleDescription(),
                 "SYNTHETIC, filled in");
        keepPicture("denoising-noise.png");
    }
};

ATRIALAB_SUITE(DenoisingWindowTest);

} // namespace atrialab

#include "denoising_window_test.moc"
