#include "base/owned_folder.h"

#include <sstream>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"

namespace penumbra {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t largestOwnFile = std::size_t{64} << 20;

// The manifest lists what the command last wrote: a line of "checksum name" for each file.
std::string manifestName(std::string_view command) {
    return fmt::format(".penumbra-{}", command);
}

std::string manifestHeading(std::string_view command) {
    return fmt::format(
        "Written by penumbra {}, which replaces only these files, and only while they are unchanged.",
        command);
}

// Empty for anything that a command cannot have written.
std::string contentsIfPlain(const fs::path& file) {
    return fs::is_regular_file(fs::symlink_status(file)) && fs::file_size(file) <= largestOwnFile
               ? readBytes(file, largestOwnFile)
               : "";
}

// The files that are to go: those that are still as the command left them, or already as they will be.
std::vector<std::string> replaceableFiles(const FileSet& files, const fs::path& folder,
                                          std::string_view command) {
    std::map<std::string, std::string> checksums;
    std::istringstream manifest(contentsIfPlain(folder / manifestName(command)));
    if (std::string heading; std::getline(manifest, heading) && heading == manifestHeading(command)) {
        checksums[manifestName(command)] = checksumOf(manifest.str());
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
                "{} is in the way, and {}. Nothing was written; move it, or name another folder",
                utf8FromPath(folder / name),
                checksum.empty() ? fmt::format("penumbra {} did not write it", command)
                                 : fmt::format("has been changed since penumbra {} wrote it", command)));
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
            const fs::path scratch = folder / fmt::format(".penumbra-scratch-{}", number);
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

// Runs `work` with the files that are to go, and an open transaction.
template <typename Work>
void inTransaction(const FileSet& files, const fs::path& folder, std::string_view command, const Work& work) {
    try {
        if (fs::exists(folder) && !fs::is_directory(folder)) {
            throw Error(fmt::format("cannot write to {}: it is a file; name a folder", utf8FromPath(folder)));
        }
        const std::vector<std::string> replaced = replaceableFiles(files, folder, command);
        Transaction transaction;
        work(replaced, transaction, transaction.begin(folder));
    } catch (const fs::filesystem_error& error) {
        throw Error(fmt::format("cannot write to {}: {}; choose another folder", utf8FromPath(folder),
                                error.code().message()));
    }
}

}  // namespace

void writeOwnedFolder(const FileSet& files, const fs::path& folder, std::string_view command) {
    FileSet all = files;
    std::string& manifest = all[manifestName(command)];
    manifest = manifestHeading(command) + '\n';
    for (const auto& [name, text] : files) {
        manifest += fmt::format("{} {}\n", checksumOf(text), name);
    }
    inTransaction(
        all, folder, command,
        [&](const std::vector<std::string>& replaced, Transaction& transaction, const fs::path& scratch) {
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
        });
}

void checkOwnedFolder(const std::vector<std::string>& names, const fs::path& folder,
                      std::string_view command) {
    FileSet files{{manifestName(command), ""}};
    for (const std::string& name : names) {
        files.try_emplace(name);
    }
    inTransaction(files, folder, command, [](const auto&...) {});
}

}  // namespace penumbra
