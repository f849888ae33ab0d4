#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace penumbra {

// Strings are UTF-8 everywhere; these two cross to and from the platform's paths.
std::filesystem::path pathFromUtf8(std::string_view text);
std::string utf8FromPath(const std::filesystem::path& path);

// The bytes of a regular file. Throws Error for a missing file, a device, a pipe or one over the limit.
std::string readBytes(const std::filesystem::path& file, std::size_t maxBytes);

// A text file as UTF-8 with LF line ends, whatever its byte-order mark, UTF-16, CRLF or CR.
// Throws Error for binary data.
std::string readText(const std::filesystem::path& file, std::size_t maxBytes);

// Throws Error if writeAtomically would fail for lack of a folder or permission. Leaves nothing behind.
void requireWritable(const std::filesystem::path& file);

// Replaces the file in one step, so that a failed write leaves the old one whole.
// Standard output and error are written to instead: what the shell sent them to is not ours to replace.
void writeAtomically(const std::filesystem::path& file, std::string_view bytes);

}  // namespace penumbra
