#include "io/study/study_file.h"
#include "support/samples.h"
#include "support/suite.h"
#include "ui/common/viewer/atrium_view.h"
#include "ui/shell/main_window.h"
#include "ui/workspaces/synthesis/synthesis_workspace.h"

#include <QtWidgets>

namespace atrialab {

class SynthesisWindowTest : public QObject {
    Q_OBJECT

private slots:
    void theChosenPatientPlaysAndOpensInMapping() {
        const Scratch scratch;
        MainWindow window(scratch.qPath("studies"));
        window.show();
        QVERIFY(QTest::qWaitForWindowExposed(&window));
        window.findChild<QAction*>("showSynthesis")->trigger();
        auto* synthesis = window.findChild<SynthesisWorkspace*>();
        const auto click = [&](const char* name) {
            QTest::mouseClick(synthesis->findChild<QAbstractButton*>(name), Qt::LeftButton, {},
                              {8, 8});
        };
        const auto becomesIdle = [&] {
            return QTest::qWaitFor(
                [&] { return !synthesis->isBusy() && !window.session().isBusy(); }, 600'000);
        };
        QVERIFY(!synthesis->findChild<QWidget*>("openInMapping")->isEnabled());
        QTest::keyClicks(synthesis->findChild<QWidget*>("--rotors"), "Me");
        QTest::keyClicks(synthesis->findChild<QWidget*>("--rhythm"), "Fl");
        QTest::keyClicks(synthesis->findChild<QWidget*>("--catheter"), "St");
        synthesis->findChild<QDoubleSpinBox*>("--seconds")->setValue(2);
        synthesis->findChild<QDoubleSpinBox*>("--coverage")->setValue(10);
        click("--mains");
        click("simulate");
        QVERIFY(becomesIdle());
        QTRY_COMPARE(synthesis->findChild<AtriumView*>()->accessibleDescription(), "SYNTHETIC.");
        const QSlider* clock = synthesis->findChild<QSlider*>();
        QTRY_VERIFY(clock->value() > 0);

        click("openInMapping");
        QVERIFY(becomesIdle());
        QVERIFY(!synthesis->isVisible());
        const Provenance made =
            readStudy(window.session().path().toStdString()).recordings.at(0).provenance;
        QCOMPARE(made.at("rhythm"), "flutter");
        QCOMPARE(made.at("catheter"), "star");
        QCOMPARE(made.at("coverage"), "0.1");
        QCOMPARE(made.at("interference"), "far-field noise");
    }
};

ATRIALAB_SUITE(SynthesisWindowTest);

} // namespace atrialab

#include "synthesis_window_test.moc"
