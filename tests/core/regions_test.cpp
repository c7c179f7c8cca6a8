#include "geometry/measures.h"
#include "geometry/wall_paths.h"
#include "mapping/layers/change_layers.h"
#include "mapping/layers/layers.h"
#include "mapping/regions/left_atrium.h"
#include "mapping/regions/region_edits.h"
#include "simulate/anatomy.h"
#include "support/estimates.h"
#include "support/suite.h"

#include <numeric>

namespace atrialab {

class RegionsTest : public QObject {
    Q_OBJECT

    static Vec3 middleOfRegion(const Mesh& wall, const Regions& regions, const std::string& name) {
        const std::vector<int>& vertices = named(regions, name, "region").vertices;
        Vec3 sum = Vec3::Zero();
        for (const int vertex : vertices)
            sum += wall.vertices[vertex];
        return sum / static_cast<double>(vertices.size());
    }

private slots:
    void distanceFollowsAGreatCircle() {
        const Vec3 from = 30 * Vec3(1, 0.3, 0.2).normalized();
        const Vec3 to = 30 * Vec3(-0.5, 0.4, 0.9).normalized();
        VERIFY_NEAR(pathLengthMm(pathAlongWall(sphere(5), {from, to})),
                    30 * std::acos(from.dot(to) / 900), 0.2);
        VERIFY_NEAR(pathLengthMm(pathAlongWall(sheet(41, 41, 1), {{1.3, 2, 0}, {31.3, 15, 0}})),
                    std::hypot(30, 13), 0.05);
        QCOMPARE(pathLengthMm(pathAlongWall(sheet(5, 5, 1), {{1, 1, 0}, {1, 1, 0}})), 0.0);
    }

    void anOutlineEnclosesItsAreaWhicheverWayItRuns() {
        const Mesh wall = sphere(6);
        const Eigen::AngleAxisd turn(0.4, Vec3(1, 2, 3).normalized());
        std::vector<Vec3> octant{turn * Vec3(30, 0, 0), turn * Vec3(0, 30, 0),
                                 turn * Vec3(0, 0, 30)};
        for (int way = 0; way < 2; ++way, std::ranges::reverse(octant))
            VERIFY_NEAR(vertexAreasMm2(wall)(verticesWithin(wall, octant)).sum() / (pi * 900 / 2),
                        1, 0.01);
    }

    void generatedAtriaAreNamedHoweverTheyAreTurned() {
        for (const int seed : {1, 2, 3, 4}) {
            Random random(seed);
            const Mesh upright = generateAnatomy(AnatomyKind::LeftAtrium, 2.5, random);
            Mesh turned = upright;
            for (Vec3& vertex : turned.vertices)
                vertex = Eigen::AngleAxisd(1.3 * seed, Vec3(1, -2, seed).normalized()) * vertex +
                         Vec3(200, -90, 40);
            const Regions regions = findAtrialRegions(turned).regions;
            const auto at = [&](const char* name) {
                return middleOfRegion(upright, regions, name);
            };
            QVERIFY(at("LSPV").x() > 15 && at("LIPV").x() > 15 && at("RSPV").x() < -15 &&
                    at("RIPV").x() < -15);
            QVERIFY(at("LSPV").z() > at("LIPV").z() + 10 && at("RSPV").z() > at("RIPV").z() + 10);
            QVERIFY(at("LAA").y() < -15 && at("roof").z() > 15 && at("septum").x() < -10 &&
                    at("posterior wall").y() > 10);
            const auto rows = measureRegions(upright, regions, {});
            QCOMPARE(rows.size(), 11U);
            VERIFY_NEAR(
                std::accumulate(rows.begin(), rows.end(), 0.0,
                                [](double sum, const RegionRow& row) { return sum + row.areaCm2; }),
                surfaceAreaMm2(upright) / 100, 1e-6);
        }
    }

    void whatIsNoAtriumIsRefused() {
        for (const Mesh& mesh : {sphere(4), sheet(30, 30, 2)})
            VERIFY_CONTAINS(errorOf([&] { findAtrialRegions(mesh); }),
                            "not shaped like a left atrium");
    }

    void aCorrectionMovesWallBetweenAnatomicalRegionsOnly() {
        Regions regions{{"roof", {0, 1, 2}, true}, {"septum", {3}, true}};
        addToRegion(regions, "box", {1, 2, 3});
        addToRegion(regions, "septum", {2});
        renameRegion(regions, "roof", "septum");
        QCOMPARE(regions,
                 Regions({{"septum", {0, 1}, true}, {"roof", {2, 3}, true}, {"box", {1, 2, 3}}}));
    }

    void aMeshsArraysAreLayersAndRegions() {
        Mesh wall = sheet(11, 11, 4);
        wall.arrays = {{"tag", "",
                        Eigen::VectorXf::NullaryExpr(
                            121, [](Index node) { return node % 11 < 5 ? 1.0F : 3.0F; })},
                       {"x", "mm", Eigen::VectorXf::NullaryExpr(121, [](Index node) {
                            return 4 * static_cast<float>(node % 11) + 0.5F;
                        })}};
        const MapSources sources(outlineOf(std::make_shared<Study>(Study{{wall}})), "");
        WallValues x = valuesOnWall(deriveField("array:x", sources), *sources.wall);
        x.threshold = 10.6;
        QCOMPARE(regionsOfArray(sources.wall->arrays[0]).size(), 2U);
        const RegionRow whole = measureRegions(*sources.wall, {}, {x}).front();
        VERIFY_NEAR(whole.areaCm2, 16, 1e-9);
        VERIFY_NEAR(whole.layers[0].mean, 20.5, 0.01);
        VERIFY_NEAR(whole.layers[0].underCm2, 4.04, 0.1);
        VERIFY_CONTAINS(errorOf([&] { regionsOfArray(wall.arrays[1]); }), "holds no labels");
    }

    void aChangeIsKnownOnlyWhereBothMapsAre() {
        const auto at = [](double hz, const char* name) {
            SurfaceMap map = mapOf(
                sheet(9, 9, 4),
                [hz](const Vec3& /*at*/, double timeS) { return actionPotential(hz * timeS); }, 4);
            map.name = name;
            return map;
        };
        Study study{.maps = {at(7, "first"), at(4.5, "second")}};
        study.maps[0].values.col(0).fill(notMeasured);
        MapSources sources(outlineOf(std::make_shared<Study>(study)), "second");
        sources.options.before = "first";
        const FieldFrame change = deriveField("change:dominant-frequency", sources).at(0);
        QVERIFY(!change.isShown(0));
        VERIFY_NEAR(change.values[40], -2.5, 0.03);
        VERIFY_CONTAINS(errorOf([&] { deriveField("change:phase", sources); }),
                        "cannot be subtracted");
    }
};

ATRIALAB_SUITE(RegionsTest);

} // namespace atrialab

#include "regions_test.moc"
