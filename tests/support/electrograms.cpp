#include "support/electrograms.h"

#include "base/random.h"

namespace atrialab {

double spiralTurns(const Vec3& position, double timeS) {
    return 5.5 * timeS - std::atan2(position.y(), position.x()) / (2 * pi) + position.z() / 150;
}

double beatTurns(const Vec3& position, double timeS) {
    return (timeS - 0.3 - position.x() / 800) / 0.8;
}

std::vector<std::vector<double>> activationsOfTurns(const Turns& turns, const Mesh& mesh,
                                                    double seconds) {
    std::vector<std::vector<double>> trains;
    for (const Vec3& vertex : mesh.vertices) {
        std::vector<double>& train = trains.emplace_back();
        for (int ms = -200; ms < 1000 * seconds + 200; ++ms)
            if (std::floor(turns(vertex, (ms + 0.5) / 1000)) >
                std::floor(turns(vertex, (ms - 0.5) / 1000)))
                train.push_back(ms / 1000.0);
    }
    return trains;
}

Study electrogramStudy(const Turns& turns, double seconds) {
    Mesh wall = sphere(3);
    wall.name = "Atrium";
    // Turned, so that no electrode lies on a node or in a core.
    Mesh sites = sphere(2);
    for (Vec3& site : sites.vertices)
        site = Eigen::AngleAxisd(0.25, Vec3(1, 2, 0.5).normalized()) * site;
    Recording recording{"Basket", Origin::Synthetic, {1000}, wall.name};
    Random random(1);
    const auto trains = activationsOfTurns(turns, sites, seconds);
    for (Index site = 0; site < sites.vertexCount(); ++site) {
        const auto signal = [&](double timeS) {
            double sum = 0.01 * random.normal();
            for (const double activationS : trains[site])
                if (const double lag = (timeS - activationS) / 0.005; std::abs(lag) < 30)
                    sum -= lag / std::pow(1 + lag * lag, 1.2);
            return sum;
        };
        const ElectrodePath place(sites.vertices[site]);
        recording.channels.push_back({fmt::format("E{}", site), "mV", SignalType::Unipolar,
                                      signalOf(signal, seconds, 1000), place, place});
    }
    return {{wall}, {recording}};
}

} // namespace atrialab
