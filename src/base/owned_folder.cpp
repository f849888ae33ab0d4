#include "base/owned_folder.h"

#include <algorithm>
#include <sstream>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "base/folder_lock.h"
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

// Git may check a text file out with other line ends than it was given.
std::string withoutReturns(std::string text) {
    std::erase(text, '\r');
    return text;
}

// The files that are to go: those that are still as the command left them, or already as they will be.
std::vector<std::string> replaceableFiles(const FileSet& files, const fs::path& folder,
                                          std::string_view command) {
    std::map<std::string, std::string> checksums;
    std::istringstream manifest(withoutReturns(contentsIfPlain(folder / manifestName(command))));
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
        const auto isOurs = [&, &name = name, &checksum = checksum](const std::string& text) {
            return checksumOf(text) == checksum || (files.contains(name) && files.at(name) == text);
        };
        if (!present.empty() && (isOurs(present) || isOurs(withoutReturns(present)))) {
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

// Makes a folder and its parents, and unless they are kept, removes them again.
class MadeFolders {
public:
    MadeFolders() = default;
    MadeFolders(const MadeFolders&) = delete;
    MadeFolders& operator=(const MadeFolders&) = delete;
    ~MadeFolders() {
        for (std::error_code ignored; !made_.empty(); made_.pop_back()) {
            fs::remove(made_.back(), ignored);
        }
    }

    void make(const fs::path& folder) {
        fs::path partial;
        for (const fs::path& part : folder) {
            partial /= part;
            if (!fs::is_directory(partial) && fs::create_directory(partial)) {
                made_.push_back(partial);
            }
        }
    }
    void keep() { made_.clear(); }

private:
    std::vector<fs::path> made_;
};

constexpr std::string_view scratchPrefix = ".penumbra-scratch-";

// Moves files through a scratch folder, and unless it is kept, moves them back.
class Transaction {
public:
    explicit Transaction(const fs::path& folder) : scratch_(folder / fmt::format("{}0", scratchPrefix)) {
        fs::create_directory(scratch_);
    }
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    ~Transaction() {
        std::error_code ignored;
        for (; !moves_.empty(); moves_.pop_back()) {
            fs::rename(moves_.back().second, moves_.back().first, ignored);
        }
        fs::remove_all(scratch_, ignored);
    }

    const fs::path& scratch() const { return scratch_; }
    void move(const fs::path& from, const fs::path& to) {
        fs::rename(from, to);
        moves_.emplace_back(from, to);
    }
    void keep() { moves_.clear(); }

private:
    fs::path scratch_;
    std::vector<std::pair<fs::path, fs::path>> moves_;
};

struct Replacement {
    const FileSet& files;
    std::string manifest;             // its name
    std::vector<std::string> former;  // the files that are to go

    // The manifest is the last to go and the first to come. Wherever the program is killed, the next run then
    // knows its own files.
    void applyTo(const fs::path& folder) const {
        Transaction transaction(folder);
        const fs::path& scratch = transaction.scratch();
        std::vector<std::string> coming{manifest};
        for (const auto& [name, text] : files) {
            writeAtomically(scratch / name, text);
            if (name != manifest) {
                coming.push_back(name);
            }
        }
        std::vector<std::string> going = former;
        std::stable_partition(going.begin(), going.end(),
                              [&](const std::string& name) { return name != manifest; });
        for (const std::string& name : going) {
            transaction.move(folder / pathFromUtf8(name), scratch / pathFromUtf8("old " + name));
        }
        for (const std::string& name : coming) {
            transaction.move(scratch / name, folder / name);
        }
        transaction.keep();
    }
};

fs::path standInPlace(const fs::path& folder) {
    return folder.parent_path() /
           fmt::format(".penumbra-stand-in-{:.8}", checksumOf(utf8FromPath(folder.filename())));
}

bool isSmallFolder(const fs::path& folder) {
    constexpr int mostEntries = 2000;
    std::error_code failure;
    fs::recursive_directory_iterator entry(folder, failure);
    for (int count = 0; count < mostEntries && !failure && entry != fs::end(entry); ++count) {
        entry.increment(failure);
    }
    return !failure && entry == fs::end(entry);
}

// Files cannot be replaced in one step, but folders can. So a finished twin, of hard links, takes the
// folder's name while the folder itself is changed. The folder then comes back, since a shell or an editor
// may have it open. Where there can be no twin, nothing stands in.
class StandIn {
public:
    StandIn(const fs::path& folder, const Replacement& replacement)
        : name_(folder), aside_(standInPlace(folder)) {
        try {
            if (isSmallFolder(folder)) {
                fs::copy(folder, aside_,
                         fs::copy_options::recursive | fs::copy_options::create_hard_links |
                             fs::copy_options::copy_symlinks);
                replacement.applyTo(aside_);
                standing_ = exchangeFolders(name_, aside_);
            }
        } catch (const std::runtime_error&) {
            // If the folder itself has the same trouble, changing it will say so.
        }
    }
    StandIn(const StandIn&) = delete;
    StandIn& operator=(const StandIn&) = delete;
    ~StandIn() {
        if (standing_) {
            exchangeFolders(name_, aside_);
        }
        std::error_code ignored;
        fs::remove_all(aside_, ignored);
    }

    const fs::path& realFolder() const { return standing_ ? aside_ : name_; }

private:
    fs::path name_;
    fs::path aside_;
    bool standing_ = false;
};

// Of a run that was killed. They hold nothing but our own files, and second links to the user's.
void removeLeftovers(const fs::path& folder) {
    std::vector<fs::path> leftovers{standInPlace(folder)};
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
        const std::string name = utf8FromPath(entry.path().filename());
        if (name.starts_with(scratchPrefix) &&
            name.find_first_not_of("0123456789", scratchPrefix.size()) == std::string::npos) {
            leftovers.push_back(entry.path());
        }
    }
    for (const fs::path& leftover : leftovers) {
        std::error_code ignored;
        fs::remove_all(leftover, ignored);
    }
}

// Runs `work` with the folder's true path and what is to change in it, while no other run can. Folders that
// had to be made stay only if it returns true.
template <typename Work>
void withFolderLocked(const FileSet& files, const fs::path& folder, std::string_view command,
                      const Work& work) {
    try {
        if (fs::exists(folder) && !fs::is_directory(folder)) {
            throw Error(fmt::format("cannot write to {}: it is a file; name a folder", utf8FromPath(folder)));
        }
        MadeFolders made;
        made.make(folder);
        const FolderLock lock(fs::canonical(folder).parent_path());
        const fs::path place = fs::canonical(folder);  // only now, since another run may have had it aside
        const Replacement replacement{files, manifestName(command), replaceableFiles(files, folder, command)};
        removeLeftovers(place);
        if (work(place, replacement)) {
            made.keep();
        }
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
    withFolderLocked(all, folder, command, [](const fs::path& place, const Replacement& replacement) {
        const StandIn standIn(place, replacement);
        replacement.applyTo(standIn.realFolder());
        return true;
    });
}

void checkOwnedFolder(const std::vector<std::string>& names, const fs::path& folder,
                      std::string_view command) {
    FileSet files{{manifestName(command), ""}};
    for (const std::string& name : names) {
        files.try_emplace(name);
    }
    withFolderLocked(files, folder, command, [](const fs::path& place, const Replacement& /*replacement*/) {
        const Transaction trial(place);
        return false;
    });
}

}  // namespace penumbra
