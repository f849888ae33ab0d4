#include "base/folder_lock.h"

#include <csignal>
#include <cstdio>

#ifdef _WIN32
#include <windows.h>
#else
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#endif

namespace penumbra {

#ifdef _WIN32

// Windows cannot lock a folder, so one mutex serves them all.
struct FolderLock::Held {
    HANDLE mutex = CreateMutexW(nullptr, FALSE, L"Local\\PenumbraFolders");
};

FolderLock::FolderLock(const std::filesystem::path& /*folder*/) : held_(std::make_unique<Held>()) {
    WaitForSingleObject(held_->mutex, INFINITE);
}

FolderLock::~FolderLock() {
    ReleaseMutex(held_->mutex);
    CloseHandle(held_->mutex);
}

#else

struct FolderLock::Held {
    int descriptor = -1;
    sigset_t formerlyBlocked{};
};

FolderLock::FolderLock(const std::filesystem::path& folder) : held_(std::make_unique<Held>()) {
    held_->descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    flock(held_->descriptor, LOCK_EX);
    sigset_t quitting{};
    sigemptyset(&quitting);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        sigaddset(&quitting, signal);
    }
    pthread_sigmask(SIG_BLOCK, &quitting, &held_->formerlyBlocked);
}

FolderLock::~FolderLock() {
    close(held_->descriptor);
    pthread_sigmask(SIG_SETMASK, &held_->formerlyBlocked, nullptr);
}

#endif

bool exchangeFolders([[maybe_unused]] const std::filesystem::path& one,
                     [[maybe_unused]] const std::filesystem::path& other) {
#ifdef RENAME_EXCHANGE
    return renameat2(AT_FDCWD, one.c_str(), AT_FDCWD, other.c_str(), RENAME_EXCHANGE) == 0;
#else
    return false;
#endif
}

}  // namespace penumbra
