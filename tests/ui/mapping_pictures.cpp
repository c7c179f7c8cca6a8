// The manual's pictures of Mapping and Synthesis. packaging/pictures.sh runs this; CTest does not.

#include "cli/program.h"
#include "ui/common/traces/trace_view.h"
#include "ui/window_driver.h"

namespace atrialab {

class MappingPictures : public WindowDriver {
    Q_OBJECT

    Scratch patients_;

    void openPatient() const {
        std::filesystem::copy_file(patients_.path("virtual-patient.h5"),
                                   scratch->path("virtual-patient.h5"));
        openFile(scratch->path("virtual-patient.h5"));
        goToFrame(150);
    }

    void keepOnceIdle(const char* name) const {
        QVERIFY(becomesIdle());
        keepPicture(name);
    }

private slots:
    void initTestCase() {
        VERIFY_RUNS(patients_,
                    "simulate --rhythm af-anchored --seconds 6 --seed 1 -o virtual-patient.h5");
        VERIFY_RUNS(patients_, "impute virtual-patient.h5 --fine-tune-steps 0");
        VERIFY_RUNS(patients_, "phase virtual-patient.h5");
    }
    void init() { showWindow(); }
    void cleanup() { window.reset(); }

    void reviewing() {
        openPatient();
        keepOnceIdle("virtual-patient.png");
        auto* drivers = find<QListWidget>("drivers");
        QTest::mouseClick(drivers->viewport(), Qt::LeftButton, {},
                          drivers->visualItemRect(drivers->item(0)).center());
        QVERIFY(becomesIdle());
        find<TransportBar>()->setPlaying(false);
        keepOnceIdle("drivers.png");
    }

    void tracing() {
        openPatient();
        QTest::mouseClick(&view(), Qt::LeftButton, {}, view().rect().center());
        QVERIFY(becomesIdle());
        QWidget* traces = find<TraceView>()->viewport();
        QTest::mousePress(traces, Qt::LeftButton, Qt::ShiftModifier, {300, 60});
        QTest::mouseMove(traces, {330, 60});
        QTest::mouseRelease(traces, Qt::LeftButton, Qt::ShiftModifier, {330, 60});
        keepOnceIdle("place-trace.png");
    }

    void comparing() {
        openPatient();
        click("views-2");
        find<QTabWidget>("timeTabs")->setCurrentIndex(2);
        keepOnceIdle("hidden-state.png");
        find<QTabWidget>("timeTabs")->setCurrentIndex(0);
        click("views-4");
        keepOnceIdle("four-views.png");
        int index = 0;
        for (const char* layer : {"Activation time", "Conduction velocity", "Dominant frequency",
                                  "Singularity density"}) {
            if (auto* maps = panel(index).findChild<QComboBox*>("map"); index > 0)
                choose(maps, "fibmap");
            chooseLayer(layer, index++);
        }
        keepOnceIdle("layers.png");
    }

    void annotating() {
        openPatient();
        beginAs("A");
        press(Qt::Key_0);
        press(Qt::Key_N);
        for (int key = 0; key < 3; ++key) {
            press(Qt::Key_Period, {}, 30);
            press(Qt::Key_Up, {}, 2);
            press(Qt::Key_K);
        }
        keepOnceIdle("annotating.png");
    }

    void comparingPatients() {
        VERIFY_RUNS(*scratch, "simulate --rhythm sinus,flutter,af-rotors,af-fibrosis --count 12 "
                              "--seed 500 --seconds 3 --edge 1.4 -o cohort");
        for (const auto& study : std::filesystem::directory_iterator(scratch->path("cohort")))
            if (study.path().extension() == ".h5")
                VERIFY_RUNS(*scratch, "impute --nodes 250 --fine-tune-steps 0",
                            {study.path().c_str()});
        drop({scratch->qPath("cohort")});
        keepOnceIdle("patients.png");
    }

    void simulating() {
        find<QAction>("showSynthesis")->trigger();
        find<QDoubleSpinBox>("--seconds")->setValue(4);
        click("simulate");
        keepOnceIdle("synthesis.png");
    }
};

ATRIALAB_SUITE(MappingPictures);

} // namespace atrialab

#include "mapping_pictures.moc"
