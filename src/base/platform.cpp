#include "base/platform.h"

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <system_error>

#ifdef _WIN32
#include <io.h>
#include <windows.h>
#else
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

#include "base/files.h"

namespace penumbra {
namespace {

constexpr unsigned utf8CodePage = 65001;

std::string environmentVariable(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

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

unsigned exchangeConsoleCodePage(unsigned codePage) {
    const unsigned former = GetConsoleOutputCP();
    SetConsoleOutputCP(codePage);
    return former;
}

#else

std::filesystem::path programFile() {
    std::error_code ignored;
    return std::filesystem::read_symlink("/proc/self/exe", ignored);
}

std::filesystem::path userConfigRoot() {
    const std::filesystem::path chosen = environmentVariable("XDG_CONFIG_HOME");
    return chosen.is_absolute() ? chosen : std::filesystem::path(environmentVariable("HOME")) / ".config";
}

unsigned exchangeConsoleCodePage(unsigned codePage) {
    return codePage;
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

std::string_view programVersion() {
    return PENUMBRA_VERSION;
}

std::filesystem::path shaderDirectory() {
    return dataRoots().written / "shaders";
}

std::filesystem::path assetDirectory() {
    return dataRoots().written / "assets";
}

std::filesystem::path atriumFile() {
    return dataRoots().generated / "atrium" / "atrium.gltf";
}

std::filesystem::path licenceFile() {
    return dataRoots().written / "LICENSE";
}

std::filesystem::path configDirectory() {
    return userConfigRoot() / "penumbra";
}

bool environmentSwitch(const char* name) {
    const std::string value = environmentVariable(name);
    return !value.empty() && value != "0" && value != "false";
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

Utf8Console::Utf8Console() : formerCodePage_(exchangeConsoleCodePage(utf8CodePage)) {}

Utf8Console::~Utf8Console() {
    exchangeConsoleCodePage(formerCodePage_);
}

std::FILE* standardStreamAt([[maybe_unused]] const std::filesystem::path& file) {
#ifndef _WIN32
    struct stat named {};
    if (stat(file.c_str(), &named) != 0) {
        return nullptr;
    }
    for (std::FILE* stream : {stdout, stderr}) {
        struct stat opened {};
        if (fstat(fileno(stream), &opened) == 0 && opened.st_dev == named.st_dev &&
            opened.st_ino == named.st_ino) {
            return stream;
        }
    }
#endif
    return nullptr;
}

std::string toCodePage(std::string_view text, unsigned codePage) {
    std::string encoded(2 * text.size(), '\0');
#ifdef _WIN32
    const std::wstring wide = pathFromUtf8(text).wstring();
    BOOL lossy = FALSE;
    const int length =
        WideCharToMultiByte(codePage, WC_NO_BEST_FIT_CHARS, wide.data(), static_cast<int>(wide.size()),
                            encoded.data(), static_cast<int>(encoded.size()), nullptr, &lossy);
    encoded.resize(lossy ? 0 : length);
#else
    iconv_t converter = iconv_open(("CP" + std::to_string(codePage)).c_str(), "UTF-8");
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return {};
    }
    std::string source(text);
    char* from = source.data();
    char* to = encoded.data();
    std::size_t unread = source.size();
    std::size_t room = encoded.size();
    const bool exact = iconv(converter, &from, &unread, &to, &room) == 0;
    iconv_close(converter);
    encoded.resize(exact ? encoded.size() - room : 0);
#endif
    return encoded;
}

}  // namespace penumbra
