#pragma once

#include "support/samples.h"

namespace atrialab {

/// With the bipolar voltage x + 100, missing at vertex 0, and the first `cutTriangles` cut away.
std::string cartoMeshText(const Mesh& mesh, int cutTriangles = 0);

struct CartoSample {
    int points = 2;
    int everyMs = 3000;
    bool newer = false; ///< Version 4.1, with narrow columns and the channels named with the point.
    int samples = 2500;
    int advance = 20; ///< In place of the 20 below; with less, neighbouring points share sites.
};

/// The folder "carto", whose map "1-LA" is `sphere(3)`. For point p, from 0, a catheter with two
/// shaft electrodes and five splines of four has its electrode e, from 0, on vertex (20p + e) mod
/// 258. They record a 5 Hz wave that turns around z, and lead II is 0.3 mV. There is one ablation
/// tag.
Path writeCartoExport(const Scratch& scratch, const CartoSample& sample = {});

/// Three samples at 2 kHz: "II" has 2.5, -2.5 and 0 mV, and "CS 1-2" 0.25, 0 and -0.5 mV.
std::string labSystemText();

/// The same channels at 977 Hz, in "case.inf" and the "case.txt" that this returns.
Path writeCardioLabExport(const Scratch& scratch);

/// A square of 10 mm in µm, of two triangles and a quadrilateral, in "square.pts" and
/// "square.elem". The "vm.igb" that this returns has 10 f + n at node n of 3 frames f, 2 ms apart.
Path writeOpenCarpRun(const Scratch& scratch);

} // namespace atrialab
