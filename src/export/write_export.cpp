#include <sstream>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "export/export.h"

namespace penumbra {
namespace {

namespace fs = std::filesystem;

// Lists what the last export wrote: a line of "checksum name" for each file.
constexpr const char* manifestName = ".penumbra-export";
constexpr std::string_view manifestHeading =
    "Written by penumbra export, which replaces only these files, and only while they are unchanged.";
constexpr std::size_t largestOwnFile = std::size_t{4} << 20;

// Fowler, Noll and Vo's hash.
std::string checksumOf(std::string_view bytes) {
    std::uint64_t hash = 0xCBF29CE484222325U;
    for (const char byte : bytes) {
        hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3U;
    }
    return fmt::format("{:016x}", hash);
}

// Empty for anything that an export cannot have written.
std::string contentsIfPlain(const fs::path& file) {
    return fs::is_regular_file(fs::symlink_status(file)) && fs::file_size(file) <= largestOwnFile
               ? readBytes(file, largestOwnFile)
               : "";
}

// The files that are to go: those that are still as an earlier export left them, or already as they will be.
std::vector<std::string> replaceableFiles(const FileSet& files, const fs::path& folder) {
    std::map<std::string, std::string> checksums;
    std::istringstream manifest(contentsIfPlain(folder / manifestName));
    if (std::string heading; std::getline(manifest, heading) && heading == manifestHeading) {
        checksums[manifestName] = checksumOf(manifest.str());
        for (std::string checksum, name; manifest >> checksum >> name;) {
            checksums.emplace(utf8FromPath(pathFromUtf8(name).filename()), checksum);
        }
    }
    for (const auto& file : files) {
        checksums.try_emplace(file.first);
    }
    std::vector<std::string> replaceable;
    for (const auto& [name, checksum] : checksums) {
        const std::string present = contentsIfPlain(folder / pathFromUtf8(name));
        if (!present.empty() &&
            (checksumOf(present) == checksum || (files.contains(name) && files.at(name) == present))) {
            replaceable.push_back(name);
        } else if (files.contains(name) && fs::exists(fs::symlink_status(folder / name))) {
            throw Error(fmt::format(
                "{} is in the way, and {}. Nothing was written; move it, or export to another folder",
                utf8FromPath(folder / name),
                checksum.empty() ? "no export wrote it" : "has been changed since it was exported"));
        }
    }
    return replaceable;
}

// Moves files, and unless it is kept, moves them back and removes the folders that it made.
class Transaction {
public:
    Transaction() = default;
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    ~Transaction() {
        std::error_code failure;
        for (; !moves_.empty() && !failure; moves_.pop_back()) {
            fs::rename(moves_.back().second, moves_.back().first, failure);
        }
        if (!failure) {  // otherwise it still holds a file of the user's
            fs::remove_all(scratch_, failure);
        }
        for (; !folders_.empty(); folders_.pop_back()) {
            fs::remove(folders_.back(), failure);
        }
    }

    // Makes the folder, and returns an empty one within it.
    const fs::path& begin(const fs::path& folder) {
        fs::path partial;
        for (const fs::path& part : folder) {
            partial /= part;
            if (!fs::is_directory(partial) && fs::create_directory(partial)) {
                folders_.push_back(partial);
            }
        }
        for (int number = 0; scratch_.empty(); ++number) {
            const fs::path scratch = folder / fmt::format("{}-{}", manifestName, number);
            scratch_ =
                !fs::exists(fs::symlink_status(scratch)) && fs::create_directory(scratch) ? scratch : "";
        }
        return scratch_;
    }
    void move(const fs::path& from, const fs::path& to) {
        fs::rename(from, to);
        moves_.emplace_back(from, to);
    }
    void keep() {
        moves_.clear();
        folders_.clear();
    }

private:
    fs::path scratch_;
    std::vector<fs::path> folders_;
    std::vector<std::pair<fs::path, fs::path>> moves_;
};

}  // namespace

void writeExport(const FileSet& files, const fs::path& folder) {
    FileSet all = files;
    all[manifestName] = fmt::format("{}\n", manifestHeading);
    for (const auto& [name, text] : files) {
        all[manifestName] += fmt::format("{} {}\n", checksumOf(text), name);
    }
    try {
        if (fs::exists(folder) && !fs::is_directory(folder)) {
            throw Error(
                fmt::format("cannot export to {}: it is a file; name a folder", utf8FromPath(folder)));
        }
        const std::vector<std::string> replaced = replaceableFiles(all, folder);
        Transaction transaction;
        const fs::path& scratch = transaction.begin(folder);
        for (const auto& [name, text] : all) {
            writeAtomically(scratch / name, text);
        }
        for (const std::string& name : replaced) {
            transaction.move(folder / pathFromUtf8(name), scratch / pathFromUtf8("old " + name));
        }
        for (const auto& file : all) {
            transaction.move(scratch / file.first, folder / file.first);
        }
        transaction.keep();
    } catch (const fs::filesystem_error& error) {
        throw Error(fmt::format("cannot export to {}: {}; choose another folder", utf8FromPath(folder),
                                error.code().message()));
    }
}

}  // namespace penumbra
