#include "file_jobs/simulate_body_surface.h"

#include "file_jobs/import.h"

namespace atrialab {

std::pair<Study, BodySurface> simulateStudyWithVest(const PatientSettings& patient,
                                                    const VestSettings& vest,
                                                    const Progress& progress) {
    VirtualHeart heart = simulateHeart(patient, progress);
    BodySurface body = simulateBodySurface(heart, vest, patient.seed);
    placeRecordings(heart.study, "");
    return {std::move(heart.study), std::move(body)};
}

} // namespace atrialab
