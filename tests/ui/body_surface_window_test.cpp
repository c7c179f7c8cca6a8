#include "support/samples.h"
#include "support/suite.h"
#include "ui/body_surface/body_surface_workspace.h"
#include "ui/shell/main_window.h"
#include "ui/traces/trace_view.h"
#include "ui/traces/transport_bar.h"
#include "ui/viewer/atrium_view.h"

#include <QtWidgets>

namespace atrialab {

class BodySurfaceWindowTest : public QObject {
    Q_OBJECT

    Scratch scratch_;
    std::unique_ptr<MainWindow> window_;
    BodySurfaceWorkspace* workspace_ = nullptr;

    template <typename Widget = QWidget>
    Widget* find(const QString& name = {}) const {
        return workspace_->findChild<Widget*>(name);
    }
    QString textOf(const char* label) const { return find<QLabel>(label)->text(); }

    bool becomesIdle() const {
        return QTest::qWaitFor(
            [&] { return !workspace_->isBusy() && !Background::anyBusy(*workspace_); }, 600'000);
    }

    void openPaused(const QString& path) const {
        workspace_->open(path);
        QVERIFY(becomesIdle());
        find<TransportBar>()->setPlaying(false);
    }

    /// For the manual's pictures.
    void photograph(const QString& name) const {
        if (const QString folder = qEnvironmentVariable("ATRIALAB_SCREENSHOTS");
            !folder.isEmpty() && becomesIdle())
            window_->grab().save(folder + '/' + name + ".png");
    }

private slots:
    void initTestCase() {
        window_ = std::make_unique<MainWindow>(scratch_.qPath("studies"));
        window_->show();
        QVERIFY(QTest::qWaitForWindowExposed(window_.get()));
        window_->findChild<QAction*>("showBody surface")->trigger();
        workspace_ = window_->findChild<BodySurfaceWorkspace*>();
        VERIFY_CONTAINS(textOf("rhythmCaveat"), "only seen simulations");
        photograph("empty");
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
        photograph("body-surface");
    }

    void aTableOfTheVestsLeadsIsShownAsImputed() {
        openPaused(QDir(scratch_.qPath("studies")).entryInfoList({"*.csv"}).at(0).filePath());
        VERIFY_CONTAINS(find("torso")->accessibleDescription(), "IMPUTED FROM SYNTHETIC DATA");
        QVERIFY(!find("atrium")->isVisible());
        photograph("table");
    }

    void aFailureKeepsWhatIsShown() {
        const QString shown = textOf("leadSource");
        const QSignalSpy failures(workspace_, &BodySurfaceWorkspace::failed);
        openPaused(scratch_.qPath("missing.csv"));
        QCOMPARE(failures.size(), 1);
        QCOMPARE(textOf("leadSource"), shown);
    }

    void aSingleBeatIsRefusedButDisplayed() {
        REQUIRE_REAL_DATA();
        openPaused(realData + "/bspm/noisy_bspm.mat");
        QCOMPARE(textOf("rhythmAnswer"), "Not classified");
        VERIFY_CONTAINS(textOf("rhythmDetails"), "too short");
        QTRY_COMPARE(find<TraceView>()->shownPage().recording->header.channels.size(), 124);
        QVERIFY(!find("torso")->isVisible());
        photograph("beat");
    }

    void theModelsCrossValidationIsPlotted() {
        find<QTabWidget>()->setCurrentIndex(1);
        QVERIFY(becomesIdle());
        QVERIFY(find<QTreeWidget>("trials")->currentItem() != nullptr);
        VERIFY_CONTAINS(textOf("trialRemark"), "individuals;");
        photograph("evaluation");
    }

    void cleanupTestCase() { window_.reset(); }
};

ATRIALAB_SUITE(BodySurfaceWindowTest);

} // namespace atrialab

#include "body_surface_window_test.moc"
