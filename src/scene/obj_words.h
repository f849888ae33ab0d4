#pragma once

#include <optional>
#include <string_view>

namespace penumbra {

// Removes the first line of the text and returns it.
std::string_view takeLine(std::string_view& text);

// Removes the first word of the line and returns it. Empty at the line's end, or where a comment starts.
std::string_view takeWord(std::string_view& line);

// The whole word as a finite number, with a decimal point or a decimal comma, whatever the locale.
std::optional<double> numberFromWord(std::string_view word);

}  // namespace penumbra
