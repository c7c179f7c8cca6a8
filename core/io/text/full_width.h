#pragma once

#include <string>
#include <string_view>

namespace atrialab {

/// With the full-width letters, digits and signs of East Asian keyboards as those of ASCII.
inline std::string narrowed(std::string_view text) {
    std::string narrow;
    while (!text.empty()) {
        const bool low = text.starts_with("\xef\xbc");
        const int last = text.size() > 2 ? static_cast<unsigned char>(text[2]) : 0;
        const int code = low ? last - 0x60 : (text.starts_with("\xef\xbd") ? last - 0x20 : 0);
        const bool sign = code > ' ' && code <= '~';
        const bool space = text.starts_with("\xe3\x80\x80");
        narrow += sign ? static_cast<char>(code) : (space ? ' ' : text[0]);
        text.remove_prefix(sign || space ? 3 : 1);
    }
    return narrow;
}

} // namespace atrialab
