#include "io/study/driver_verdicts.h"

namespace atrialab {

std::string reviewNameOf(const Driver& driver, const SurfaceMap& map) {
    // No map's name has a slash.
    return fmt::format("drivers/{}/{} at {} {} {}",
                       map.recordingId.empty() ? fingerprintOf(map) : map.recordingId,
                       nameOf(driver.kind), std::lround(driver.position.x()),
                       std::lround(driver.position.y()), std::lround(driver.position.z()));
}

std::vector<Verdict> verdictsUnder(const std::string& reviewName, const Reviews& reviews) {
    const auto review = reviews.find(reviewName);
    std::vector<Verdict> verdicts =
        review == reviews.end() ? std::vector<Verdict>() : review->second.verdicts;
    std::erase_if(verdicts,
                  [](const Verdict& verdict) { return verdict.decision == Decision::Undecided; });
    return verdicts;
}

std::string verdictsInWords(const std::vector<Verdict>& verdicts) {
    std::string text;
    for (const Verdict& verdict : verdicts)
        text += (text.empty() ? "" : " ") + verdict.inWords(verdict.mapFingerprint);
    return text;
}

} // namespace atrialab
