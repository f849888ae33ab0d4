#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

namespace penumbra {

std::string_view programVersion();

// Where the program's own files are, from a checkout or an installation, whatever the working directory.
std::filesystem::path shaderDirectory();
std::filesystem::path assetDirectory();
std::filesystem::path atriumFile();
std::filesystem::path licenceFile();

// The user's folder for Penumbra's presets and views. It may not exist yet.
std::filesystem::path configDirectory();

// Whether the variable is set to anything but 0 or false.
bool environmentSwitch(const char* name);

bool hasDisplay();
bool standardErrorIsTerminal();

// While it lives, a Windows console reads the program's output as UTF-8.
class Utf8Console {
public:
    Utf8Console();
    Utf8Console(const Utf8Console&) = delete;
    Utf8Console& operator=(const Utf8Console&) = delete;
    ~Utf8Console();

private:
    unsigned formerCodePage_;
};

// stdout or stderr if that is where the path leads, as /dev/stdout does; otherwise null.
std::FILE* standardStreamAt(const std::filesystem::path& file);

// UTF-8 text in a legacy Windows code page, such as 1251. Empty if the page cannot spell it.
std::string toCodePage(std::string_view text, unsigned codePage);

}  // namespace penumbra
