#include "ecg/ecg_folder.h"
#include "geometry/clean_up.h"
#include "io/meshes/vtk_files.h"
#include "io/text/text_stream.h"
#include "io/vendors/openep.h"
#include "support/exchange_files.h"
#include "support/read_studies.h"
#include "support/signal_files.h"
#include "support/suite.h"

namespace atrialab {

/// Points of mapping systems, ECGs in XML and in arrays, and the arrays of meshes.
class ExchangeFormatsTest : public QObject {
    Q_OBJECT

    static Path writePoints(const Scratch& scratch, const std::string& system) {
        if (system == "openep")
            return scratch.write("case.mat", openEpFile(sphere(2)));
        std::filesystem::create_directories(scratch.path("Contact_Mapping"));
        scratch.write(system == "precision" ? "DxLandmarkGeo.xml" : "Contact_Mapping_Model.xml",
                      ensiteMapGeometry(sphere(2)));
        scratch.write("dif001.xml", ensiteMapGeometry(sphere(1)));
        if (system == "precision")
            scratch.write("DxL_1.csv", precisionPointsText());
        for (const auto& [name, text] : ensiteXPointFiles())
            if (system == "x")
                scratch.write("Contact_Mapping/" + name, text);
        return scratch.path();
    }

    /// The points that `precisionPointsText` describes.
    static void verifyPoints(const Study& study, double laterS) {
        const Recording& sweep = study.recordings.at(0);
        const Index later = std::lround(1000 * laterS);
        QCOMPARE(sweep.timeline.rateHz, 1000);
        QCOMPARE(sweep.sampleCount(), later + 4);
        QCOMPARE(sweep.channels.size(), 3);
        const Channel& first = named(sweep.channels, "HDG A1-A2", "channel");
        QCOMPARE(first.type, SignalType::Bipolar);
        QCOMPARE(first.unit, "mV");
        QCOMPARE(samplesInWords(first.samples.head(5)), "0 1 2 3 nan");
        QCOMPARE(samplesInWords(first.samples.tail(5)), "nan 20 21 22 23");
        QVERIFY(first.electrode.at(0.003) == Vec3(30, 0, 0));
        QVERIFY(!first.electrode.at(0.1));
        QVERIFY(first.electrode.at(laterS) == Vec3(0, 0, 30));
        const Channel& second = named(sweep.channels, "HDG B1-B2", "channel");
        QCOMPARE(samplesInWords(second.samples.head(4)), "10 11 12 13");
        QCOMPARE(second.samples.array().isFinite().count(), 4);
        QVERIFY(second.electrode.at(0) == Vec3(0, 30, 0));
        const Channel& lead = named(sweep.channels, "V1", "channel");
        QCOMPARE(lead.type, SignalType::Surface);
        QCOMPARE(samplesInWords(lead.samples.tail(4)), "5 6 7 8");

        QCOMPARE(study.meshes.size(), 1);
        QVERIFY(study.meshes[0].triangles == sphere(2).triangles);
        const SurfaceMap& times = named(study.maps, "Atrium activation time", "map");
        QCOMPARE(times.origin, Origin::Imputed);
        QVERIFY(std::isnan(times.values(0, 0)));
        VERIFY_NEAR(times.values(0, 7), sphere(2).vertices[7].x(), 1e-5);
    }

private slots:
    void pointsBecomeASweep_data() {
        QTest::addColumn<double>("laterS");
        QTest::newRow("precision") << 2.0;
        QTest::newRow("x") << 2.0;
        QTest::newRow("openep") << 0.504;
    }

    void pointsBecomeASweep() {
        QFETCH(const double, laterS);
        const Scratch scratch;
        const Study study = readAnything(writePoints(scratch, QTest::currentDataTag()));
        verifyPoints(study, laterS);
        const std::vector<Event>& events = study.recordings.at(0).events;
        QCOMPARE(events.size(), 3);
        QCOMPARE(events[0].text, "Point 1 at (30, 0, 0) mm; bipolar 1.5 mV; activation 2 ms");
        VERIFY_NEAR(events[2].timeS, laterS + 0.001, 1e-6);
        VERIFY_CONTAINS(joinedWarnings(study), "1 points of");
        QCOMPARE(joinedWarnings(study).contains("is unknown"), laterS < 1);
        QVERIFY(!holds(joinedWarnings(study).toStdString() + study.recordings[0].name, "Doe"));
    }

    void openEpKeepsWhatWasWrittenAndItsOrigin() {
        const Scratch scratch;
        const Study given = readAnything(writePoints(scratch, "precision"));
        Recording inMicrovolts = given.recordings.at(0);
        for (Channel& channel : inMicrovolts.channels) {
            channel.samples *= 1000;
            channel.unit = "uV";
        }
        QVERIFY(writeOpenEp(scratch.path("a.mat"), given.meshes.at(0), given.maps, inMicrovolts,
                            Origin::Measured)
                    .empty());
        verifyPoints(readAnything(scratch.path("a.mat")), 2);

        for (Channel& channel : inMicrovolts.channels)
            channel.type = channel.electrode.empty() ? channel.type : SignalType::Unipolar;
        writeOpenEp(scratch.path("a.mat"), given.meshes[0], {}, inMicrovolts, Origin::Synthetic);
        const Recording read = readAnything(scratch.path("a.mat")).recordings.at(0);
        QCOMPARE(read.origin, Origin::Synthetic);
        QCOMPARE(read.channels.at(0).type, SignalType::Unipolar);
        QCOMPARE(samplesInWords(read.channels[0].samples.tail(4)), "20 21 22 23");
        QVERIFY(read.channels[0].electrode.at(2) == Vec3(0, 0, 30));
    }

    void anOpenEpArrayCanStillBeChosen() {
        const Study study = studyOfBytes(
            openEpFile(sphere(1)),
            {.rateHz = 500, .variable = "userdata.electric.egm", .channelsIn = ChannelsIn::Rows});
        QCOMPARE(samplesInWords(study.recordings.at(0).channels.at(1).samples), "10 11 12 13");
    }

    void longPausesBetweenPointsAreShortenedUnlessKept() {
        const std::string text =
            QByteArray::fromStdString(precisionPointsText()).replace("902.", "1902.").toStdString();
        const Study study = studyOfBytes(text);
        QCOMPARE(study.recordings.at(0).sampleCount(), 508);
        VERIFY_CONTAINS(joinedWarnings(study), "--keep-pauses");
        QCOMPARE(studyOfBytes(text, {.keepPauses = true}).recordings.at(0).sampleCount(),
                 1'002'004);
    }

    void pointsThatAreCutOffAreRefused() {
        const std::string text = precisionPointsText();
        for (const char* end : {",21,31", ",1,11,21", "Seg data"})
            VERIFY_CONTAINS(errorOf([&] { studyOfBytes(text.substr(0, text.find(end))); }),
                            QRegularExpression("cut off|ends before"));
    }

    void aTraceBeforeItsPointsIsRefused() {
        std::string text = precisionPointsText();
        text.insert(text.find("pt number:"), "Sample rate:,1000\nrov trace:,A\n");
        VERIFY_CONTAINS(errorOf([&] { studyOfBytes(text); }), "listed after their traces");
    }

    void annotatedEcgLeadsLieAtTheirTimes() {
        const Recording ecg = studyOfBytes(annotatedEcgText()).recordings.at(0);
        QCOMPARE(ecg.timeline.rateHz, 500);
        QCOMPARE(samplesInWords(named(ecg.channels, "II", "lead").samples),
                 "0.1 0.105 0.09 nan nan");
        QCOMPARE(samplesInWords(named(ecg.channels, "aVR", "lead").samples),
                 "nan nan nan nan 0.05");
    }

    void museEcgGetsItsOtherLimbLeads() {
        const Recording ecg = studyOfBytes(museEcgText()).recordings.at(0);
        QCOMPARE(ecg.timeline.rateHz, 500);
        std::string all;
        for (const Channel& lead : ecg.channels)
            all += fmt::format("{} {}; ", lead.name, samplesInWords(lead.samples));
        QCOMPARE(all, "I 0.5 -1; II 1.5 0; III 1 1; aVR -1 0.5; aVL -0.25 -1; aVF 1.25 0.5; ");
    }

    void realEcgsInXmlAreFoundInTheirFolder() {
        REQUIRE_REAL_DATA();
        const Path folder = Path(realData.toStdString()) / "ecg-xml";
        // The first samples, as the files spell them: -2 steps of 2.5 µV, and a checksum that
        // holds.
        QCOMPARE(readAnything(folder / "hl7.xml").recordings.at(0).channels.at(0).samples[0],
                 -0.005F);
        const Study muse = readAnything(folder / "muse.xml");
        QCOMPARE(joinedWarnings(muse), "");
        QCOMPARE(muse.recordings.at(0).sampleCount(), 5000);
        QCOMPARE(readEcgs(folder, {}, {}).ecgs.size(), 2);
    }

    void anArrayOfRecordsGivesAnEcgForEach() {
        std::vector<float> values(3UL * 12 * 100);
        std::iota(values.begin(), values.end(), 0.0F);
        for (const auto& [shape, fortran, expected] :
             {std::tuple{"3, 12, 100", false, 2 * 1200 + 100 + 5},
              {"3, 100, 12", false, 2 * 1200 + 5 * 12 + 1},
              {"3, 12, 100", true, 2 + 3 + 5 * 36}}) {
            const Study study =
                studyOfBytes(numpyFile("<f4", shape, bytesOf(values), fortran), {.rateHz = 100});
            QCOMPARE(study.recordings.size(), 3);
            QCOMPARE(study.recordings[2].name, "Signals record 3");
            QCOMPARE(study.recordings[2].channels.size(), 12);
            QCOMPARE(study.recordings[2].channels[1].samples[5], static_cast<float>(expected));
        }
    }

    void aMeshsArraysFollowItsVertices() {
        const Study study =
            studyOfBytes("# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nPOINTS 8 "
                         "float\n0 0 0 9 0 0 9 9 0 0 9 0 -9 9 0 50 0 0 59 0 0 50 9 0\n"
                         "POLYGONS 4 16\n3 0 1 2\n3 0 2 3\n3 0 3 4\n3 5 6 7\nCELL_DATA 4\nSCALARS "
                         "region int\nLOOKUP_TABLE default\n11 25 25 7\n"
                         "SCALARS thickness float\nLOOKUP_TABLE default\n1.5 2.5 5 1\nPOINT_DATA "
                         "8\nSCALARS LGE float\nLOOKUP_TABLE default\n0 1 2 3 4 5 6 7\n"
                         "FIELD f 1\nfibre 2 8 float\n0 1 0 1 0 1 0 1 0 1 0 1 0 1 0 1\n");
        const Mesh& mesh = study.meshes.at(0);
        QCOMPARE(mesh.arrays.size(), 3);
        QCOMPARE(samplesInWords(named(mesh.arrays, "region", "array").values),
                 "25 11 11 25 25 7 7 7");
        QCOMPARE(samplesInWords(named(mesh.arrays, "thickness", "array").values),
                 "3 1.5 2 3.75 5 1 1 1");
        VERIFY_CONTAINS(joinedWarnings(study), "not read: fibre");
        Mesh part = separateParts(mesh).at(1);
        QCOMPARE(samplesInWords(named(part.arrays, "LGE", "array").values), "5 6 7");

        const Scratch scratch;
        part.arrays[0].unit = "%";
        writeVtp(scratch.path("part.vtp"), part, Origin::Measured, {});
        const MeshArray read = readAnything(scratch.path("part.vtp")).meshes.at(0).arrays.at(0);
        QCOMPARE(read.name + read.unit + samplesInWords(read.values), "LGE%5 6 7");
    }
};

ATRIALAB_SUITE(ExchangeFormatsTest);

} // namespace atrialab

#include "exchange_formats_test.moc"
