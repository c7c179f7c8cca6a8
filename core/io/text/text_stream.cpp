#include "io/text/text_stream.h"

#include "io/limits.h"
#include "io/text/encoding.h"

#include <fast_float/fast_float.h>

#include <cmath>
#include <utility>

namespace atrialab {
namespace {

/// Appends `lines` with each `unwanted` replaced by a single character.
void appendReplacing(std::string& text, std::string_view lines, std::string_view unwanted,
                     char wanted) {
    for (std::size_t found = 0; (found = lines.find(unwanted)) != std::string_view::npos;
         lines.remove_prefix(found + unwanted.size()))
        text.append(lines.substr(0, found)).push_back(wanted);
    text += lines;
}

} // namespace

TextStream::TextStream(const Path& path, std::size_t limit)
    : path_(path), file_(path), size_(std::min(file_.size(), limit)),
      encoding_(wideEncodingOf(file_.read(0, std::min<std::size_t>(size_, 4)))),
      wide_(!encoding_.empty()) {
    refill();
    while (ahead().starts_with("\xef\xbb\xbf"))
        skip(3);
}

void TextStream::refill() {
    text_.erase(0, position_);
    dropped_ += std::exchange(position_, 0);
    while (text_.size() < 2 * lookAheadBytes && offset_ < size_) {
        const std::string_view bytes =
            file_.read(offset_, std::min(4 * lookAheadBytes, size_ - offset_));
        offset_ += bytes.size();
        const std::size_t searched = unfinishedLine_.size();
        if (!wide_)
            unfinishedLine_ += bytes;
        else if (const std::size_t left = appendAsUtf8(unfinishedLine_, bytes, encoding_);
                 offset_ < size_)
            offset_ -= left;

        std::size_t end = unfinishedLine_.size();
        if (offset_ < size_) { // The last byte waits, as it may be the first half of "\r\n".
            const std::size_t last = std::string_view(unfinishedLine_)
                                         .substr(searched, end - searched - 1)
                                         .find_last_of("\r\n");
            end = last == std::string_view::npos ? 0 : searched + last + 1;
            end += end > 0 && unfinishedLine_[end] == '\n' ? 1 : 0;
        } else if (unfinishedLine_.ends_with('\x1a')) { // The end-of-file mark of DOS.
            --end;
        }
        appendLines(std::string_view(unfinishedLine_).substr(0, end));
        unfinishedLine_.erase(0, end);
        if (static_cast<double>(unfinishedLine_.size()) > limits::lineBytes)
            throw Error("{}: a line is longer than the limit of {:.0f} bytes", path_.string(),
                        limits::lineBytes);
    }
}

void TextStream::appendLines(std::string_view lines) {
    std::string plain;
    if (!isAscii(lines)) {
        if (encoding_.empty())
            encoding_ = lines.starts_with("\xef\xbb\xbf") ? "UTF-8" : guessEncoding(lines);
        std::string decoded;
        if (wide_ || encoding_ == "UTF-8")
            decoded = withoutStrayBytes(lines);
        else
            appendAsUtf8(decoded, lines, encoding_);
        appendReplacing(plain, decoded, "\xc2\xa0", ' ');
        lines = plain;
    }
    const std::size_t first = text_.size();
    appendReplacing(text_, lines, "\r\n", '\n');
    for (std::size_t lone = first; (lone = text_.find('\r', lone)) != std::string::npos;)
        text_[lone] = '\n';
}

double TextStream::shareRead() const {
    const auto decoded = static_cast<double>(dropped_ + text_.size() + unfinishedLine_.size());
    return static_cast<double>(dropped_ + position_) / decoded * static_cast<double>(offset_) /
           static_cast<double>(size_);
}

bool Lines::next() {
    for (text_ = {}; text_.empty(); ++line_) {
        const std::string_view ahead = stream_.ahead();
        if (ahead.empty())
            return false;
        const std::string_view line = ahead.substr(0, ahead.find('\n'));
        stream_.skip(line.size() + 1);
        text_ = trimmed(line);
        ended_ = line.size() < ahead.size() || !line.ends_with(text_);
    }
    return true;
}

std::span<const double> Lines::numbers(std::string_view part, char separator) {
    const auto separates = [&](char letter) {
        return letter == ' ' || letter == '\t' || letter == separator;
    };
    const fast_float::parse_options options(fast_float::chars_format::general,
                                            separator != ',' && holds(part, ",") ? ',' : '.');
    numbers_.clear();
    const char* end = part.data() + part.size();
    for (const char* next = part.data(); (next = std::find_if_not(next, end, separates)) != end;) {
        double& value = numbers_.emplace_back();
        const auto [after, failure] =
            fast_float::from_chars_advanced(next + (*next == '+' ? 1 : 0), end, value, options);
        if (failure != std::errc() || (after != end && !separates(*after)) ||
            !(std::abs(value) < 1e30))
            throw error(fmt::format(
                "'{}' is not a usable number",
                withoutStrayBytes(
                    {next, std::find_if(next, next + std::min(end - next, 40L), separates)})));
        next = after;
    }
    return numbers_;
}

int Lines::count(double value, const char* what) const {
    if (!(value >= 0 && value <= std::numeric_limits<int>::max()) || value != std::floor(value))
        throw error(fmt::format("{} cannot be {}", value, what));
    return static_cast<int>(value);
}

void Lines::requireLineEnd() const {
    if (!ended_)
        throw error("the file ends within this line, so it seems cut off; copy it again, or if it "
                    "is whole, end the line");
}

Error Lines::error(const std::string& cause) const {
    return Error("{}: line {}: {}", path_.string(), line_, cause);
}

std::pair<std::string_view, std::string_view> splitAt(std::string_view text, char mark) {
    const std::size_t place = text.find(mark);
    return {trimmed(text.substr(0, place)),
            place == std::string_view::npos ? "" : trimmed(text.substr(place + 1))};
}

std::optional<double> leadingNumber(std::string_view text) {
    std::string number(text.substr(0, text.find_first_not_of("+-0123456789.,")));
    std::ranges::replace(number, ',', '.');
    return parseNumber(number);
}

} // namespace atrialab
