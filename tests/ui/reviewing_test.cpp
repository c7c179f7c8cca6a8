#include "geometry/measures.h"
#include "io/study/review_store.h"
#include "io/study/study_edits.h"
#include "ui/common/traces/trace_view.h"
#include "ui/window_driver.h"
#include "ui/workspaces/mapping/phenotypes/dynamics_view.h"
#include "ui/workspaces/mapping/study_tree.h"

#include <QListWidget>

namespace atrialab {

class ReviewingTest : public WindowDriver {
    Q_OBJECT

    QColor colourAt(const Vec3& place, int index = 0) const {
        return view(index).grabFramebuffer().pixelColor(
            (view(index).lens().pixelOf(place) * view().devicePixelRatioF()).toPoint());
    }

    /// Light changes a colour's brightness, but not its hue.
    static double degreesBetween(const QColor& one, const QColor& other) {
        return std::abs(std::remainder(one.hue() - other.hue(), 360));
    }
    QColor scaleColourOf(double value) const {
        const ColourScale scale(*view().legend().colouring->field(), view().legend().settings);
        return scale.colourAt(scale.axis.shareOf(value));
    }

private slots:
    void init() { showWindow(); }
    void cleanup() { window.reset(); }

    void fourViewsShareTheCameraAndTheClockButNotTheirOrigin() {
        open(rotorStudy());
        click("views-4");
        QVERIFY(becomesIdle());
        QStringList titles;
        for (const int index : {0, 1, 2, 3})
            titles << view(index).legend().colouring->title();
        QCOMPARE(titles.join('|'),
                 "fibmap: Phase|truth: Phase|fibmap: Interval width|fibmap: Error");
        QCOMPARE(view(0).accessibleDescription(), "IMPUTED FROM SYNTHETIC DATA.");
        QCOMPARE(view(1).accessibleDescription(), "SYNTHETIC.");
        VERIFY_CONTAINS(textOf("trust"), "0.50 times a constant's");

        click("AP");
        QTest::mousePress(&view(3), Qt::LeftButton, {}, {100, 100});
        QTest::mouseMove(&view(3), {130, 100});
        QTest::mouseRelease(&view(3), Qt::LeftButton, {}, {130, 100});
        QCOMPARE_LT(view(0).legend().viewpoint.side.x(),
                    -0.1); // Dragging right shows the patient's right.
        click("AP");
        for (const int frame : {53, 62}) {
            goToFrame(frame);
            const Index node = nearestVertex(rotorStudy().maps[0].mesh, {8, -28, 8});
            const SurfaceMap truth = rotorStudy().maps[0];
            for (const int index : {0, 1})
                QCOMPARE_LT(degreesBetween(colourAt(truth.mesh.vertices[node], index),
                                           scaleColourOf(truth.phase(frame, node))),
                            12.0);
        }
    }

    void choosingADriverTurnsTheViewToIt() {
        open(rotorStudy());
        VERIFY_CONTAINS(textOf("driverSummary"), "2 likely drivers");
        click("AP");
        auto* drivers = find<QListWidget>("drivers");
        VERIFY_CONTAINS(drivers->item(0)->text(), "every 200 ms");
        QTest::mouseClick(drivers->viewport(), Qt::LeftButton, {},
                          drivers->visualItemRect(drivers->item(0)).center());
        QCOMPARE_GT(std::abs(view().legend().viewpoint.side.z()), 0.98);
        QVERIFY(becomesIdle());
        VERIFY_CONTAINS(find<QWidget>("driverTraces")->accessibleDescription(),
                        "order of activation");
        find<QLineEdit>("annotator")->setText("A");
        QTest::keyClick(find<QLineEdit>("annotator"), Qt::Key_Return);
        click("rejectedDriver");
        // Chosen anew, its verdict comes from the disk.
        for (const int row : {1, 0}) {
            emit drivers->itemActivated(drivers->item(row));
            QVERIFY(becomesIdle());
            QCOMPARE(find<QToolButton>("rejectedDriver")->isChecked(), row == 0);
        }
    }

    void recordNextTurnsTheViewAwayFromWhatWasRecorded() {
        Study study = rotorStudy();
        SurfaceMap& map = study.maps[1];
        for (Index node = 0; node < map.mesh.vertexCount(); ++node)
            if ((map.mesh.vertices[node] - Vec3(0, -30, 0)).norm() > 16)
                map.support.col(node).setZero();
        open(study);
        click("AP");
        QVERIFY(find<QToolButton>("whereNext")->isVisible());
        click("whereNext");
        QVERIFY(becomesIdle());
        QCOMPARE_GT((view().placeAtCrosshair().value() - Vec3(0, -30, 0)).norm(), 16);
    }

    void standardViewsLookFromWhereTheirNamesSay() {
        open(rotorStudy());
        for (const auto& [name, side] : std::map<std::string, Vec3>{{"AP", {0, -1, 0}},
                                                                    {"PA", {0, 1, 0}},
                                                                    {"SUP", {0, 0, 1}},
                                                                    {"LAO", {0.707, -0.707, 0}},
                                                                    {"RAO", {-0.5, -0.866, 0}}}) {
            click(name.c_str());
            VERIFY_NEAR((view().placeAtCrosshair().value() - 30 * side).norm(), 0, 1);
        }
        click("AP"); // The patient's left is on the right, and the head is up.
        const QPointF offset =
            view().lens().pixelOf({10, 0, 10}) - view().lens().pixelOf({0, 0, 0});
        QVERIFY(offset.x() > 0 && offset.y() < 0);
    }

    void aCutShowsTheFarWallAndAClickLandsThere() {
        Study study = rotorStudy();
        for (Index node = 0; node < study.maps[1].values.cols(); ++node)
            study.maps[1].support.col(node).fill(study.maps[1].mesh.vertices[node].y() < 0 ? 0.2F
                                                                                           : 1);
        open(study);
        click("AP");
        VERIFY_CONTAINS(view().accessibleDescription(), "% is grey");
        QCOMPARE_LT(colourAt({4, 0, 4}).saturationF(), 0.1F);
        QTest::keyClick(find<QSlider>("cut"), Qt::Key_PageUp);
        QTest::keyClick(find<QSlider>("cut"), Qt::Key_PageUp);
        QCOMPARE_GT(colourAt({4, 0, 4}).saturationF(), 0.3F);
        QCOMPARE_GT(view().placeAtCrosshair().value().y(), 29.0);
    }

    void phaseHasNoSeamWhereItWraps() {
        SurfaceMap map = mapOf(sheet(2, 2, 10), rotorPair, 0.03);
        map.phase = Eigen::RowVector4f(3.1F, -3.1F, 3.1F, -3.1F).replicate(3, 1);
        open({.maps = {map}});
        click("SUP");
        for (const double x : {1, 3, 5, 7, 9})
            QCOMPARE_LT(degreesBetween(colourAt({x, 5, 0}), scaleColourOf(pi)), 6.0);
    }

    void turningTheViewDoesNotRecolourTheWall() {
        open(rotorStudy());
        const QImage before = view().grabFramebuffer();
        const int recolourings = view().wall().recolourings();
        click("LAO");
        QVERIFY(view().grabFramebuffer() != before);
        QCOMPARE(view().wall().recolourings(), recolourings);
    }

    void theVoltageThresholdMovesTheColours() {
        open(rotorStudy());
        chooseLayer("Bipolar voltage");
        VERIFY_CONTAINS(view().accessibleDescription(),
                        "SYNTHETIC. Filled 5 mm around each electrode; 0% of that is under 0.5 mV");
        const Vec3 site = rotorStudy().recordings[0].channels[0].onWall.positions()[0];
        Viewpoint above;
        above.lookFrom(site, {});
        view().setViewpoint(above);
        QCOMPARE_GT(colourAt(site + 3 * above.up).blue(), colourAt(site + 3 * above.up).red());
        find<QDoubleSpinBox>("lowVoltage")->setValue(1.5);
        VERIFY_CONTAINS(view().accessibleDescription(), "100% of that is under 1.5 mV");
        QCOMPARE_LT(colourAt(site + 3 * above.up).blue(), colourAt(site + 3 * above.up).red());
    }

    void aClickOnTheWallShowsThatPlacesTrace() {
        open(rotorStudy());
        click("SUP");
        const Mesh mesh = rotorStudy().maps[1].mesh;
        Index node = 16; // An electrode's, in sight.
        while (mesh.vertices.at(node).z() < 12)
            node += 16;
        QTest::mouseClick(window->windowHandle(), Qt::LeftButton, {}, pixelOf(mesh.vertices[node]));
        QVERIFY(becomesIdle());
        const TracePage page = find<TraceView>()->shownPage();
        QCOMPARE(page.probe.value().node, node);
        QVERIFY(page.firstChannel > 0 && page.firstChannel <= node / 16 &&
                node / 16 < page.firstChannel + page.rowCount());
        QTest::mouseClick(&view(), Qt::LeftButton, {}, {3, 60});
        QVERIFY(becomesIdle());
        QVERIFY(!find<TraceView>()->shownPage().probe);
    }

    void callipersMeasureTimeAtAnySweepSpeed() {
        open(rotorStudy());
        auto* traces = find<TraceView>();
        choose(find<QComboBox>("sweep"), "100 mm/s");
        click("callipers");
        QTest::mousePress(traces->viewport(), Qt::LeftButton, {}, {200, 20});
        QTest::mouseMove(traces->viewport(), {200 + 189, 20}); // 50 mm at 96 dots an inch.
        QTest::mouseRelease(traces->viewport(), Qt::LeftButton, {}, {389, 20});
        QCOMPARE(traces->callipersInWords(), "500 ms, 2.00 Hz");
        QCOMPARE(find<QSlider>("scrubber")->value(), 0);
        const QImage automatic = traces->grab().toImage();
        choose(find<QComboBox>("gain"), "5 mV a row");
        QVERIFY(traces->grab().toImage() != automatic);
    }

    void anUntickedChannelIsLeftOutOfTheNextRun() {
        Study study = rotorStudy();
        for (Channel& channel : study.recordings[0].channels)
            channel.type = SignalType::Potential;
        open(study);
        auto* traces = find<TraceView>();
        QVERIFY(!find<QPushButton>("runAgain")->isVisible());
        QTest::mouseClick(traces->viewport(), Qt::LeftButton, {},
                          {12, traces->shownPage().rowArea(1).center().y()});
        click("runAgain");
        QVERIFY(becomesIdle());
        QCOMPARE(textOf("failure"), "");
        const SurfaceMap map = readStudy(studyPath()).maps.back();
        QCOMPARE(map.provenance.at("excluded_channels"), "E16");
        QCOMPARE(map.provenance.at("method"), "kriging");
        QVERIFY(map.lower(50, 32) == map.upper(50, 32) && map.lower(50, 16) < map.upper(50, 16));
        VERIFY_CONTAINS(textOf("trust"), "Made without E16");
        QVERIFY(!find<QPushButton>("runAgain")->isVisible());
    }

    void aVerdictIsOnDiskAtOnceAndNotForALaterRun() {
        open(rotorStudy());
        QVERIFY(!find<QToolButton>("accepted")->isEnabled());
        press(Qt::Key_F2);
        type("A");
        press(Qt::Key_Return);
        click("unsure");
        QTest::keyClicks(find<QLineEdit>("comment"), "<b>roof, 1.5");
        const Verdict verdict = readReview(studyPath(), "fibmap").verdicts.at(0);
        QCOMPARE(verdict.inWords(verdict.mapFingerprint), "A: unsure. <b>roof, 1.5");

        SurfaceMap again = rotorStudy().maps[1];
        again.values(0) += 1;
        storeMap(studyPath(), again);
        openFile(studyPath());
        QVERIFY(!find<QToolButton>("unsure")->isChecked());
        VERIFY_CONTAINS(textOf("verdicts"), "on an earlier run");
    }

    void aStudyOfSignalsAloneShowsThem() {
        Recording recording = rotorStudy().recordings[0];
        recording.chamber.clear();
        open({.recordings = {recording}});
        QCOMPARE(textOf("failure"), "");
        VERIFY_CONTAINS(textOf("trust"), "without the chamber's mesh");
        QCOMPARE_GT(find<TraceView>()->height(), window->height() / 2);
        QCOMPARE(find<TraceView>()->shownPage().recording->sampleCount, 200);
        QVERIFY(!find<QPushButton>("runFibMap")->isEnabled());
    }

    void theConclusionComesFirstAndItsStatisticsFoldAway() {
        Study study = rotorStudy();
        study.maps[1].conclusion = "Reliable on 72% of the wall.";
        open(study);
        QCOMPARE(textOf("conclusion"), "Reliable on 72% of the wall.");
        QVERIFY(!find<QLabel>("trust")->isVisible());
        QTRY_VERIFY(find<QWidget>("showStatistics")->height() > 0); // Once it is laid out.
        click("showStatistics");
        QVERIFY(find<QLabel>("trust")->isVisible());
    }

    void anyMethodCanBeRunAndItsMapRenamedAndRemoved() {
        Study study = rotorStudy();
        for (Channel& channel : study.recordings[0].channels)
            channel.type = SignalType::Potential;
        open(study);
        choose(find<QComboBox>("method"), "Phase kriging");
        click("runFibMap");
        QVERIFY(becomesIdle());
        QCOMPARE(view().legend().colouring->title(), "phase-kriging: Phase");

        const auto chooseFromMenu = [&](const QString& map, const char* action) {
            auto* tree = find<StudyTree>();
            const QPoint place =
                tree->visualItemRect(tree->findItems(map, Qt::MatchRecursive).at(0)).center();
            QContextMenuEvent event(QContextMenuEvent::Mouse, place, tree->mapToGlobal(place));
            QApplication::sendEvent(tree->viewport(), &event);
            auto* menu = tree->findChildren<QMenu*>().back();
            QTest::mouseClick(menu, Qt::LeftButton, {},
                              menu->actionGeometry(menu->findChild<QAction*>(action)).center());
        };
        chooseFromMenu("phase-kriging", "renamePart");
        find<QInputDialog>()->setTextValue("-usual");
        find<QInputDialog>()->accept();
        QVERIFY(becomesIdle());
        QCOMPARE(view().legend().colouring->title(), "-usual: Phase");
        chooseFromMenu("-usual", "removePart");
        find<QMessageBox>()->button(QMessageBox::Yes)->click();
        QVERIFY(becomesIdle());
        QCOMPARE(textOf("failure"), "");
        QCOMPARE(readStudy(studyPath()).maps.size(), 2U);
    }

    void anAddedRecordingsVoltageIsTheOneThatIsExported() {
        open(rotorStudy());
        writePlainCase(
            *scratch, sphere(3),
            [](const Vec3& at, double timeS) { return 3 * rotorPair(at, timeS); }, 2, 16);
        window->session().addFiles(
            {scratch->qPath("signals.csv"), scratch->qPath("electrodes.csv")},
            {"--signal-type=bipolar", "--unit=mV"});
        QVERIFY(becomesIdle());
        QCOMPARE(textOf("failure"), "");
        const std::string added = readStudy(studyPath()).recordings.at(1).name;
        window->session().showRecording(added.c_str());
        QVERIFY(becomesIdle());
        chooseLayer("Bipolar voltage");
        find<QAction>("exportTable")->trigger();
        saveAs("voltage");
        QVERIFY(readBytes(scratch->path("voltage.csv"))
                    .ends_with(fmt::format(",measured,{}\n", added)));
    }

    void eachOfSeveralRecordingsCanBeShown() {
        Study study = rotorStudy();
        study.recordings.push_back(study.recordings[0]);
        study.recordings[1].name = "Later";
        open(study);
        auto* tree = find<StudyTree>();
        for (const auto& [item, recording] :
             {std::pair{"Later", "Later"}, {"fibmap", "Catheter"}}) {
            const QRect row = tree->visualItemRect(tree->findItems(item, Qt::MatchRecursive).at(0));
            QTest::mouseClick(tree->viewport(), Qt::LeftButton, {}, row.center());
            QVERIFY(becomesIdle());
            QCOMPARE(find<TraceView>()->shownPage().recording->header.name, recording);
            QCOMPARE(view().legend().colouring->field() != nullptr, QString(item) == "fibmap");
        }
    }

    void aClickOnTheRecurrencePlotSetsTheClock() {
        Study study = rotorStudy();
        study.maps[1].embedding = Signal::Ones(2);
        study.maps[1].hiddenStates = study.maps[1].values.leftCols(8);
        open(study);
        find<QTabWidget>("timeTabs")->setCurrentIndex(2);
        QVERIFY(becomesIdle());
        auto* dynamics = find<DynamicsView>();
        QTest::mouseClick(dynamics, Qt::LeftButton, {},
                          dynamics->recurrenceFrame().pixelOf(1.5, 1).toPoint());
        VERIFY_NEAR(find<QSlider>("scrubber")->value(), 150, 1);
    }

    void aPatientInThePlotLeadsToItsStudy() {
        for (const int patient : {0, 1, 2}) {
            Study study = rotorStudy();
            study.maps[1].embedding =
                Eigen::Vector2f(static_cast<float>(patient), static_cast<float>(patient % 2));
            study.maps[1].hiddenStates = study.maps[1].values.leftCols(2);
            writeStudy(scratch->path(fmt::format("{}.h5", patient)), study);
        }
        find<MappingWorkspace>()->comparePatients(scratch->qPath());
        QVERIFY(becomesIdle());
        auto* plot = find<ScatterPlot>("byEmbedding");
        QTest::mouseClick(plot, Qt::LeftButton, {}, plot->pixelOf(1).toPoint());
        auto* table = find<QTreeWidget>("patients");
        QCOMPARE(table->currentItem()->text(7), "5.00");
        QTest::keyClick(table, Qt::Key_Return);
        QVERIFY(becomesIdle());
        QCOMPARE(studyPath().filename().string(), "1.h5");
    }
};

ATRIALAB_SUITE(ReviewingTest);

} // namespace atrialab

#include "reviewing_test.moc"
