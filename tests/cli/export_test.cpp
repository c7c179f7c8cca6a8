#include "cli/program.h"
#include "io/inspection.h"
#include "support/signal_files.h"
#include "support/vendor_files.h"

namespace atrialab {

class ExportTest : public QObject {
    Q_OBJECT

    static QString bytesIn(const Scratch& scratch, const std::string& name) {
        return QString::fromLatin1(QByteArray::fromStdString(readBytes(scratch.path(name))));
    }

private slots:
    void aTableHasTimesAndPhysicalValues() {
        const Scratch scratch;
        scratch.write("lab.txt", labSystemText());
        VERIFY_CONTAINS(runCli(scratch, "export lab.txt -o out.csv").output, "in mV, measured");
        QCOMPARE(readBytes(scratch.path("out.csv")),
                 "time_s,II,CS 1-2\n0,2.5,0.25\n0.0005,-2.5,0\n0.001,0,-0.5\n");
    }

    void syntheticDataStaysSyntheticThroughEveryFormat() {
        const Scratch scratch;
        QString previous = writeOpenCarpRun(scratch).filename().c_str();
        for (const char* next : {"a.csv", "b.hea", "c.edf", "d.h5", "e.csv"}) {
            VERIFY_RUNS(scratch, "export " + std::exchange(previous, next) + " -o " + next);
            QCOMPARE(readAnything(scratch.path(next)).recordings.at(0).origin, Origin::Synthetic);
        }
        previous = "vm.igb";
        for (const char* next : {"f.vtp", "g.obj", "h.vtp"}) {
            VERIFY_RUNS(scratch, "export " + std::exchange(previous, next) + " -o " + next);
            VERIFY_CONTAINS(bytesIn(scratch, next), "origin: synthetic");
        }
    }

    void anImputedMapSaysSoAndWhatItCameFrom() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 1, 10);
        VERIFY_RUNS(scratch, importPlainCase, {"--origin", "synthetic"});
        VERIFY_RUNS(scratch, "impute case.h5 --method kriging");
        VERIFY_RUNS(scratch, "export case.h5 --map kriging -o map.csv");
        QVERIFY(bytesIn(scratch, "map.csv").startsWith("time_s,node 0 [synthetic] [imputed],"));
        VERIFY_RUNS(scratch, "import mesh.obj map.csv --signal-type potential -o again.h5");
        QCOMPARE(readStudy(scratch.path("again.h5")).maps.at(0).originInWords(),
                 "imputed from synthetic data");
    }

    void identifiersStayOutUnlessAskedFor() {
        const Scratch scratch;
        scratch.write("Doe 1951/Doe.edf", edfFile());
        const QRegularExpression identifier("Doe|DOE|0234567|1951|2004");
        for (const char* output : {"a.h5", "b.edf", "c.hea"}) {
            VERIFY_RUNS(scratch, "export", {"Doe 1951/Doe.edf", "-o", output});
            QVERIFY(!bytesIn(scratch, output).contains(identifier));
            VERIFY_RUNS(scratch, "export --keep-identifiers", {"Doe 1951/Doe.edf", "-o", output});
            VERIFY_CONTAINS(bytesIn(scratch, output), "Jane_Doe");
        }
        VERIFY_RUNS(scratch, "export a.h5 -o d.hea");
        QVERIFY(!(bytesIn(scratch, "d.hea") + bytesIn(scratch, "d.atr")).contains(identifier));
    }

    void aSweepSurvivesAsPlainFiles() {
        const Scratch scratch;
        const Channel given =
            readAnything(writeCartoExport(scratch)).recordings.at(0).channels.at(7);
        VERIFY_RUNS(scratch,
                    "export carto -o signals.csv --electrodes electrodes.csv --events events.csv");
        VERIFY_RUNS(scratch, "export carto -o mesh.obj");
        VERIFY_RUNS(scratch, importPlainCase);
        const Channel read = readStudy(scratch.path("case.h5")).recordings.at(0).channels.at(7);
        QVERIFY(read.samples.tail(2500) == given.samples.tail(2500));
        QVERIFY(read.electrode.at(4) == given.electrode.at(4) && !read.electrode.at(2.7));
        VERIFY_CONTAINS(bytesIn(scratch, "events.csv"),
                        "0.5000000,12.5,\"Ablation tag 1 at (30, 0.5, 0) mm");
    }

    void noInputIsReplacedAndWhatIsMissingIsNamed() {
        const Scratch scratch;
        writeEnsiteExport(scratch);
        scratch.write("x.npy", numpyFile("<f8", "3,", bytesOf<double>({1, 2, 3})));
        VERIFY_RUNS(scratch, "export x.npy --rate 100 -o r.hea");
        for (const auto& [words, cause] :
             {std::pair{"export x.npy -o x.csv", "Give --rate"},
              {"export r.dat -o r.hea", "would be lost"},
              {"export export -o export/Locations.csv", "would be lost"},
              {"export r.hea -o x.obj", "holds no mesh"},
              {"export r.hea -o x.xlsx", "the extension must be"}}) {
            const ProgramRun run = runCli(scratch, words);
            QCOMPARE(run.status, 1);
            VERIFY_CONTAINS(run.messages, cause);
        }
        VERIFY_CONTAINS(runCli(scratch, "info x.npy").output, "3 samples at an unknown rate");
    }
};

ATRIALAB_SUITE(ExportTest);

} // namespace atrialab

#include "export_test.moc"
