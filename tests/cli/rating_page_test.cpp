#include "cli/browser.h"
#include "cli/program.h"
#include "cli/rating_samples.h"
#include "rating/drawing/phase_picture.h"
#include "rating/files/answers.h"
#include "rating/order.h"

#include <QJsonArray>

namespace atrialab::rating {

class RatingPageTest : public QObject {
    Q_OBJECT

    void begin(const QString& page, const QString& code) {
        browser_->open(scratch_.qPath(page));
        browser_->click("#code");
        browser_->type(code);
        browser_->click("#begin");
    }

    Scratch scratch_;
    std::optional<Browser> browser_;

private slots:
    void initTestCase() { browser_.emplace(scratch_.qPath()); }
    void cleanup() { QCOMPARE(browser_->faults.join('\n'), ""); }

    void answersGivenInABrowserSurviveAReloadAndImport() {
        Sealed sealed = sealedEcgs(scratch_, {.count = 6, .repeats = 1, .seed = 1});
        sealed.pack.questionnaire.title = hostileText;
        sealed.pack.questionnaire.questions[0].text = hostileText;
        writeSealed(sealed, scratch_.path("pack.h5"), scratch_.path("key.json"));
        VERIFY_RUNS(scratch_, "rating export pack.h5 -o page.html");
        QVERIFY(readBytes(scratch_.path("page.html")).find("secret") == std::string::npos);

        begin("page.html", "Made-up Ü");
        QCOMPARE(browser_->textOf("title"), hostileText);
        VERIFY_CONTAINS(browser_->textOf("questions"), hostileText);
        QCOMPARE(browser_->evaluate("document.querySelectorAll('img, b').length").toInt(-1), 0);
        // A second at 25 mm/s, and 16 mm.
        browser_->drag("svg", {0.5, 0.5}, {0.5 + 25 / 270.0, 0.6});
        QCOMPARE(browser_->textOf("reading"), "1000 ms, 60/min, 1.60 mV");
        browser_->press("y");
        VERIFY_CONTAINS(browser_->textOf("questions"), "Myocardial infarction");
        browser_->press("2 c");
        browser_->type(hostileText);
        browser_->press("Enter n 3 s ArrowLeft y 5");

        begin("page.html", "made-up Ü");
        QCOMPARE(browser_->textOf("position"), "Item 4 of 7");
        browser_->click("#questions button:last-child");
        browser_->press("s s s");
        QCOMPARE(browser_->textOf("summary"), "7 of 7 items answered");
        browser_->click("#save");
        QTRY_COMPARE_WITH_TIMEOUT(answersFilesIn(scratch_.path(), sealed.pack.id).size(), 1U,
                                  60'000);

        const Answers answers = readAnswers(answersFilesIn(scratch_.path(), sealed.pack.id)[0],
                                            sealed.pack.id, sealed.pack.questionnaire, 7);
        QVERIFY(std::ranges::equal(orderFor(sealed.pack, "Made-up Ü"), answers.responses, {}, {},
                                   &Response::item));
        QCOMPARE(answers.responses[0].choices, Choices({saysYes, 1, unanswered}));
        QCOMPARE(answers.responses[1].choices, Choices({saysNo, unanswered, 2}));
        QCOMPARE(answers.responses[2].choices, Choices({saysYes, 4, unanswered}));
        QCOMPARE_GT(answers.responses[0].seconds.value_or(0), 0.0);
        const ProgramRun report = runCli(scratch_, "rating report . --key key.json");
        QCOMPARE(report.messages, "");
        VERIFY_CONTAINS(report.output, hostileText);
    }

    void aPhaseMapIsThePictureThatTheWindowShows() {
        const Sealed sealed =
            sealedFrom({ItemKind::Phase, {writePhaseStudy(scratch_.path("s.h5"))}},
                       {.count = 2, .paired = true, .seed = 1});
        writePack(scratch_.path("phase.h5"), sealed.pack);
        VERIFY_RUNS(scratch_, "rating export phase.h5 -o phase.html");
        begin("phase.html", "made-up");
        QTRY_VERIFY(browser_->textOf("reading") != "0 ms");
        browser_->press(".");
        const Index frame = browser_->textOf("reading").chopped(3).toInt() / 20;
        const auto picture =
            phasePicture(sealed.pack.items[orderFor(sealed.pack, "made-up")[0]][0], frame, 4);
        const QJsonArray row =
            browser_
                ->evaluate("[...document.querySelector('canvas').getContext('2d')"
                           ".getImageData(0, 150, 800, 1).data]")
                .toArray();
        double difference = 0;
        for (int x = 0; x < 800; ++x)
            difference += std::abs(row[4 * x + 2].toDouble() - (picture(150, x) & 0xffU)) / 800;
        QCOMPARE_LT(difference, 2.0);
        QCOMPARE_LT(row[4 * 200 + 2].toInt(255), 255);
        browser_->press("b 4");
        QCOMPARE(browser_->textOf("position"), "Item 2 of 2");
    }
};

ATRIALAB_SUITE(RatingPageTest);

} // namespace atrialab::rating

#include "rating_page_test.moc"
