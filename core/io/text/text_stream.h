#pragma once

#include "io/binary.h"
#include "io/text.h"

namespace atrialab {

/// A text file of any size and encoding as `readText` gives it, some whole lines at a time.
class TextStream {
public:
    explicit TextStream(const Path& path, std::size_t limit = std::string::npos);

    /// Whole lines, empty only at the end. They stay valid until the next call.
    std::string_view ahead() {
        if (text_.size() - position_ < lookAheadBytes && offset_ < size_)
            refill();
        return std::string_view(text_).substr(position_);
    }
    void skip(std::size_t count) { position_ = std::min(position_ + count, text_.size()); }

    /// About how much of the file has been skipped, from 0 to 1.
    double shareRead() const;

    /// Empty while all has been ASCII.
    const std::string& encoding() const { return encoding_; }

    static constexpr std::size_t lookAheadBytes = 1U << 16U;

private:
    void refill();
    void appendLines(std::string_view lines);

    Path path_;
    BinaryFile file_;
    std::size_t size_;
    std::size_t offset_ = 0;
    std::string encoding_;
    bool wide_ = false;
    std::string unfinishedLine_;
    std::string text_;
    std::size_t position_ = 0;
    std::size_t dropped_ = 0; ///< Bytes of text that came before `text_`.
};

/// The lines of a text file that are not blank, each without white space at its ends.
class Lines {
public:
    explicit Lines(const Path& path) : path_(path), stream_(path) {}

    /// False at the end.
    bool next();
    std::string_view text() const { return text_; }
    double shareRead() const { return stream_.shareRead(); }

    /// The numbers in a part of the line, between white space or `separator`. Any other comma is
    /// a decimal mark. They stay valid until the next call.
    std::span<const double> numbers(std::string_view part, char separator = ' ');

    /// A number that counts or indexes something, so a whole one from 0 to 2^31 - 1.
    int count(double value, const char* what) const;

    /// Refuses a last line that has no end, as its last number may have lost digits.
    void requireLineEnd() const;

    /// An error about the current line.
    Error error(const std::string& cause) const;

private:
    Path path_;
    TextStream stream_;
    std::string_view text_;
    std::size_t line_ = 0;
    bool ended_ = true;
    std::vector<double> numbers_;
};

/// What comes before and after the first `mark`, trimmed. Without a mark, all comes before.
std::pair<std::string_view, std::string_view> splitAt(std::string_view text, char mark);

/// The number that the text starts with, as in "5mv" or "977 points/second".
std::optional<double> leadingNumber(std::string_view text);

inline bool holds(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

} // namespace atrialab
