#include "cli/program.h"
#include "io/study/study_file.h"
#include "support/vendor_files.h"

#include <complex>

namespace atrialab {

class CartoSweepTest : public QObject {
    Q_OBJECT

    /// By how much a node's 5 Hz wave comes later than its angle around z says, at the first point.
    static std::complex<double> delayAt(const SurfaceMap& map, Index node) {
        const Vec3& at = map.mesh.vertices[node];
        std::complex<double> sum = 0;
        for (Index frame = 50; frame < 150; ++frame)
            sum += std::polar(1.0,
                              2 * pi * 5 * map.timeline.timeS(frame) - std::atan2(at.y(), at.x())) *
                   static_cast<double>(map.values(frame, node));
        return sum;
    }

private slots:
    void sharedSitesCarryTheTimingAcrossShortenedPauses() {
        const Scratch scratch;
        // Each pause loses 0.35 of a cycle when it is shortened.
        writeCartoExport(scratch, {.points = 4, .everyMs = 200'070, .advance = 14});
        VERIFY_CONTAINS(runCli(scratch, "import carto -o case.h5").messages, "shortened");
        VERIFY_RUNS(scratch, "impute case.h5 --method template");
        const SurfaceMap map = readStudy(scratch.path("case.h5")).maps.back();
        for (const Index node : {24, 38, 55}) // Each was measured at only one later point.
            VERIFY_NEAR(std::arg(delayAt(map, node) / delayAt(map, 8)), 0, 0.2);
    }
};

ATRIALAB_SUITE(CartoSweepTest);

} // namespace atrialab

#include "carto_sweep_test.moc"
