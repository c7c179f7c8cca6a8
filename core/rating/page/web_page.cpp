#include "rating/page/web_page.h"

#include "rating/drawing/phase_picture.h"
#include "rating/drawing/sheet.h"
#include "rating/files/formats.h"
#include "rating/files/json.h"
#include "rating/order.h"

namespace atrialab::rating {
namespace {

constexpr const char* pageMarkup =
#include "embedded/page.html.inc"
    ;
constexpr const char* pageScript =
#include "embedded/page.js.inc"
    ;

Json phaseAsJson(const Tracing& tracing, Json& walls) {
    Json wall = Json::array();
    for (const double value : tracing.wall.reshaped<Eigen::RowMajor>())
        wall.push_back(std::round(100 * value) / 100);
    const auto index = std::find(walls.begin(), walls.end(), wall) - walls.begin();
    if (index == std::ssize(walls))
        walls.push_back(wall);
    // A character for each node, counted from '?', with the last for no phase.
    std::vector<std::string> frames(tracing.values.rows());
    for (Index frame = 0; frame < tracing.values.rows(); ++frame)
        for (const float turns : tracing.values.row(frame))
            frames[frame] += static_cast<char>(
                '?' + (std::isnan(turns) ? phaseLevels
                                         : std::lround((turns + 1) * phaseLevels) % phaseLevels));
    return {{"wall", index}, {"frames", frames}};
}

Json tracingAsJson(ItemKind kind, const Tracing& tracing, Json& walls) {
    const Sheet sheet = sheetOf(kind, tracing);
    std::string path;
    for (const PaperLine& line : sheet.paper.lines)
        for (const PaperPoint& point : line)
            path += fmt::format("{}{:.2f},{:.2f}", &point == line.data() ? 'M' : ' ', point.x(),
                                point.y());
    Json json{{"width", sheet.paper.widthMm},
              {"height", sheet.paper.heightMm},
              {"mmPerS", sheet.mmPerS},
              {"mmPerMv", sheet.mmPerMv},
              {"path", path},
              {"labels", Json::array()}};
    for (const PaperLabel& label : sheet.paper.labels)
        json["labels"].push_back({label.start.x(), label.start.y(), label.text});
    if (kind == ItemKind::Phase)
        json["phase"] = phaseAsJson(tracing, walls);
    return json;
}

} // namespace

std::string webPageOf(const Pack& pack) {
    const Questionnaire& questionnaire = pack.questionnaire;
    Json data = jsonOf(questionnaire);
    for (std::size_t question = 0; question < questionnaire.questions.size(); ++question)
        data["questions"][question]["keys"] = questionnaire.keysOf(question);
    Json walls = Json::array();
    Json items = Json::array();
    for (const Item& item : pack.items) {
        items.push_back(Json::array());
        for (const Tracing& tracing : item)
            items.back().push_back(tracingAsJson(questionnaire.kind, tracing, walls));
    }
    data.update({{"id", pack.id},
                 {"answersFormat", nameOf(Format::Answers)},
                 {"formatVersion", formatVersion},
                 {"firstShowings", firstShowings(pack)},
                 {"palette", phasePalette()},
                 {"framesPerS", phaseFramesPerS},
                 {"msPerFrame", 1000 / phaseRateHz},
                 {"walls", walls},
                 {"items", items}});
    // With no '<' left in it, no text can end the element that holds it.
    std::string safe;
    for (const char letter : textOf(data, -1))
        safe += letter == '<' ? std::string("\\u003c") : std::string(1, letter);
    return fmt::format("{}<script id=\"pack\" type=\"application/json\">{}</script>\n"
                       "<script>\n{}</script>\n",
                       pageMarkup, safe, pageScript);
}

} // namespace atrialab::rating
