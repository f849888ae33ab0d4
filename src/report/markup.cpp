#include "report/markup.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/text.h"

namespace penumbra {

std::string escaped(std::string_view text) {
    std::string safe;
    for (const char letter : printable(text)) {
        if (std::string_view("&<>\"'").find(letter) == std::string_view::npos) {
            safe += letter;
        } else {
            safe += fmt::format("&#{};", static_cast<int>(letter));
        }
    }
    return safe;
}

std::string paragraphs(const std::vector<std::string>& sentences, std::string_view style) {
    std::string html;
    for (const std::string& sentence : sentences) {
        html += fmt::format("<p class=\"{}\">{}</p>\n", style, escaped(sentence));
    }
    return html;
}

std::string dataAddress(const ColorImage& image) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const std::string png = encodePng(image);
    std::string address = "data:image/png;base64,";
    for (std::size_t start = 0; start < png.size(); start += 3) {
        const std::size_t count = std::min<std::size_t>(png.size() - start, 3);
        unsigned bits = 0;
        for (std::size_t i = 0; i < count; ++i) {
            bits |= unsigned{static_cast<unsigned char>(png[start + i])} << (16 - 8 * i);
        }
        for (std::size_t i = 0; i < 4; ++i) {
            address += i <= count ? digits[(bits >> (18 - 6 * i)) & 63] : '=';
        }
    }
    return address;
}

}  // namespace penumbra
