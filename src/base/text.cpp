#include "base/text.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <fmt/format.h>

namespace penumbra {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacementCharacter = 0xFFFD;

bool isContinuationByte(char byte) {
    return (static_cast<std::uint8_t>(byte) & 0xC0U) == 0x80;
}

void appendUtf8(std::string& text, char32_t code) {
    if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) {
        code = replacementCharacter;
    }
    constexpr std::array<char32_t, 3> firstLongerCode{0x80, 0x800, 0x10000};
    constexpr std::array<char32_t, 4> leadBits{0, 0xC0, 0xE0, 0xF0};
    auto following = std::ranges::upper_bound(firstLongerCode, code) - firstLongerCode.begin();
    text += static_cast<char>(leadBits.at(following) | (code >> (6 * following)));
    while (following-- > 0) {
        text += static_cast<char>(0x80 | ((code >> (6 * following)) & 0x3F));
    }
}

std::string fromWideUnits(std::string_view bytes, std::size_t width, bool bigEndian) {
    const auto unit = [&](std::size_t index) {
        char32_t value = 0;
        for (std::size_t i = 0; i < width; ++i) {
            const char byte = bytes[index * width + (bigEndian ? i : width - 1 - i)];
            value = (value << 8U) | static_cast<std::uint8_t>(byte);
        }
        return value;
    };
    const std::size_t count = bytes.size() / width;
    std::string text;
    text.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
        char32_t code = unit(i);
        if ((code >> 10U) == 0x36 && i + 1 < count && (unit(i + 1) >> 10U) == 0x37) {  // a surrogate pair
            code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(++i) & 0x3FFU);
        }
        appendUtf8(text, code);
    }
    return text;
}

// The length of the UTF-8 sequence that the text starts with, or 0 if it starts with none.
std::size_t sequenceLength(std::string_view text) {
    const auto lead = static_cast<std::uint8_t>(text.front());
    if (lead < 0x80) {
        return 1;
    }
    const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length) {
        return 0;
    }
    const auto second = static_cast<std::uint8_t>(text[1]);
    const bool overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
    const bool notACharacter = (lead == 0xED && second >= 0xA0) || (lead == 0xF4 && second >= 0x90);
    const bool continued = std::ranges::all_of(text.substr(1, length - 1), isContinuationByte);
    return continued && !overlong && !notACharacter ? length : 0;
}

std::size_t validUtf8Prefix(std::string_view text) {
    std::size_t end = 0;
    while (end < text.size()) {
        const std::size_t length = sequenceLength(text.substr(end));
        if (length == 0) {
            break;
        }
        end += length;
    }
    return end;
}

// Byte by byte, because one legacy comment should not spoil the UTF-8 names around it.
std::string repairUtf8(std::string bytes) {
    if (validUtf8Prefix(bytes) == bytes.size()) {
        return bytes;
    }
    constexpr std::u32string_view windows1252 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
    std::string text;
    text.reserve(bytes.size() + bytes.size() / 16);
    for (std::string_view rest = bytes; !rest.empty();) {
        const std::size_t valid = validUtf8Prefix(rest);
        text += rest.substr(0, valid);
        rest.remove_prefix(valid);
        if (!rest.empty()) {
            const auto byte = static_cast<std::uint8_t>(rest.front());
            appendUtf8(text, byte < 0xA0 ? windows1252[byte - 0x80] : char32_t{byte});
            rest.remove_prefix(1);
        }
    }
    return text;
}

std::string toUtf8(std::string bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
        return fromWideUnits(bytes, 4, bytes[0] == 0);
    }
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return fromWideUnits(bytes, 2, bytes[0] == '\xFE');
    }
    // Every format that we read starts with ASCII, which in UTF-16 has a zero in every other byte.
    if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[0] == 0) == (bytes[2] == 0) &&
        (bytes[1] == 0) == (bytes[3] == 0)) {
        return fromWideUnits(bytes, 2, bytes[0] == 0);
    }
    return repairUtf8(std::move(bytes));
}

void normalizeLineEnds(std::string& text) {
    std::size_t length = std::min(text.find('\r'), text.size());
    for (std::size_t i = length; i < text.size(); ++i) {
        if (text[i] != '\r') {
            text[length++] = text[i];
        } else if (text[i + 1] != '\n') {
            text[length++] = '\n';
        }
    }
    text.resize(length);
}

// Exporters that keep names in fixed-width fields leave the zeros after them at the end of the line.
void blankNamePadding(std::string& text) {
    constexpr std::size_t widestField = 256;
    for (std::size_t start = text.find('\0'); start != std::string::npos; start = text.find('\0', start)) {
        const std::size_t end = std::min(text.find_first_not_of('\0', start), text.size());
        if (end - start > widestField || (end < text.size() && text[end] != '\n')) {
            return;  // binary data, which the caller will see
        }
        text.replace(start, end - start, end - start, ' ');
    }
}

}  // namespace

std::string decodeText(std::string bytes) {
    std::string text = toUtf8(std::move(bytes));
    constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";
    std::size_t start = 0;
    while (std::string_view(text).substr(start).starts_with(byteOrderMark)) {
        start += byteOrderMark.size();
    }
    text.erase(0, start);
    if (text.ends_with('\x1A')) {  // the end mark of DOS
        text.pop_back();
    }
    normalizeLineEnds(text);
    blankNamePadding(text);
    return text;
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return lower;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view space = " \t\n\r\f\v";
    text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
    return text.substr(0, text.find_last_not_of(space) + 1);
}

std::string printable(std::string_view text) {
    std::string shown(text);
    std::ranges::replace_if(
        shown, [](std::uint8_t byte) { return byte < 0x20 || byte == 0x7F; }, ' ');
    return repairUtf8(std::move(shown));
}

std::string commentText(std::string_view text) {
    std::string comment = printable(text);
    std::ranges::replace(comment, '\\', '/');  // at the end of a line, it would join the next one on
    return comment;
}

std::string excerpt(std::string_view text) {
    std::size_t length = std::min<std::size_t>(text.size(), 60);
    while (length > 0 && length < text.size() && isContinuationByte(text[length])) {
        --length;
    }
    return printable(text.substr(0, length)) + (length < text.size() ? "..." : "");
}

// Fowler, Noll and Vo's hash.
std::string checksumOf(std::string_view bytes) {
    std::uint64_t hash = 0xCBF29CE484222325U;
    for (const char byte : bytes) {
        hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3U;
    }
    return fmt::format("{:016x}", hash);
}

}  // namespace penumbra
