#include "base/platform.h"

#include <cstdio>
#include <cstdlib>
#include <string>
#include <system_error>

#ifdef _WIN32
#include <io.h>
#include <windows.h>
#else
#include <unistd.h>
#endif

#include "base/files.h"

namespace penumbra {
namespace {

#ifdef _WIN32

std::filesystem::path programFile() {
    std::wstring name(32768, L'\0');  // the longest path that Windows allows
    name.resize(GetModuleFileNameW(nullptr, name.data(), static_cast<DWORD>(name.size())));
    return name;
}

std::filesystem::path userConfigRoot() {
    const wchar_t* folder = _wgetenv(L"APPDATA");
    return folder != nullptr ? folder : L".";
}

#else

std::string environmentVariable(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::filesystem::path programFile() {
    std::error_code ignored;
    return std::filesystem::read_symlink("/proc/self/exe", ignored);
}

std::filesystem::path userConfigRoot() {
    const std::filesystem::path chosen = environmentVariable("XDG_CONFIG_HOME");
    return chosen.is_absolute() ? chosen : std::filesystem::path(environmentVariable("HOME")) / ".config";
}

#endif

struct DataRoots {
    std::filesystem::path written;    // holds shaders/ and assets/
    std::filesystem::path generated;  // holds atrium/
};

// In a build tree the shaders are the checkout's own, so that a reload shows what was just edited.
DataRoots findDataRoots() {
    const std::filesystem::path folder = programFile().parent_path();
    std::error_code ignored;
    if (const std::filesystem::path note = folder / "checkout.txt"; exists(note, ignored)) {
        return {pathFromUtf8(readBytes(note, 1U << 16U)), folder};
    }
    const std::filesystem::path installed = (folder / PENUMBRA_DATA_FROM_PROGRAM).lexically_normal();
    return {installed, installed};
}

const DataRoots& dataRoots() {
    static const DataRoots roots = findDataRoots();
    return roots;
}

}  // namespace

std::filesystem::path shaderDirectory() {
    return dataRoots().written / "shaders";
}

std::filesystem::path assetDirectory() {
    return dataRoots().written / "assets";
}

std::filesystem::path atriumFile() {
    return dataRoots().generated / "atrium" / "atrium.obj";
}

std::filesystem::path configDirectory() {
    return userConfigRoot() / "penumbra";
}

bool hasDisplay() {
#ifdef _WIN32
    return true;
#else
    return !environmentVariable("DISPLAY").empty() || !environmentVariable("WAYLAND_DISPLAY").empty();
#endif
}

bool standardErrorIsTerminal() {
#ifdef _WIN32
    return _isatty(_fileno(stderr)) != 0;
#else
    return isatty(STDERR_FILENO) != 0;
#endif
}

}  // namespace penumbra
