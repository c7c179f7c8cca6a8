#include "cli/program.h"
#include "io/study/review_store.h"
#include "support/written_files.h"
#include "ui/common/style/origin_badges.h"
#include "ui/window_driver.h"

namespace atrialab {

class ExportingTest : public WindowDriver {
    Q_OBJECT

    static int pixelsOf(const QImage& image, const QColor& colour) {
        int count = 0;
        for (int y = 0; y < image.height(); ++y)
            for (int x = 0; x < image.width(); ++x)
                count += image.pixel(x, y) == colour.rgb() ? 1 : 0;
        return count;
    }

private slots:
    void init() {
        showWindow();
        open(rotorStudy());
    }
    void cleanup() { window.reset(); }

    void aPictureHasTheAskedSizeTheWindowsViewAndEachViewsOrigin() {
        click("views-2");
        click("SUP");
        goToFrame(7);
        QVERIFY(becomesIdle());
        find<QAction>("exportPicture")->trigger();
        find<QDoubleSpinBox>("width")->setValue(1301);
        find<QDoubleSpinBox>("height")->setValue(700);
        find<QDoubleSpinBox>("width")
            ->window()
            ->findChild<QDialogButtonBox*>()
            ->button(QDialogButtonBox::Ok)
            ->click();
        saveAs("views.png");
        const QImage picture(scratch->qPath("views.png"));
        QCOMPARE(picture.size(), QSize(1301, 700));
        const QImage left = picture.copy(0, 0, 650, 60);
        const QImage right = picture.copy(651, 0, 650, 60);
        QVERIFY(pixelsOf(left, colourOf(Origin::Imputed)) > 500 &&
                pixelsOf(right, colourOf(Origin::Synthetic)) > 500);
        QCOMPARE(pixelsOf(right, colourOf(Origin::Imputed)), 0);

        VERIFY_RUNS(*scratch, "picture case.h5 --map fibmap --map truth --view sup --time 0.07 "
                              "--width 1301 --height 700 -o same.png");
        QVERIFY(QImage(scratch->qPath("same.png")) == picture);
    }

    void anAnimationLoopsAtTheAskedSpeed() {
        VERIFY_RUNS(
            *scratch,
            "picture case.h5 --seconds 0.05 --speed 0.1 --width 320 --height 240 -o wave.gif");
        QImageReader reader(scratch->qPath("wave.gif"));
        QCOMPARE(reader.imageCount(), 5);
        QCOMPARE(reader.loopCount(), -1);
        const QImage first = reader.read();
        QCOMPARE(reader.nextImageDelay(), 100);
        QCOMPARE(first.size(), QSize(320, 240));
        QVERIFY(reader.read().copy(60, 60, 160, 120) != first.copy(60, 60, 160, 120));
    }

    void aReportHoldsSelfCheckVerdictTracksAndProvenanceAndItsOriginOnEveryPage() {
        const Annotation mark{
            "A", "1", 1, {{0, onTop(1, 0)}, {1.99, onTop(1, 0)}}, Standing::Drawn, "=1+1 <i>"};
        const std::string comment = "<b>Roof</b> " + std::string(9000, 'x') + " ends here";
        recordEdit(
            studyPath(), "fibmap",
            {{{mark}, {{"B", Decision::Rejected, comment, fingerprintOf(rotorStudy().maps[1])}}}});
        find<QAction>("exportReport")->trigger();
        saveAs("case.pdf");
        const QString text = textOfPdf(scratch->path("case.pdf"));
        for (const char* part :
             {"0.50 times a constant's", "B: rejected.", "<b>Roof</b>", "ends here", "=1+1 <i>",
              "Rotor tracks: 2", "Conduction velocity", "recall 0.50", "kriging"})
            VERIFY_CONTAINS(text.simplified(), part);
        for (const QString& page : text.split('\f', Qt::SkipEmptyParts))
            VERIFY_CONTAINS(page.simplified(), "IMPUTED FROM SYNTHETIC DATA. Research software");
    }

    void theLayerOnShowGoesIntoATable() {
        chooseLayer("Dominant frequency");
        find<QAction>("exportTable")->trigger();
        saveAs("rate");
        const QStringList cells =
            QString(readBytes(scratch->path("rate.csv")).c_str()).split('\n')[1].split(',');
        VERIFY_NEAR(cells[4].toDouble(), 5, 0.02);
    }

    void aLayerThatCannotBeDrawnIsRefusedWithItsCause() {
        const ProgramRun run =
            runCli(*scratch, "picture case.h5 --map truth --layer uncertainty -o none.png");
        QCOMPARE(run.status, 1);
        VERIFY_CONTAINS(run.messages, "error: the layer 'uncertainty' needs an imputed map");
        QVERIFY(!exists(scratch->path("none.png")));
    }
};

ATRIALAB_SUITE(ExportingTest);

} // namespace atrialab

#include "exporting_test.moc"
