#include "io/tables/workbook.h"

#include "io/archive.h"
#include "io/limits.h"
#include "io/text/text_stream.h"
#include "io/text/xml.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <utility>

namespace atrialab {
namespace {

constexpr const char* workbookPart = "xl/workbook.xml";

/// A spreadsheet keeps a time or a date as a number of days; only the cell's style tells.
enum class CellStyle { Number, Time, Date };

CellStyle styleOfFormat(int id, std::string_view code) {
    if (code.empty() && ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id == 32 || id == 33))
        return CellStyle::Time;
    if (code.empty())
        return (id >= 14 && id <= 36) || (id >= 50 && id <= 58) ? CellStyle::Date
                                                                : CellStyle::Number;
    std::string letters;
    for (std::size_t place = 0; place < code.size(); ++place) {
        const bool elapsed =
            code[place] == '[' && code.find_first_not_of("hms", place + 1) == code.find(']', place);
        if (code[place] == '"' || (code[place] == '[' && !elapsed))
            place = std::min(code.find(code[place] == '"' ? '"' : ']', place + 1), code.size());
        else if (code[place] == '\\' || code[place] == '_' || code[place] == '*')
            ++place;
        else
            letters += code[place];
    }
    letters = keyOf(letters);
    if (holds(letters, "yy") || holds(letters, "d"))
        return CellStyle::Date;
    return holds(letters, "h") || holds(letters, "ss") ? CellStyle::Time : CellStyle::Number;
}

std::string clockText(double days) {
    const long long micros = std::llround(days * 864e8);
    return fmt::format("{}:{:02}:{:02}.{:06}", micros / 3'600'000'000, micros / 60'000'000 % 60,
                       micros / 1'000'000 % 60, micros % 1'000'000);
}

/// Of a shared or an inline string, whose parts may differ in font.
std::string richText(const pugi::xml_node& item) {
    std::string text = item.child_value("t");
    for (const auto run : item.children("r"))
        text += run.child_value("t");
    return text;
}

std::string quotedForCsv(std::string_view text) {
    if (text.find_first_of(",\"\n") == std::string_view::npos)
        return std::string(text);
    std::string cell = "\"";
    for (const char letter : text)
        cell.append(letter == '"' ? 2 : 1, letter);
    return cell + '"';
}

/// "AB12" is in column 27, counting from 0.
std::size_t columnOfReference(std::string_view reference) {
    std::size_t column = 0;
    for (const char letter :
         reference.substr(0, std::min<std::size_t>(3, reference.find_first_of("0123456789"))))
        column = 26 * column + (static_cast<unsigned char>(letter) & 31U);
    return std::max<std::size_t>(column, 1) - 1;
}

class Workbook {
public:
    /// Of each sheet, only the first `sheetBytes` of XML are read.
    Workbook(const Path& path, std::size_t sheetBytes)
        : path_(path), sheetBytes_(sheetBytes),
          budgetBytes_(mostExpandedBytes(static_cast<double>(std::filesystem::file_size(path)))) {
        const pugi::xml_document relations = part("xl/_rels/workbook.xml.rels");
        std::map<std::string, std::string> targets;
        for (const auto relation : relations.child("Relationships").children("Relationship")) {
            const std::string target = relation.attribute("Target").value();
            const std::string member = target.starts_with('/') ? target.substr(1) : "xl/" + target;
            const std::string_view type = relation.attribute("Type").value();
            if (type.ends_with("/sharedStrings"))
                readStrings(member);
            else if (type.ends_with("/styles"))
                readStyles(member);
            targets[relation.attribute("Id").value()] = member;
        }
        const pugi::xml_document document = part(workbookPart);
        const pugi::xml_node book = document.child("workbook");
        from1904_ = book.child("workbookPr").attribute("date1904").as_bool();
        for (const auto sheet : book.child("sheets").children("sheet"))
            for (const auto attribute : sheet.attributes())
                if (std::string_view(attribute.name()).ends_with(":id") &&
                    std::string_view(sheet.attribute("state").as_string("visible")) == "visible")
                    members_.emplace_back(sheet.attribute("name").value(),
                                          targets[attribute.value()]);
    }

    std::vector<Worksheet> sheets(std::size_t most) {
        std::vector<Worksheet> found;
        for (const auto& [name, member] : members_)
            if (std::string csv = found.size() < most ? csvOf(part(member, sheetBytes_)) : "";
                csv.find_first_not_of(",\n") != std::string::npos)
                found.push_back({name, std::move(csv)});
        return found;
    }

private:
    void spend(std::size_t bytes) {
        if ((budgetBytes_ -= static_cast<double>(bytes)) < 0)
            throw Error("the workbook expands beyond all bounds; save the sheet as CSV");
    }

    pugi::xml_document part(const std::string& member, std::size_t limit = std::string::npos) {
        constexpr std::size_t bytesPerPart = 100'000; // Sheets may name one part without end.
        const auto bytes = readZipMember(
            path_, member, std::min(limit, static_cast<std::size_t>(budgetBytes_) + 1));
        spend(bytesPerPart + (bytes ? bytes->size() : 0));
        pugi::xml_document document;
        if (!bytes || (!document.load_buffer(bytes->data(), bytes->size(),
                                             pugi::parse_default | pugi::parse_ws_pcdata_single) &&
                       bytes->size() < limit))
            throw Error("the workbook is damaged: its part '{}' cannot be read; save it again",
                        member);
        removeNamespacePrefixes(document);
        return document;
    }

    void readStrings(const std::string& member) {
        const pugi::xml_document document = part(member);
        for (const auto item : document.child("sst").children("si"))
            strings_.push_back(richText(item));
    }

    void readStyles(const std::string& member) {
        const pugi::xml_document document = part(member);
        std::map<int, std::string> codes;
        for (const auto format :
             document.first_element_by_path("styleSheet/numFmts").children("numFmt"))
            codes[format.attribute("numFmtId").as_int()] = format.attribute("formatCode").value();
        for (const auto style :
             document.first_element_by_path("styleSheet/cellXfs").children("xf")) {
            const int id = style.attribute("numFmtId").as_int();
            styles_.push_back(styleOfFormat(id, codes[id]));
        }
    }

    std::string textOf(const pugi::xml_node& cell) const {
        const std::string_view type = cell.attribute("t").as_string("n");
        std::string value = cell.child_value("v");
        if (type == "inlineStr")
            return richText(cell.child("is"));
        if (value.empty()) // A script wrote the formula, and no spreadsheet has computed it yet.
            return type != "str" && !cell.child("f").empty() ? "=formula without a result" : "";
        if (type == "s") {
            if (const std::size_t index = cell.child("v").text().as_ullong();
                index < strings_.size())
                return strings_[index];
            throw Error("the workbook is damaged: the text of cell {} is missing; save it again",
                        cell.attribute("r").value());
        }
        if (type == "b")
            return value == "0" ? "FALSE" : "TRUE";
        const std::size_t style = cell.attribute("s").as_ullong();
        if (type != "n" || style >= styles_.size() || styles_[style] == CellStyle::Number)
            return value;
        const double days = parseNumber(value).value_or(-1);
        if (days < 0 || days > 3e6)
            return "#date";
        if (styles_[style] == CellStyle::Time)
            return clockText(days);
        const std::chrono::year_month_day date(std::chrono::sys_days(
            std::chrono::days(static_cast<int>(days) - (from1904_ ? 24107 : 25569))));
        return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()),
                           static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                           days == std::floor(days) ? ""
                                                    : " " + clockText(days - std::floor(days)));
    }

    std::string csvOf(const pugi::xml_document& sheet) {
        constexpr std::size_t mostRows = 1U << 20U;
        std::vector<std::pair<std::string, std::size_t>> lines; // Each with its last column.
        std::size_t widest = 0;
        for (const auto row : sheet.first_element_by_path("worksheet/sheetData").children("row")) {
            lines.resize(std::max(lines.size() + 1,
                                  std::min<std::size_t>(row.attribute("r").as_ullong(), mostRows)));
            auto& [line, last] = lines.back();
            std::size_t next = 0;
            for (const auto cell : row.children("c")) {
                const std::size_t column =
                    std::max(next, columnOfReference(cell.attribute("r").value()));
                next = column + 1;
                if (const std::string text = textOf(cell); !text.empty()) {
                    spend(text.size() + column - last);
                    line.append(column - std::exchange(last, column), ',')
                        .append(quotedForCsv(text));
                }
            }
            widest = std::max(widest, last);
        }
        std::string csv;
        for (const auto& [line, last] : lines) {
            const std::size_t padding = line.empty() ? 0 : widest - last;
            spend(padding);
            csv.append(line).append(padding, ',') += '\n';
        }
        return csv;
    }

    Path path_;
    std::size_t sheetBytes_;
    double budgetBytes_;
    bool from1904_ = false;
    std::vector<std::string> strings_;
    std::vector<CellStyle> styles_;
    std::vector<std::pair<std::string, std::string>> members_; ///< Of each sheet, after its name.
};

} // namespace

bool isWorkbook(const Path& path) {
    try {
        return readBytes(path, 4) == "PK\3\4" && readZipMember(path, workbookPart, 0).has_value();
    } catch (const Error&) { // Reading it as an archive names the damage.
        return false;
    }
}

std::vector<Worksheet> readWorksheets(const Path& path) {
    return withFileContext(path,
                           [&] { return Workbook(path, std::string::npos).sheets(limits::files); });
}

std::string startOfWorkbook(const Path& path) {
    try {
        const std::vector<Worksheet> first = Workbook(path, 1U << 17U).sheets(1);
        return first.empty() ? "" : first.front().csv;
    } catch (const Error&) { // Reading all of it names the damage.
        return "";
    }
}

} // namespace atrialab
