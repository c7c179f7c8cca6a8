#include "protocol/drawing_request.h"

#include <nlohmann/json.hpp>

namespace atrialab {

// NOLINTBEGIN(readability-identifier-naming): the library names these functions.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(DrawingRequest::Panel, map, layer)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(DrawingRequest::Rating, pack, rater, key, answers, notSure, ties)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(DrawingRequest::Look, referenceChannel, referencePlace, windowMs,
                                   before, scales, marks, lesionValue, white)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(DrawingRequest::Plot, kind, x, y, groups, filters, driver)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(DrawingRequest, plot, look, study, output, panels, recording,
                                   view, camera, timeS, seconds, speed, width, height, lowVoltageMv,
                                   isochroneMs, hideElectrodes, hideDetector, trails, annotators,
                                   rating)
// NOLINTEND(readability-identifier-naming)

std::string toJson(const DrawingRequest& request) {
    return nlohmann::json(request).dump();
}

DrawingRequest parseDrawingRequest(const std::string& json) {
    return nlohmann::json::parse(json).get<DrawingRequest>();
}

} // namespace atrialab
