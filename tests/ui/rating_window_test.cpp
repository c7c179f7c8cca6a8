#include "cli/program.h"
#include "cli/rating_samples.h"
#include "rating/example.h"
#include "rating/order.h"
#include "ui/window_driver.h"
#include "ui/workspaces/rating/sheet_view.h"

#include <QTabWidget>

namespace atrialab {

class RatingWindowTest : public WindowDriver {
    Q_OBJECT

    rating::Sealed writeEcgPack() const {
        rating::Sealed sealed = sealedEcgs(*scratch, {.count = 4, .seed = 1});
        writeSealed(sealed, scratch->path("pack.h5"), scratch->path("key.json"));
        return sealed;
    }

    void dropFile(const QString& name) const {
        drop({scratch->qPath(name)});
        QVERIFY(becomesIdle());
    }

    rating::Answers savedAnswers(const rating::Pack& pack) const {
        return readAnswers(scratch->path(rating::answersFileName(pack.id, "made-up")), pack.id,
                           pack.questionnaire, pack.items.size());
    }

private slots:
    void init() { showWindow(); }
    void cleanup() { window.reset(); }

    void theExampleReachesAResultInOneClick() {
        press(Qt::Key_5, Qt::ControlModifier);
        click("ratingExample");
        QVERIFY(becomesIdle());
        QVERIFY(find<QLabel>("ratingHeadline")->isVisible());
        VERIFY_CONTAINS(textOf("ratingHeadline"), "by the majority of 3 raters");
        VERIFY_CONTAINS(textOf("ratingCautions"), "MADE-UP");
        VERIFY_CONTAINS(textOf("ratingCautions"), "themselves synthetic");
        keepPicture("rating-results.png");
        const auto* fooling = find<QTabWidget>("foolingTracings");
        VERIFY_CONTAINS(fooling->tabText(0), "of 3 raters");
        QCOMPARE_LE(fooling->count(), 3);
        choose(find<QComboBox>("notSureRule"), "“Not sure” is left out");
        VERIFY_CONTAINS(textOf("ratingMethod"), "\"Not sure\" is left out");
    }

    void theButtonsSaveWhatTheCommandsDo() {
        writeAnswers(scratch->path("mailed.json"), madeUpAnswers(writeEcgPack().key, "A", 1));
        dropFile("key.json");
        dropFile("mailed.json");
        for (const auto& [button, name] :
             {std::pair("saveWebPage", "page.html"), std::pair("saveRatingTables", "tables.csv"),
              std::pair("saveRatingPlots", "plots.png"),
              std::pair("saveRatingReport", "report.pdf")}) {
            click(button);
            saveAs(name);
        }
        click("savePrintout");
        find<QInputDialog>()->setTextValue("made-up-7");
        find<QInputDialog>()->accept();
        saveAs("printout.pdf");
        QVERIFY(!QImage(scratch->qPath("plots.png")).isNull());
        VERIFY_CONTAINS(textOfPdf(scratch->path("printout.pdf")), "Rater made-up-7");
        VERIFY_RUNS(*scratch, "rating export pack.h5 -o same.html");
        VERIFY_RUNS(*scratch, "rating report mailed.json --key key.json -o same.csv -o same.pdf");
        QVERIFY(readBytes(scratch->path("page.html")) == readBytes(scratch->path("same.html")));
        QCOMPARE(readBytes(scratch->path("tables.csv")), readBytes(scratch->path("same.csv")));
        QCOMPARE(textOfPdf(scratch->path("report.pdf")), textOfPdf(scratch->path("same.pdf")));
    }

    void aDroppedPackShowsOnlyItsQuestionnaire() {
        writeEcgPack();
        dropFile("key.json");
        QVERIFY(find<QLabel>("ratingHeadline")->isVisible());
        press(Qt::Key_2, Qt::ControlModifier);
        dropFile("pack.h5");
        QVERIFY(find<QLineEdit>("raterCode")->hasFocus());
        dropFile("key.json");
        press(Qt::Key_1, Qt::ControlModifier);
        for (const QWidget* part : std::array<const QWidget*, 3>{
                 window->menuBar(), find<QToolBar>(), find<MappingWorkspace>()})
            QVERIFY(!part->isVisible());
        click("leaveStart");
        QVERIFY(becomesIdle());
        QVERIFY(find<QToolBar>()->isVisible());
        QVERIFY(!find<QLabel>("ratingHeadline")->isVisible());
    }

    void aRaterAnswersByKeysAndResumes() {
        const rating::Pack pack = writeEcgPack().pack;
        window->open({scratch->qPath("pack.h5")});
        type("made-up");
        press(Qt::Key_Tab);
        type("Nobody");
        press(Qt::Key_Return);
        QVERIFY(!find<QWidget>("option2.1")->isVisible());
        QTest::qWait(100);
        type("y");
        QVERIFY(find<QWidget>("option2.1")->isVisible());
        QCOMPARE(savedAnswers(pack).responses[0].choices[0], rating::saysYes);
        type("3cyes");
        press(Qt::Key_Return);
        type("n2s");
        press(Qt::Key_Left);
        QVERIFY(find<QAbstractButton>("option1.3")->isChecked());

        // A second window is kept out until the first has gone.
        auto first = std::exchange(window, std::make_unique<MainWindow>(scratch->qPath("studies")));
        window->show();
        window->showQuestionnaire(scratch->qPath("pack.h5"), "Made-up");
        VERIFY_CONTAINS(textOf("failure"), "another window");
        first.reset();
        click("beginRating");
        QCOMPARE(textOf("itemPosition"), "Item 4 of 4");
        click("option1.3");
        QCOMPARE(textOf("ratedSummary"), "4 of 4 items answered");

        const rating::Answers answers = savedAnswers(pack);
        QCOMPARE(answers.rater.role, "Nobody");
        QCOMPARE(answers.responses[0].item, orderFor(pack, "made-up")[0]);
        QCOMPARE(answers.responses[0].choices, rating::Choices({0, 2, rating::unanswered}));
        QCOMPARE_GE(answers.responses[0].seconds.value_or(0), 0.09);
        QCOMPARE(answers.responses[1].choices, rating::Choices({1, rating::unanswered, 1}));
        QCOMPARE(answers.responses[1].comment, "yes");
    }

    void callipersMeasureAtAnyZoom() {
        writeEcgPack();
        window->showQuestionnaire(scratch->qPath("pack.h5"), "made-up");
        QVERIFY(becomesIdle());
        auto* sheet = find<SheetView>();
        const auto widthOfSecond = [&] {
            return (sheet->pixelOf({25, 0}) - sheet->pixelOf({})).x();
        };
        const double fitted = widthOfSecond();
        press(Qt::Key_Plus, {}, 2);
        VERIFY_NEAR(widthOfSecond() / fitted, 2.25, 1e-6);
        for (const auto& [kind, placeMm] : {std::pair(QEvent::MouseButtonPress, QPointF(120, 80)),
                                            std::pair(QEvent::MouseMove, QPointF(140, 70))}) {
            QMouseEvent event(kind, sheet->pixelOf(placeMm), QPointF(), Qt::LeftButton,
                              Qt::LeftButton, {});
            QApplication::sendEvent(sheet, &event);
        }
        QCOMPARE(sheet->accessibleDescription(), "800 ms, 75/min, 1.00 mV");
        type("0y");
        QCOMPARE(widthOfSecond(), fitted);
        keepPicture("rating.png");
    }

    void theWizardSwapsEditsAndSaves() {
        press(Qt::Key_5, Qt::ControlModifier);
        click("newQuestionnaire");
        auto* wizard = find<QWizard>();
        const auto next = [&] {
            wizard->button(QWizard::NextButton)->click();
            QVERIFY(becomesIdle());
        };
        find<QLineEdit>("realPath")->setText(writeEcgFolder(scratch->path("one"), 0, 15).c_str());
        find<QLineEdit>("syntheticPath")->setText(scratch->qPath("two"));
        next();
        VERIFY_CONTAINS(textOf("draftStatus"), "two");
        QVERIFY(!wizard->button(QWizard::NextButton)->isEnabled());
        wizard->back();
        writeEcgFolder(scratch->path("two"), 100, 10);
        next();
        const auto firstSource = [&] {
            return find<QTreeWidget>("draftList")->topLevelItem(0)->text(2);
        };
        const QString rejected = firstSource();
        click("swapTracing");
        QVERIFY(firstSource() != rejected);
        next();
        click("addScale");
        next();
        VERIFY_CONTAINS(textOf("questionFailure"), "question 4");
        QTest::keyClicks(find<QLineEdit>("questionText"), "It is easy to read.");
        next();
        find<QLineEdit>("packName")->setText("mine");
        wizard->button(QWizard::FinishButton)->click();
        QVERIFY(becomesIdle());
        QCOMPARE(textOf("ratingHeadline"), "No answers yet.");

        const rating::Key key = rating::readKey(scratch->path("studies/mine-key.json"));
        QCOMPARE(key.items.size(), 20U);
        QCOMPARE(key.questionnaire.questions.at(3).text, "It is easy to read.");
        for (const rating::KeyItem& item : key.items)
            QVERIFY(item.tracings[0].source != rejected.toStdString());
        QVERIFY(exists(scratch->path("studies/mine.html")));
        writeAnswers(scratch->path("mailed.json"), madeUpAnswers(key, "<b>A</b>", 1));
        dropFile("mailed.json");
        QCOMPARE(find<QTableWidget>("ratersTable")->item(0, 0)->text(), "<b>A</b> (made-up)");
    }
};

ATRIALAB_SUITE(RatingWindowTest);

} // namespace atrialab

#include "rating_window_test.moc"
