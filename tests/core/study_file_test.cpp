#include "base/random.h"
#include "io/hdf5/hdf5.h"
#include "io/study/study_edits.h"
#include "io/study/study_file.h"
#include "support/samples.h"
#include "support/suite.h"

#include <thread>

namespace atrialab {

class StudyFileTest : public QObject {
    Q_OBJECT

    /// Every field set. tests/fixtures/study-v1.h5 holds this study, so it must not change.
    static Study fullStudy() {
        Channel channel{"CS 1/2 ✓", "mV", SignalType::Bipolar, Eigen::Vector3f(1, 2, 3),
                        ElectrodePath({1, 2, 3})};
        channel.onWall.append(0, {1, 2, 0});
        channel.onWall.append(0.5, {2, 2, 0});
        channel.exclusions = {{{1, 3}, Fault::Saturated}};
        const Frames ramp = Frames::NullaryExpr(
            2, 4, [](Index frame, Index node) { return static_cast<float>(4 * frame + node); });
        const SurfaceMap map{
            "z",
            sheet(2, 2, 5),
            "Sheet",
            {100, 0.5},
            "a.u.",
            SignalType::Potential,
            Origin::Imputed,
            Origin::Synthetic,
            {{"seed", "7"}},
            ramp,
            ramp.array() - 1,
            ramp.array() + 1,
            ramp / 8,
            "Checked.",
            {},
            {},
            ramp / 4,
            5.5,
            {{TrackKind::Anatomical, {{0, {1, 1, 0}, -1, 0.5}, {1, {2, 1, 0}, -1, 0.75}}}}};
        return {{sheet(2, 2, 5)},
                {{"Epoch 1/2",
                  Origin::Synthetic,
                  {2034.5, 1},
                  "Sheet",
                  {channel},
                  {{"format", "table"}}}},
                {map},
                {"Mind this."}};
    }

    static auto fieldsOf(const Study& study) {
        const Recording& recording = study.recordings.at(0);
        const Channel& channel = recording.channels.at(0);
        const SurfaceMap& map = study.maps.at(0);
        const Singularity& point = map.tracks.at(0).points.at(1);
        return std::tie(study.warnings, study.meshes.at(0).name, study.meshes[0].vertices,
                        study.meshes[0].triangles, recording.name, recording.origin,
                        recording.timeline.rateHz, recording.timeline.startS, recording.chamber,
                        recording.provenance, channel.name, channel.unit, channel.type,
                        channel.samples, channel.electrode.positions(), channel.onWall.timesS(),
                        channel.onWall.positions(), channel.exclusions, map.name, map.mesh.vertices,
                        map.chamber, map.timeline.startS, map.unit, map.origin, map.sourceOrigin,
                        map.provenance, map.values, map.lower, map.upper, map.support,
                        map.selfCheck, map.phase, map.cycleHz, map.tracks[0].kind, point.frame,
                        point.position, point.charge, point.confidence);
    }

    Scratch scratch_;
    Path path_ = scratch_.path("Fall ü 研究.h5");

private slots:
    void init() { writeStudy(path_, fullStudy()); }

    void everythingComesBack() { QVERIFY(fieldsOf(readStudy(path_)) == fieldsOf(fullStudy())); }

    void formatVersionOneStillOpens() {
        QVERIFY(fieldsOf(readStudy(fixture("study-v1.h5"))) == fieldsOf(fullStudy()));
    }

    void anOutlineFetchesAnyStretchAndKnowsTheGaps() {
        Study study = fullStudy();
        Channel& channel = study.recordings[0].channels[0];
        channel.samples = Signal::LinSpaced(200'000, 0, 199'999);
        channel.samples.segment(60'000, 10'000).fill(notMeasured);
        writeStudy(path_, study);
        for (int pass = 0; pass < 2; ++pass) { // The second as in a study that lists no gaps.
            const auto outline = openStudy(path_);
            const PagedRecording& recording = *outline->recordings.at(0);
            QCOMPARE(recording.header.sampleCount(), 0);
            QVERIFY(recording.recorded.at(0) ==
                    (std::vector<Span>{{0, 60'000}, {70'000, 200'000}}));
            changeHdf5(path_, [](const Hdf5Group& root) {
                root.child("recordings").child("0").remove("recorded");
            });
            QVERIFY(recording.read({150'000, 150'002}) == Eigen::Vector2f(150'000, 150'001));
            QVERIFY(outline->readMap("z")->upper == study.maps[0].upper);
        }
    }

    void anOutlineNeverShowsTheSignalsOfAStudyThatReplacedIt() {
        const auto outline = openStudy(path_);
        Study other = fullStudy();
        other.recordings[0].channels[0].samples[0] += 1;
        writeStudy(path_, other);
        VERIFY_CONTAINS(errorOf([&] { outline->recordings[0]->read({0, 1}); }), "open it again");
    }

    void storingAMapKeepsAUsersOwnGroups() {
        changeHdf5(path_,
                   [](const Hdf5Group& root) { root.addChild("notes").set("by", "the lab"); });
        storeMap(path_, mapOf(sphere(1), rotorPair, 1));
        QCOMPARE(readStudy(path_).maps.back().name,
                 "wave"); // The newest, though not the last by name.
        readHdf5(path_, [](const Hdf5Group& root) {
            QCOMPARE(root.child("notes").text("by"), "the lab");
        });
    }

    void writersAtTheSameTimeLoseNothing() {
        {
            std::vector<std::jthread> writers;
            for (const char* name : {"a", "b", "c", "d"}) {
                writers.emplace_back([&, name] {
                    SurfaceMap map = mapOf(sphere(2), rotorPair, 1);
                    map.name = name;
                    storeMap(path_, map);
                });
            }
        }
        QCOMPARE(std::ssize(readStudy(path_).maps), 5);
    }

    void aFailedChangeLeavesTheStudyAndNothingElse() {
        const std::string before = readBytes(path_);
        SurfaceMap stale = fullStudy().maps[0];
        stale.values(0) = 99;
        VERIFY_CONTAINS(errorOf([&] { storePhase(path_, stale); }), "replaced the map");
        QVERIFY(readBytes(path_) == before);
        QCOMPARE(std::distance(std::filesystem::directory_iterator(scratch_.path()), {}), 1);
    }

    void aChangedBitIsRefusedOrChangesNoNumber() {
        Study study = fullStudy();
        study.recordings[0].channels[0].samples = Signal::LinSpaced(20'000, 0, 1);
        writeStudy(path_, study);
        const std::string whole = readBytes(path_);
        const auto numbersOf = [](const Study& read) {
            const SurfaceMap& map = read.maps.at(0);
            return std::tuple(read.recordings.at(0).channels.at(0).samples,
                              read.recordings[0].timeline.rateHz, read.meshes.at(0).vertices,
                              map.values, map.lower, map.upper, map.support, map.origin);
        };
        Random random(1);
        int refused = 0;
        for (int trial = 0; trial < 500; ++trial) {
            std::string bytes = whole;
            char& byte = bytes[random.below(std::ssize(bytes))];
            byte = static_cast<char>(byte ^ (1 << random.below(8)));
            Study read;
            const Path damaged = scratch_.write("damaged.h5", bytes);
            const QString cause = errorOf([&] { read = readStudy(damaged); });
            QVERIFY2(
                cause.contains("damaged.h5") || numbersOf(read) == numbersOf(study),
                fmt::format("byte {} after the heap: {}",
                            &byte - bytes.data() - std::ssize(whole.substr(0, whole.find("GCOL"))),
                            fmt::join(read.warnings, " "))
                    .c_str());
            refused += cause.isEmpty() ? 0 : 1;
        }
        std::filesystem::remove(scratch_.path("damaged.h5"));
        QCOMPARE_GT(refused, 400); // The samples alone are 80% of the file.
    }

    void aKilledWritersFileIsRemovedByTheNextInItsFolder() {
        const Scratch folder;
        const Path abandoned = folder.path(".old.h5.partial");
        const Path foreign = folder.path("download.h5.partial");
        for (const Path& leftover : {abandoned, foreign})
            copy_file(path_, leftover);
        writeStudy(folder.path("new.h5"), fullStudy());
        QVERIFY(!exists(abandoned));
        QVERIFY(exists(foreign));
    }

    void aNewerOrDamagedStudyIsRefused() {
        const std::string whole = readBytes(path_);
        changeHdf5(path_, [](const Hdf5Group& root) {
            root.set("format_version", studyFormatVersion + 1);
        });
        VERIFY_CONTAINS(errorOf([&] { readStudy(path_); }), "newer release");
        scratch_.write(path_.filename(), whole.substr(0, whole.size() / 2));
        VERIFY_CONTAINS(errorOf([&] { readStudy(path_); }), "damaged or cut off");
        scratch_.write(path_.filename(), whole);
        changeHdf5(path_, [](const Hdf5Group& root) {
            root.child("maps").child("z").setArray<float>("lower", Frames::Zero(1, 4));
        });
        VERIFY_CONTAINS(errorOf([&] { readStudy(path_); }), "differ in length");
    }
};

ATRIALAB_SUITE(StudyFileTest);

} // namespace atrialab

#include "study_file_test.moc"
