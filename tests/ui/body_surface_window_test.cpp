#include "support/samples.h"
#include "ui/common/traces/trace_view.h"
#include "ui/common/viewer/atrium_view.h"
#include "ui/window_driver.h"
#include "ui/workspaces/body_surface/body_surface_workspace.h"

#include <QComboBox>
#include <QSignalSpy>

namespace atrialab {

class BodySurfaceWindowTest : public WindowDriver {
    Q_OBJECT

    BodySurfaceWorkspace* workspace_ = nullptr;

    template <typename Widget = QWidget>
    Widget* find(const QString& name = {}) const {
        return workspace_->findChild<Widget*>(name);
    }
    QString textOf(const char* label) const { return find<QLabel>(label)->text(); }

    void openPaused(const QString& path) const {
        workspace_->open(path);
        QVERIFY(becomesIdle());
        find<TransportBar>()->setPlaying(false);
    }

private slots:
    void initTestCase() {
        showWindow();
        window->findChild<QAction*>("showBody surface")->trigger();
        workspace_ = window->findChild<BodySurfaceWorkspace*>();
        VERIFY_CONTAINS(textOf("rhythmCaveat"), "only seen simulations");
        keepPicture("body-surface-empty.png");
    }

    void aVirtualPatientsTorsoAndAtriumShareAClock() {
        QTest::mouseClick(find("simulateFirstLeads"), Qt::LeftButton);
        QVERIFY(becomesIdle());
        QVERIFY(textOf("rhythmAnswer").startsWith("AF"));
        VERIFY_CONTAINS(textOf("leadSource"), "64 SYNTHETIC leads");
        QTRY_VERIFY(find<QSlider>()->value() > 0);
        find<TransportBar>()->setPlaying(false);
        for (const char* name : {"torso", "atrium"}) {
            auto* view = find<AtriumView>(name);
            QCOMPARE(view->accessibleDescription(), "SYNTHETIC.");
            find<TransportBar>()->seek(5);
            const QImage before = view->grabFramebuffer();
            find<TransportBar>()->seek(5.05);
            QVERIFY(view->grabFramebuffer() != before);
        }
        QVERIFY(becomesIdle());
        for (const char* chart : {"spectrum", "scattering", "probabilities"})
            QCOMPARE(find(chart)->accessibleDescription(), "");
        keepPicture("body-surface.png");
    }

    void theTorsoShowsTheAtriumsMeasuresAsImputed() {
        auto* choice = find<QComboBox>("onTorso");
        QCOMPARE(choice->count(), 4);
        QTest::keyClick(choice, Qt::Key_Down);
        QTest::keyClick(choice, Qt::Key_Down);
        QCOMPARE(choice->currentText(), "Dominant frequency");
        VERIFY_CONTAINS(find("torso")->accessibleDescription(), "IMPUTED FROM SYNTHETIC DATA");
    }

    void aVirtualPatientHasRegionalElectrograms() {
        QVERIFY(!find("regionalElectrograms")->isVisible());
        QTest::mouseClick(find("showRegional"), Qt::LeftButton, {}, {8, 8});
        QVERIFY(find("regionalElectrograms")->isVisible() && !find<TraceView>()->isVisible());
        keepPicture("body-surface-regions.png");
    }

    void aTableOfTheVestsLeadsIsShownAsImputed() {
        openPaused(QDir(scratch->qPath("studies")).entryInfoList({"*.csv"}).at(0).filePath());
        VERIFY_CONTAINS(find("torso")->accessibleDescription(), "IMPUTED FROM SYNTHETIC DATA");
        QVERIFY(!find("atrium")->isVisible());
        keepPicture("body-surface-table.png");
    }

    void aFailureKeepsWhatIsShown() {
        const QString shown = textOf("leadSource");
        const QSignalSpy failures(workspace_, &BodySurfaceWorkspace::failed);
        openPaused(scratch->qPath("missing.csv"));
        QCOMPARE(failures.size(), 1);
        QCOMPARE(textOf("leadSource"), shown);
    }

    void aSingleBeatIsRefusedButDisplayed() {
        REQUIRE_REAL_DATA();
        openPaused(realData + "/bspm/noisy_bspm.mat");
        QCOMPARE(textOf("rhythmAnswer"), "Not classified");
        VERIFY_CONTAINS(textOf("rhythmDetails"), "too short");
        QVERIFY(!textOf("leadNotes").contains("--"));
        QTRY_COMPARE(find<TraceView>()->shownPage().recording->header.channels.size(), 124);
        QVERIFY(!find("torso")->isVisible());
        keepPicture("body-surface-beat.png");
    }

    void theModelsCrossValidationIsPlotted() {
        find<QTabWidget>()->setCurrentIndex(1);
        QVERIFY(becomesIdle());
        QVERIFY(find<QTreeWidget>("trials")->currentItem() != nullptr);
        VERIFY_CONTAINS(textOf("trialRemark"), "individuals;");
        keepPicture("body-surface-evaluation.png");
    }

    void cleanupTestCase() { window.reset(); }
};

ATRIALAB_SUITE(BodySurfaceWindowTest);

} // namespace atrialab

#include "body_surface_window_test.moc"
