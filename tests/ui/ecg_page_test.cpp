#include "core/ecg_samples.h"
#include "ecg/ecg_folder.h"
#include "support/samples.h"
#include "ui/window_driver.h"
#include "ui/workspaces/synthesis/ecg/ecg_page.h"
#include "ui/workspaces/synthesis/ecg/ecg_paper.h"
#include "ui/workspaces/synthesis/ecg/ecg_sheet.h"
#include "ui/workspaces/synthesis/synthesis_workspace.h"

#include <QSignalSpy>

namespace atrialab {

class EcgPageTest : public WindowDriver {
    Q_OBJECT

private slots:
    void ecgsAreMadeBrowsedComparedAndExported() {
        showWindow();
        find<QAction>("showSynthesis")->trigger();
        auto* page = find<EcgPage>();
        find<QTabWidget>("synthesisPages")->setCurrentWidget(page);
        QVERIFY(!find<QWidget>("exportEcgs")->isEnabled());
        choose(find<QComboBox>("ecgClass"), "Conduction disturbance");
        choose(find<QComboBox>("ecgRhythm"), "Regular");
        find<QSpinBox>("ecgRate")->setValue(66);
        find<QSpinBox>("ecgCount")->setValue(7);
        find<QSpinBox>("ecgSeed")->setValue(5);
        click("generateFirstEcgs");
        QVERIFY(becomesIdle());
        QCOMPARE(find<QTreeWidget>("ecgList")->topLevelItemCount(), 7);
        press(Qt::Key_Down);
        VERIFY_CONTAINS(
            find<EcgSheet>()->accessibleDescription(),
            QRegularExpression("^SYNTHETIC.*Conduction disturbance.* regular, 66 a minute.*"
                               "seed 5, no. 2.*quality score [01]\\.\\d"));

        keepPicture("ecg.png");

        QSignalSpy failures(page, &EcgPage::failed);
        page->compareWith(scratch->qPath("absent"));
        QVERIFY(becomesIdle());
        VERIFY_CONTAINS(failures.value(0).value(0).toString(), "no such file or folder");
        writeEcgs(scratch->path("real"), formulaEcgs({EcgClass::Cd}, 14, 1));
        scratch->write("real/broken.hea", "broken 12 100 1000\n");
        page->compareWith(scratch->qPath("real"));
        QVERIFY(becomesIdle());
        QCOMPARE(textOf("precision"), "0.00");
        QTRY_VERIFY(find<QLabel>("precision")->isVisible());
        VERIFY_CONTAINS(textOf("comparisonNotes"), "Skipped broken");
        keepPicture("ecg-comparison.png");

        for (const auto& [format, name] : {std::pair(EcgExport::Wfdb, "wfdb"),
                                           {EcgExport::Csv, "csv"},
                                           {EcgExport::Png, "png"},
                                           {EcgExport::Pdf, "all.pdf"}}) {
            page->exportTo(format, scratch->qPath(name));
            QVERIFY(becomesIdle());
        }
        QCOMPARE(failures.size(), 1);
        const Ecg fromWfdb = readEcgs(scratch->path("wfdb")).ecgs.at(6);
        const Ecg fromCsv = readEcgs(scratch->path("csv")).ecgs.at(6);
        QVERIFY(fromWfdb.origin == Origin::Synthetic && fromCsv.origin == Origin::Synthetic);
        QCOMPARE_LE(largestDifference(fromWfdb.millivolts, fromCsv.millivolts), 1e-6F);
        QCOMPARE(QImage(scratch->qPath("png/synthetic_CD_s5_0007.png")).text("Description"),
                 "origin: synthetic");
        QCOMPARE(
            QByteArray::fromStdString(readBytes(scratch->path("all.pdf"))).count("/Type /Page\n"),
            8);

        click("generateEcgs");
        QVERIFY(becomesIdle());
        QVERIFY(!find<QLabel>("precision")->isVisible());
    }

    void aLabsOwnEcgOpensOnPaperWithItsIntervals() {
        writeEcgs(scratch->path("own"), {{FormulaHeart{.noiseMv = 0.01}.leads(), "ward"}});
        find<EcgPage>()->open(scratch->qPath("own"));
        QVERIFY(becomesIdle());
        VERIFY_CONTAINS(
            find<EcgSheet>()->accessibleDescription(),
            QRegularExpression(
                R"(^MEASURED · ward · 74 a minute, PR 1\d\d, QRS \d+, QT \d+ ms · quality score [01]\.)"));
        QVERIFY(!find<QWidget>("compareEcgs")->isEnabled());
        keepPicture("ecg-own.png");
    }

    void aMillivoltIsDrawnTenMillimetresHigh() {
        Frames millivolts = Frames::Zero(ecgSampleCount, ecgLeadCount);
        millivolts.col(static_cast<Index>(Lead::II)).segment(400, 100).setOnes();
        QImage image(2700, 1600, QImage::Format_RGB32);
        QPainter painter(&image);
        painter.scale(10, 10);
        paintEcgPaper(painter, millivolts);
        const PaperPoint start = 10 * paperStrips().back().start;
        const auto isInked = [&](double rightMm, double upMm) {
            return image.pixelColor(qRound(start.x() + 10 * rightMm), qRound(start.y() - 10 * upMm))
                       .value() < 80;
        };
        QVERIFY(isInked(99, 0) && isInked(101, 10) && isInked(124, 10) && isInked(126, 0));
        QVERIFY(!isInked(99, 10) && !isInked(101, 0) && !isInked(126, 10));
    }
};

ATRIALAB_SUITE(EcgPageTest);

} // namespace atrialab

#include "ecg_page_test.moc"
