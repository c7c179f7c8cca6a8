#include "cli/program.h"
#include "cli/rating_samples.h"
#include "rating/example.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace atrialab::rating {

class RatingCommandsTest : public QObject {
    Q_OBJECT

    static QString create(const QString& more) {
        return "rating create --real one --synthetic two " + more;
    }
    QString bytesOf(const char* name) const {
        return QString::fromLatin1(QByteArray::fromStdString(readBytes(scratch_.path(name))));
    }

    Scratch scratch_;

private slots:
    void initTestCase() {
        writeEcgFolder(scratch_.path("one"), 0, 10);
        writeEcgFolder(scratch_.path("two"), 100, 10, {360, 200, true, 1, 0.05F, false});
        VERIFY_RUNS(scratch_, create("--count 8 --seed 987654321 -o pack.h5 --key key.json"));
    }

    void thePackHoldsNothingButSamplesAndQuestions() {
        const Pack pack = readPack(scratch_.path("pack.h5"));
        QCOMPARE(pack.items.size(), 8U);
        QString rest = bytesOf("pack.h5");
        for (const Item& item : pack.items)
            rest.remove(QString::fromLatin1(reinterpret_cast<const char*>(item[0].values.data()),
                                            item[0].values.size() * 4));
        QCOMPARE_LT(rest.size(), 16'000);
        for (const char* word : {"secret", "real", "synthetic", "measured", "987654321", "STTC"})
            QVERIFY2(!rest.contains(word), word);
        VERIFY_CONTAINS(bytesOf("key.json"), "987654321");
        // Nor a time: the same seed gives the same bytes.
        QTest::qSleep(1000);
        VERIFY_RUNS(scratch_, create("--count 8 --seed 987654321 -o again.h5 --key again.json"));
        QVERIFY(bytesOf("again.h5") == bytesOf("pack.h5"));
    }

    void anOldKeyIsKeptAndAnExcludedTracingIsNot() {
        VERIFY_RUNS(scratch_, create("--count 4 -o p.h5 --key k.json"));
        const Key first = readKey(scratch_.path("k.json"));
        const std::string source = first.items[0].tracings[0].source;
        VERIFY_RUNS(scratch_, create("--count 4 -o p.h5 --key k.json --exclude"), {source.c_str()});
        QCOMPARE(readKey(scratch_.path("k." + first.packId + ".json")).packId, first.packId);
        for (const KeyItem& item : readKey(scratch_.path("k.json")).items)
            QVERIFY(item.tracings[0].source != source);
    }

    void editedQuestionsAreAsked() {
        const QString edited =
            runCli(scratch_, "rating questions").output.replace("Is this an ECG?", "Échte?");
        scratch_.write("questions.json", "\xef\xbb\xbf" + edited.toStdString());
        VERIFY_RUNS(scratch_, create("--count 2 --questions questions.json -o q.h5 --key q.json"));
        QCOMPARE(readPack(scratch_.path("q.h5")).questionnaire.questions[0].text, "Échte?");
    }

    void mistakesAreRefusedWithTheirCause_data() {
        QTest::addColumn<QString>("command");
        QTest::addColumn<QString>("cause");
        scratch_.write("bad.json",
                       R"({"questions": [{"type": "likert", "text": "?", "options": ["a"]}]})");
        QTest::newRow("too many") << create("--count 22 -o x.h5 --key x.json") << "10 real and 10";
        QTest::newRow("one file") << create("-o x.h5 --key x.h5") << "a file of its own";
        QTest::newRow("over the key") << create("-o key.json --key x.json") << "is no pack";
        QTest::newRow("one folder")
            << "rating create --real one --synthetic one -o x.h5 --key x.json"
            << "both sides";
        QTest::newRow("questions") << create("--questions bad.json -o x.h5 --key x.json")
                                   << "bad.json: question 1: it needs 2 to 9 options";
        QTest::newRow("pack as key") << "rating report --key pack.h5"
                                     << "pack, not a";
        QTest::newRow("no answers") << "rating report one --key key.json"
                                    << "no answers";
        QTest::newRow("no rater") << "rating export pack.h5 -o x.pdf"
                                  << "--rater";
    }
    void mistakesAreRefusedWithTheirCause() {
        QFETCH(const QString, command);
        QFETCH(const QString, cause);
        const ProgramRun run = runCli(scratch_, command);
        QCOMPARE(run.status, 1);
        VERIFY_CONTAINS(run.messages, cause);
        QVERIFY(!exists(scratch_.path("x.h5")) && !exists(scratch_.path("x.json")));
    }

    void aRatersTextStaysTextInEveryOutput() {
        const Key key = readKey(scratch_.path("key.json"));
        Answers answers = madeUpAnswers(key, "@A", 1);
        answers.responses[0].comment = hostileText;
        answers.rater.role = "\x1b[2J";
        writeAnswers(scratch_.path("a.json"), answers);
        writeAnswers(scratch_.path("b.json"), madeUpAnswers(key, "B", 2));
        const ProgramRun run =
            runCli(scratch_, "rating report a.json b.json --key key.json -o out.csv -o out.pdf");
        QVERIFY2(run.status == 0, qPrintable(run.messages));
        QVERIFY(!run.output.contains('\x1b'));
        VERIFY_CONTAINS(bytesOf("out.comments.csv"), "\"'=1+1 </script>");
        VERIFY_CONTAINS(bytesOf("out.csv"), "\n'@A (made-up),1,");
        const QString text = textOfPdf(scratch_.path("out.pdf"));
        VERIFY_CONTAINS(text, "=1+1 </script>");
        QVERIFY(!text.contains("secret"));
        for (const QString& page : text.split('\f', Qt::SkipEmptyParts))
            VERIFY_CONTAINS(page.simplified(), "MADE-UP ANSWERS");
    }

    void thePrintoutHasAPageForEachItem() {
        VERIFY_RUNS(scratch_, "rating export pack.h5 --rater R7 -o print.pdf");
        const QStringList pages =
            textOfPdf(scratch_.path("print.pdf")).split('\f', Qt::SkipEmptyParts);
        QCOMPARE(pages.size(), 9);
        for (const char* part : {"Item 8 of 8", "aVF", "25 mm/s", "Almost an ECG", "Rater R7"})
            VERIFY_CONTAINS(pages.back().simplified(), part);
    }

    void theEvaluatorPrefersRecordedEcgsToNoise() {
        REQUIRE_REAL_DATA();
        Sealed sealed =
            sealedFrom({.paths = {realData.toStdString() + "/cinc2021", scratch_.path("two")}},
                       {.count = 4, .paired = true, .seed = 1});
        for (std::size_t item = 0; item < 4; ++item)
            for (int place = 0; place < 2; ++place)
                if (sealed.key.items[item].tracings[place].side == Side::Synthetic)
                    sealed.pack.items[item][place].values.setRandom();
        writeSealed(sealed, scratch_.path("noise.h5"), scratch_.path("noise.json"));
        VERIFY_RUNS(scratch_, "rating model noise.h5 -o model.json");
        VERIFY_CONTAINS(runCli(scratch_, "rating report model.json --key noise.json").output,
                        "Synthetic chosen, by Evaluator (model): 0 of 4");
    }

    void theEvaluatorRatesBesideThePeopleButHasNoVote() {
        const Key key = readKey(scratch_.path("key.json"));
        writeAnswers(scratch_.path("c.json"), madeUpAnswers(key, "C", 1));
        writeAnswers(scratch_.path("d.json"), madeUpAnswers(key, "D", 2));
        const auto outcomes = [&](const QString& more) {
            const ProgramRun run =
                runCli(scratch_, "rating report c.json d.json --key key.json --json " + more);
            return run.json()["outcomes"].toArray();
        };
        const QJsonArray with = outcomes("--evaluator pack.h5");
        QCOMPARE(with.size(), 4);
        QCOMPARE(with[2]["rater"].toString(), "Evaluator (model)");
        QCOMPARE(with[2]["real_as_real"].toInt() + with[2]["real_as_synthetic"].toInt(), 4);
        QCOMPARE(with[3], outcomes("").at(2));
    }
};

ATRIALAB_SUITE(RatingCommandsTest);

} // namespace atrialab::rating

#include "rating_commands_test.moc"
