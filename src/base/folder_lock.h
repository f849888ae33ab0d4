#pragma once

#include <filesystem>
#include <memory>

namespace penumbra {

// While it lives, no other Penumbra holds the lock of this folder, and on POSIX systems a request to quit
// waits. It makes no file, and the system frees it if the program is killed. Where a file system has no
// locks, it holds nothing back but the request.
class FolderLock {
public:
    explicit FolderLock(const std::filesystem::path& folder);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    ~FolderLock();

private:
    struct Held;

    std::unique_ptr<Held> held_;
};

// Gives each folder the other's name in one step. Returns false where the system cannot.
bool exchangeFolders(const std::filesystem::path& one, const std::filesystem::path& other);

}  // namespace penumbra
