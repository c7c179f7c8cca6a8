#include "simulate/smooth_field.h"

namespace atrialab {

SmoothField::SmoothField(double wavelengthMm, Random& random) : waves_(12) {
    for (Eigen::Vector4d& wave : waves_) {
        wave.head<3>() = randomDirection(random);
        wave.head<3>() *= 2 * pi / wavelengthMm * random.uniform(0.6, 1.4);
        wave[3] = random.uniform(0, 2 * pi);
    }
}

double SmoothField::operator()(const Vec3& point) const {
    double sum = 0;
    for (const Eigen::Vector4d& wave : waves_)
        sum += std::cos(wave.head<3>().dot(point) + wave[3]);
    return sum * std::sqrt(2 / static_cast<double>(waves_.size()));
}

Vec3 randomDirection(Random& random) {
    return Vec3{random.normal(), random.normal(), random.normal()}.normalized();
}

} // namespace atrialab
