#pragma once

#include <string>
#include <string_view>

namespace atrialab {

inline constexpr const char* westernCodePage = "WINDOWS-1252";

/// The kind of UTF-16 or UTF-32 that a file starts in, or nothing.
std::string wideEncodingOf(std::string_view start);

/// Appends `bytes` to `text` as UTF-8, and returns how many were left over as the start of a
/// character. What is invalid becomes U+FFFD.
std::size_t appendAsUtf8(std::string& text, std::string_view bytes, const std::string& encoding);

bool isAscii(std::string_view bytes);

/// "UTF-8" for text that is that but for stray bytes, or else the likeliest Windows code page.
std::string guessEncoding(std::string_view bytes);

/// UTF-8 in which each stray byte has been read as Windows-1252.
std::string withoutStrayBytes(std::string_view bytes);

/// A short text of unknown encoding, such as a label in a binary file, as UTF-8.
std::string decodedText(std::string_view bytes);

/// For formats that allow only printable ASCII: "µ" becomes "u", and any other character "_".
std::string inAscii(std::string_view text);

} // namespace atrialab
