#pragma once

#include "geometry/geodesics.h"
#include "mapping/drivers/lag_field.h"

namespace atrialab {

/// A vertex, or the vertices of an opening's rim.
struct DriverPlace {
    std::vector<int> vertices;
    Vec3 position;
    Vec3 normal;

    bool isOpening() const { return vertices.size() > 1; }
};

/// Vertices about 2.5 mm apart or more, and the openings.
std::vector<DriverPlace> driverPlacesOf(const Mesh& mesh);

/// Waves that leave a centre, and turn about it once in each cycle unless `charge` is zero.
struct SourceFit {
    int charge = 0;         ///< +1 counter-clockwise, seen from outside.
    float radiansPerMm = 0; ///< Outwards.
    double agreement = -1;  ///< The mean cosine between its lags and the recorded ones.
};

/// How well sources at one place explain the lags around it, beside what else would.
struct PlaceFit {
    SourceFit focal;
    SourceFit turning;
    double passing = 0;      ///< The agreement of the best plane wave.
    double still = 0;        ///< That of all places firing at once.
    double coherence = 0;    ///< The most that any explanation could reach.
    double weight = 0;       ///< Of the lags: about 8 if all around was recorded.
    double lopsidedness = 1; ///< 0 if the spots surround it, 1 if they lie on one side.
    double cycleS = notMeasured;
    double slowness = 0; ///< The logarithm of the cycle over that of the wall's fastest part.
    // The means of the waves' own headings, from -1 to 1.
    double nearCircling = 0; ///< Counter-clockwise, about 8 mm away.
    double farLeaving = 0;   ///< Outwards, about 19 mm away.
};

/// Lags count less and less up to twice as far from a place. The close reach suits a driver that
/// holds only a small patch.
inline constexpr float wideReachMm = 16;
inline constexpr float closeReachMm = 9;

/// A lag field as seen from one place.
class Surroundings {
public:
    Surroundings(const LagField& field, const DriverPlace& place, const Mesh& mesh,
                 const Geodesics& geodesics);

    PlaceFit fit(float reachMm) const;

    /// Along the wall.
    float distanceMm(Index spot) const { return distancesMm_[spot]; }

    /// The sum of a spot's headings, as outwards + i counter-clockwise.
    std::complex<double> flowAt(Index spot) const;

    /// How much a lag counts at the wide reach; zero if it is far away.
    float weightOf(const SpotLag& lag) const {
        return lag.weight * reach_[lag.from] * reach_[lag.to];
    }

    /// The angle of the lag's phasor if that source alone made the waves.
    float expectedAngle(const SpotLag& lag, const SourceFit& source) const;

private:
    /// The root of each spot's weight.
    Eigen::ArrayXf within(float reachMm) const;
    float turnOf(const SpotLag& lag) const;
    void addRhythm(PlaceFit& fit) const;
    void addFlows(PlaceFit& fit) const;

    const LagField& field_;
    const DriverPlace& place_;
    Eigen::ArrayXf distancesMm_;
    Eigen::ArrayXcf offsetsMm_; ///< In the place's tangent plane.
    Eigen::ArrayXf bearings_;
    Eigen::ArrayXf reach_;
};

} // namespace atrialab
