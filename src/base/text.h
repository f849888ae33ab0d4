#pragma once

#include <string>
#include <string_view>

namespace penumbra {

// UTF-8 with LF line ends. Follows a byte-order mark, recognises UTF-16 without one, and takes bytes
// that are not UTF-8 as Windows-1252.
std::string decodeText(std::string bytes);

// Only ASCII letters change, whatever the locale.
std::string lowerCase(std::string_view text);

std::string_view trimmed(std::string_view text);

// Valid UTF-8 without control characters, which could command a terminal.
std::string printable(std::string_view text);

// Text that stays within a // comment, in any language with a C preprocessor.
std::string commentText(std::string_view text);

// A piece of a file, printable and short enough for a message to quote.
std::string excerpt(std::string_view text);

// Sixteen hexadecimal digits, which are the same on every system.
std::string checksumOf(std::string_view bytes);

}  // namespace penumbra
