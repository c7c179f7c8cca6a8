#pragma once

#include "io/files.h"
#include "study/surface_map.h"

#include <QTemporaryDir>

#include <functional>

// Inputs whose right answers follow from mathematics.

namespace atrialab {

/// A folder that goes away with the test.
class Scratch {
public:
    Path path(const std::string& name = "") const {
        return Path(folder_.path().toStdString()) / name;
    }
    QString qPath(const QString& name = "") const { return folder_.filePath(name); }
    Path write(const std::string& name, std::string_view bytes) const;

private:
    QTemporaryDir folder_;
};

/// A file in tests/fixtures.
Path fixture(const std::string& name);

/// In the plane z = 0 from the origin, facing +z; `nodesX` by `nodesY` vertices, x running fastest.
Mesh sheet(int nodesX, int nodesY, double spacingMm);

/// Of radius 30 mm around the origin, with 258 vertices at level 3 and four times as many at each
/// next.
Mesh sphere(int level);

using WaveOverWall = std::function<double(const Vec3& position, double timeS)>;

/// A 5 Hz wave that turns counter-clockwise around +z, and so clockwise around -z.
double rotorPair(const Vec3& position, double timeS);

/// An action potential from 0 to 1, with its upstroke at each whole turn.
double actionPotential(double turns);

SurfaceMap mapOf(const Mesh& mesh, const WaveOverWall& wave, double seconds);
Signal signalOf(const std::function<double(double timeS)>& value, double seconds, double rateHz);

/// A sharp downstroke at each whole turn, as in a unipolar electrogram.
double unipolarDeflection(double turns, double rateHz);

std::string asObj(const Mesh& mesh);

/// mesh.obj, signals.csv and electrodes.csv: `wave` at 100 Hz on every `stride`th vertex.
void writePlainCase(const Scratch& scratch, const Mesh& mesh, const WaveOverWall& wave,
                    double seconds, int stride);

/// A small export in EnSite's layout, in the folder "export": `rotorPair` as 42 bipoles and lead
/// II for 3 s at 1 kHz, on the second of two volumes.
Path writeEnsiteExport(const Scratch& scratch);

} // namespace atrialab
