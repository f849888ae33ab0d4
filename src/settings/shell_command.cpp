#include "settings/shell_command.h"

#include <fmt/format.h>

#include "base/files.h"
#include "base/platform.h"
#include "settings/setting_text.h"

namespace penumbra {

namespace {

std::string posixQuoted(std::string_view text) {
    std::string word = "'";
    for (const char letter : text) {
        word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return word + "'";
}

// The C runtime halves the backslashes before a quote, and reads two quotes as one. cmd.exe expands %NAME%
// even inside quotes, so a percent sign stands outside them, and the quotes spoil the name.
std::string cmdQuoted(std::string_view text) {
    std::string word = "\"";
    const auto addQuote = [&] {
        word.append(word.size() - 1 - word.find_last_not_of('\\'), '\\');
        word += '"';
    };
    for (const char letter : text) {
        if (letter == '"' || letter == '%') {
            addQuote();
            word += letter == '"' ? "\"" : "%\"";
        } else {
            word += letter;
        }
    }
    addQuote();
    return word;
}

}  // namespace

std::string shellWord(std::string_view text, Shell shell) {
    std::string plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-./:_";
    plain += shell == Shell::Cmd ? '\\' : ',';  // PowerShell would take a comma for a list
    if (!text.empty() && text.find_first_not_of(plain) == std::string_view::npos) {
        return std::string(text);
    }
    return shell == Shell::Cmd ? cmdQuoted(text) : posixQuoted(text);
}

std::string renderCommandLine(const std::filesystem::path& scene, const Settings& settings) {
    std::string command = "penumbra render";
    if (!scene.empty() && scene != atriumFile()) {
        command += fmt::format(" {}", shellWord(utf8FromPath(std::filesystem::absolute(scene))));
    }
    command += " --out penumbra.png";
    const Settings defaults;
    for (const Setting& setting : allSettings()) {
        const SettingValue value = setting.get(settings);
        // The technique is always named, or --shader would choose it.
        if (value == setting.get(defaults) && setting.key != "technique") {
            continue;
        }
        std::string text = formatValue(value);
        if (setting.kind == SettingKind::File) {
            text = utf8FromPath(std::filesystem::absolute(pathFromUtf8(text)));
        }
        command += fmt::format(" --{} {}", setting.writtenKey(settings), shellWord(text));
    }
    return command;
}

}  // namespace penumbra
