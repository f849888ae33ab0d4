#include "scene/obj_words.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

namespace penumbra {
namespace {

bool separatesWords(char letter) {
    return static_cast<unsigned char>(letter) <= ' ';
}

}  // namespace

std::string_view takeLine(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

std::string_view takeWord(std::string_view& line) {
    std::size_t start = 0;
    while (start < line.size() && separatesWords(line[start])) {
        ++start;
    }
    std::size_t end = start;
    for (; end < line.size() && !separatesWords(line[end]); ++end) {
        if (line[end] == '#' && !line.substr(0, end).ends_with('.')) {  // Visual C writes NaN as 1.#IND
            break;
        }
    }
    const std::string_view word = line.substr(start, end - start);
    line.remove_prefix(end);
    return word;
}

std::optional<double> numberFromWord(std::string_view word) {
    if (word.starts_with('+')) {
        word.remove_prefix(1);
    }
    double number = 0;
    const char* const end = word.data() + word.size();
    const auto [stop, failure] = std::from_chars(word.data(), end, number);
    if (stop != end && *stop == ',') {
        std::string withPoint(word);
        std::ranges::replace(withPoint, ',', '.');
        return numberFromWord(withPoint);
    }
    if (failure != std::errc() || stop != end || !std::isfinite(number)) {
        return std::nullopt;
    }
    return number;
}

}  // namespace penumbra
