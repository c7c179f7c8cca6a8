#include "cli/program.h"
#include "io/study/review_documents.h"
#include "support/vendor_files.h"

#include "ui/common/plots/plot_export.h"
#include "ui/common/style/window_words.h"
#include "ui/common/traces/trace_view.h"
#include "ui/window_driver.h"
#include "ui/workspaces/mapping/measure/point_trace.h"

namespace atrialab {

class MeasuringTest : public WindowDriver {
    Q_OBJECT

    void clickWall(const Vec3& place) const {
        QTest::mouseClick(window->windowHandle(), Qt::LeftButton, {}, pixelOf(place), 600);
        QVERIFY(becomesIdle());
    }

    void enter(const char* field, const std::string& text) const {
        find<QWidget>(field)->setFocus();
        type(text);
        press(Qt::Key_Return);
        QVERIFY(becomesIdle());
    }

    void showTab(const QString& title) const {
        QTabBar* tabs = find<QTabWidget>("timeTabs")->tabBar();
        for (int tab = 0; tab < tabs->count(); ++tab)
            if (tabs->tabText(tab) == title)
                QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(tab).center());
        QVERIFY(becomesIdle());
    }

    void clickRow(const char* table, int row) const {
        auto* tree = find<QTreeWidget>(table);
        QTest::mouseClick(tree->viewport(), Qt::LeftButton, {},
                          tree->visualItemRect(tree->topLevelItem(row)).topLeft() + QPoint(8, 6));
        QVERIFY(becomesIdle());
    }

    ColourScale scaleOfView(int index) const {
        return {*view(index).legend().colouring->field(), view(index).legend().settings};
    }

    static Study twoRates() {
        Study study;
        for (const double hz : {7.1, 4.5}) {
            study.maps.push_back(mapOf(
                sphere(3),
                [hz](const Vec3& at, double timeS) {
                    return actionPotential(hz * (timeS - at.x() / 900));
                },
                3));
            study.maps.back().name = hz > 5 ? "before" : "after";
        }
        return study;
    }

private slots:
    void init() { showWindow(); }
    void cleanup() { window.reset(); }

    void thePointerReadsAValueAndTheToolsMeasureTheWall() {
        open(rotorStudy());
        press(Qt::Key_F5);
        press(Qt::Key_5);
        chooseLayer("Cycle length");
        QTest::mouseMove(window->windowHandle(), pixelOf(onTop(12, 5)));
        QCOMPARE(view().readout(), "200 ms");
        click("ruler");
        clickWall(onTop(-15, 0));
        clickWall(onTop(15, 0));
        VERIFY_NEAR(textOf("measured").section(' ', 0, 0).toDouble(), 10 * pi, 0.6);

        click("outline");
        for (const Vec3& corner : {onTop(-15, 0), onTop(15, 0), onTop(0, 15)})
            clickWall(corner);
        // The spherical excess, by Van Oosterom and Strackee's formula.
        const double areaCm2 = 9 * 2 * std::atan(std::numbers::sqrt3 / 4 / 3);
        VERIFY_NEAR(textOf("measured").section(' ', 0, 0).toDouble(), areaCm2, 0.15);
        enter("regionName", "box");
        const Mesh& wall = window->session().viewModel()->wall();
        QCOMPARE(readRegions(studyPath(), wall).at(0).name, "box");
        QCOMPARE(find<QTreeWidget>("regionTable")->topLevelItem(0)->text(2), "200");
        click("saveRegions");
        saveAs("regions.csv");
        VERIFY_CONTAINS(readBytes(scratch->path("regions.csv")).c_str(), "\nbox,2.");
        click("undoMeasure");
        QVERIFY(becomesIdle());
        QVERIFY(readRegions(studyPath(), wall).empty());
    }

    void viewsOfOneLayerShareTheirRangeAndShowTheChange() {
        open(twoRates());
        chooseLayer("Dominant frequency");
        click("views-2");
        QVERIFY(becomesIdle());
        for (const int index : {0, 1})
            QVERIFY(scaleOfView(index).axis.low < 4.5 && scaleOfView(index).axis.high > 7.1);
        press(Qt::Key_F5);
        enter("scaleHigh", "12");
        enter("threshold", "5");
        QCOMPARE(scaleOfView(1).axis.high, 12.0);
        VERIFY_CONTAINS(view(1).accessibleDescription(), "Under 5: 0.0 of 11");
        choose(find<QComboBox>("before"), "before");
        chooseLayer("Change in Dominant frequency");
        VERIFY_NEAR(view().legend().colouring->field()->at(0).values[0], -2.6, 0.03);
        keepPicture("change.png");
    }

    void aPointIsCorrectedOnItsElectrogramAndTheMapFollows() {
        writeCartoExport(*scratch);
        scratch->write("carto/1-LA_car.txt",
                       "VERSION_5_0 1-LA\nP 0 1 0 30 0 0 0\nP 1 2 0 0 0 30 0\n");
        VERIFY_RUNS(*scratch, "import carto -o case.h5");
        openFile(scratch->path("case.h5"));
        window->session().showMap("1-LA bipolar voltage");
        QVERIFY(becomesIdle());
        chooseLayer("Points' activation");
        showTab("Points");
        clickRow("pointTable", 1);
        const auto atThePoint = [&] {
            return view().legend().colouring->valueInWords({0, 0, 30}, 0);
        };
        QCOMPARE(atThePoint(), "-50 ms");
        auto* trace = find<PointTraceView>();

        QTest::mouseClick(trace, Qt::LeftButton, {},
                          QPoint(qRound(trace->frame().pixelOfX(100)), 30));
        QVERIFY(becomesIdle());
        VERIFY_NEAR(atThePoint().section(' ', 0, 0).toDouble(), 100, 2);
        click("dropPoint");
        QVERIFY(becomesIdle());
        QCOMPARE(atThePoint(), "not known");
        click("undoPoint");
        click("undoPoint");
        QVERIFY(becomesIdle());
        QCOMPARE(atThePoint(), "-50 ms");
    }

    void theStudyRecordsBlindnessAndSpaceKeepsTheName() {
        open(rotorStudy());
        beginAs("AB");
        click("blindToDetector");
        click("coverAll");
        QTRY_COMPARE(textOf("coverage"),
                     "AB covered 0.00 to 1.99 s, blind to the detector, not blind to others.");
        press(Qt::Key_N);
        press(Qt::Key_F2);
        press(Qt::Key_Space);
        QCOMPARE(find<QLineEdit>("annotator")->text(), "AB");
        beginAs("ab");
        click("joinNames");
        QCOMPARE(find<QLineEdit>("annotator")->text(), "AB");
    }

    void tracesAreFilteredUnderTheirLeadsAndSavedAsVectors() {
        Study study = rotorStudy();
        Recording& recording = study.recordings[0];
        recording.timeline.rateHz = 1000;
        for (Channel& channel : recording.channels)
            channel.samples = signalOf(
                [](double timeS) {
                    return 3 + std::sin(100 * pi * timeS) + std::sin(160 * pi * timeS);
                },
                3, 1000);
        recording.channels.push_back(
            {"II", "mV", SignalType::Surface, recording.channels[0].samples});
        open(study);
        const TracePage& page = find<TraceView>()->shownPage();
        QCOMPARE(page.shownChannels().front(), std::ssize(recording.channels) - 1);
        find<QAction>("notch")->trigger();
        find<QAction>("band")->trigger();
        QVERIFY(becomesIdle());
        VERIFY_NEAR(readFiltered(*page.recording, {1000, 2000}, {0}, page.filters).col(0).norm(),
                    std::sqrt(500), 1);
        for (const char* format : {"svg", "pdf"}) {
            find<TraceView>()->findChild<QAction*>(QString("save-") + format)->trigger();
            saveAs(QString("traces.") + format);
        }
        const QString svg = readBytes(scratch->path("traces.svg")).c_str();
        QVERIFY(svg.contains(">II<") && svg.contains("#ffffff") && !svg.contains("#12151b") &&
                !svg.contains("<image"));
        QCOMPARE(
            QProcess::execute("pdftoppm", {"-png", "-singlefile", "-r", "96",
                                           scratch->qPath("traces.pdf"), scratch->qPath("page")}),
            0);
        const QImage paper(scratch->qPath("page.png"));

        VERIFY_NEAR(paper.width(), find<TraceView>()->width(), 2);
        QCOMPARE(paper.pixelColor(2, 2), QColor(Qt::white));
        QCOMPARE_LT(paper.scaled(1, 1, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)
                        .pixelColor(0, 0)
                        .lightness(),
                    250);
    }

    void electrodesCanBeNamedInAStudyOfOneChamber() {
        open(rotorStudy());
        QCOMPARE_GT(find<QCheckBox>("electrodeNames")->visibleRegion().boundingRect().height(), 10);
    }

    void aPictureCanBeOnWhite() {
        open(rotorStudy());
        VERIFY_RUNS(*scratch, "picture case.h5 --layer cycle-length --range 100,300 --palette "
                              "rainbow --white --width 400 --height 300 -o white.png");
        QCOMPARE(QImage(scratch->qPath("white.png")).pixelColor(395, 3), QColor(Qt::white));
    }

    void noMessageNamesAFlag() {
        QCOMPARE(
            withoutFlags(
                "It was scaled from um to mm; if that is not its unit, give --mesh-unit. Next."),
            "It was scaled from um to mm. Next.");
        QCOMPARE(withoutFlags(
                     "Pauses were shortened to 0.5 s; --keep-pauses keeps the true times.\nMore."),
                 "Pauses were shortened to 0.5 s.\nMore.");
        QCOMPARE(withoutFlags("no positions: give the electrodes with --electrodes."),
                 "no positions: give the electrodes.");
        QCOMPARE(withoutFlags("a--b.csv states 5 Hz, so --rate was not used."),
                 "a--b.csv states 5 Hz, so the rate was not used.");
    }

    void realExportsAreMeasured() {
        REQUIRE_REAL_DATA();
        window->resize(1366, 768);
        VERIFY_RUNS(*scratch, "import -o carto.h5", {realData + "/carto/export"});
        openFile(scratch->path("carto.h5"));
        press(Qt::Key_F5);
        showTab("Points");
        window->session().showMap("2-Map bipolar voltage");
        QVERIFY(becomesIdle());
        clickRow("pointTable", 1);
        VERIFY_CONTAINS(view().legend().key, "RF index from 176 (pale) to 494");
        VERIFY_CONTAINS(window->session().viewModel()->conclusion().c_str(),
                        "The mapping system filled");
        keepPicture("points.png");

        VERIFY_RUNS(*scratch, "import -o ensite.h5", {realData + "/ensite"});
        openFile(scratch->path("ensite.h5"));
        click("findRegions");
        click("show-labels");
        QVERIFY(becomesIdle());
        chooseLayer("Bipolar voltage");
        QCOMPARE(find<QTreeWidget>("regionTable")->topLevelItem(0)->text(0), "LSPV");
        keepPicture("regions.png");
        press(Qt::Key_F3);
        click("electrodeNames");
        keepPicture("names.png");
    }
};

ATRIALAB_SUITE(MeasuringTest);

} // namespace atrialab

#include "measuring_test.moc"
