#include "base/files.h"

#include <cerrno>
#include <fstream>
#include <random>
#include <system_error>

#include <fmt/format.h>

#include "base/error.h"
#include "base/platform.h"
#include "base/text.h"

namespace penumbra {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void failToRead(const fs::path& file, std::string_view cause) {
    throw Error(fmt::format("cannot read {}: {}", utf8FromPath(file), cause));
}

[[noreturn]] void failToWrite(const fs::path& file, std::string_view cause) {
    throw Error(fmt::format("cannot write {}: {}; choose another place", utf8FromPath(file), cause));
}

std::string lastSystemError() {
    return lowerCase(std::generic_category().message(errno));
}

std::string sizeInWords(std::uintmax_t bytes) {
    constexpr std::uintmax_t mebibyte = 1U << 20U;
    return bytes < mebibyte ? fmt::format("{} bytes", bytes)
                            : fmt::format("{} MB", (bytes + mebibyte - 1) / mebibyte);
}

// The file to replace. A symbolic link stays, and what it points to changes.
fs::path replaceableFile(const fs::path& file) {
    std::error_code failure;
    const fs::file_status status = fs::status(file, failure);
    if (fs::is_directory(status) || !file.has_filename()) {
        failToWrite(file, "it names a folder, not a file");
    }
    if (failure && status.type() != fs::file_type::not_found) {
        failToWrite(file, lowerCase(failure.message()));
    }
    if (!fs::exists(status)) {
        if (file.has_parent_path() && !fs::is_directory(file.parent_path(), failure)) {
            failToWrite(file, fmt::format("there is no folder {}", utf8FromPath(file.parent_path())));
        }
        return file;
    }
    if (!fs::is_regular_file(status)) {
        failToWrite(file, "it is a device or a pipe, not a file");
    }
    if (fs::equivalent(file.parent_path(), "/dev/fd", failure)) {
        failToWrite(file, "it names an open descriptor, not a file");
    }
    if (!std::ofstream(file, std::ios::app)) {
        failToWrite(file, lastSystemError());
    }
    const fs::path target = fs::canonical(file, failure);
    return failure ? file : target;
}

// The new contents of a file, beside it so that renaming is one step. Removed unless it is committed.
class Draft {
public:
    explicit Draft(const fs::path& file)
        : file_(file),
          target_(replaceableFile(file)),
          draft_(target_.parent_path() / fmt::format(".penumbra-{:08x}.tmp", std::random_device()())),
          stream_(draft_, std::ios::binary) {
        if (!stream_) {
            failToWrite(file_, lastSystemError());
        }
    }
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft() {
        stream_.close();
        std::error_code ignored;
        fs::remove(draft_, ignored);
    }

    void commit(std::string_view bytes) {
        stream_.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
        stream_.close();
        if (!stream_) {
            failToWrite(file_, lastSystemError());
        }
        std::error_code failure;
        if (const fs::file_status old = fs::status(target_, failure); fs::exists(old)) {
            fs::permissions(draft_, old.permissions(), failure);
        }
        fs::rename(draft_, target_, failure);
        if (failure) {
            failToWrite(file_, lowerCase(failure.message()));
        }
    }

private:
    fs::path file_;
    fs::path target_;
    fs::path draft_;
    std::ofstream stream_;
};

}  // namespace

fs::path pathFromUtf8(std::string_view text) {
    return std::u8string(text.begin(), text.end());
}

std::string utf8FromPath(const fs::path& path) {
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

std::string readBytes(const fs::path& file, std::size_t maxBytes) {
    std::error_code failure;
    const fs::file_status status = fs::status(file, failure);
    if (status.type() == fs::file_type::not_found) {
        failToRead(file, "no such file; check the path");
    }
    if (failure) {
        failToRead(file, lowerCase(failure.message()));
    }
    // Before opening: a pipe would block, and a device might never end.
    if (!fs::is_regular_file(status)) {
        failToRead(file, fs::is_directory(status) ? "it is a folder; name a file in it"
                                                  : "it is a device or a pipe; name a regular file");
    }
    const std::uintmax_t size = fs::file_size(file, failure);
    std::ifstream stream(file, std::ios::binary);
    if (failure || !stream) {
        failToRead(file, lastSystemError());
    }
    if (size > maxBytes) {
        failToRead(file, fmt::format("it is too large: {}, and the limit is {}", sizeInWords(size),
                                     sizeInWords(maxBytes)));
    }
    std::string bytes(size, '\0');
    if (!stream.read(bytes.data(), static_cast<std::streamsize>(size))) {
        failToRead(file, "it ended early; if it is still being written, try again");
    }
    return bytes;
}

std::string readText(const fs::path& file, std::size_t maxBytes) {
    std::string text = decodeText(readBytes(file, maxBytes));
    if (text.find('\0') != std::string::npos) {
        failToRead(file, "it holds binary data, not text; check that it is the right file");
    }
    return text;
}

void requireWritable(const fs::path& file) {
    if (standardStreamAt(file) == nullptr) {
        const Draft trial(file);
    }
}

void writeAtomically(const fs::path& file, std::string_view bytes) {
    std::FILE* stream = standardStreamAt(file);
    if (stream == nullptr) {
        Draft(file).commit(bytes);
    } else if (std::fwrite(bytes.data(), 1, bytes.size(), stream) != bytes.size() ||
               std::fflush(stream) != 0) {
        failToWrite(file, lastSystemError());
    }
}

}  // namespace penumbra
