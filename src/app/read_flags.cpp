#include <algorithm>

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include "app/checks.h"
#include "app/flags.h"
#include "base/error.h"
#include "base/text.h"

namespace penumbra {
namespace {

const Flag* flagNamed(const std::vector<Flag>& flags, std::string_view name) {
    const auto found = std::ranges::find(flags, name, &Flag::name);
    return found == flags.end() ? nullptr : &*found;
}

[[noreturn]] void refuseUnknownFlag(const std::vector<Flag>& flags, std::string_view word) {
    word = word.substr(0, word.find('='));
    const std::string_view name = word.substr(std::min(word.find_first_not_of('-'), word.size()));
    for (std::size_t i = 0; i < commandNames.size() && flagNamed(flags, name) == nullptr; ++i) {
        if (flagNamed(flagsOf(static_cast<Command>(i + 1)), name) != nullptr) {
            throw UsageError(fmt::format("--{} belongs to another command: start with \"penumbra {}\"", name,
                                         commandNames.at(i)));
        }
    }
    std::vector<std::string_view> names(flags.size());
    std::ranges::transform(flags, names.begin(), &Flag::name);
    throw UsageError(fmt::format("unknown option {}.{}", word, suggestion(name, names, "--")));
}

// Such as CASE..., but not D1,D2,... whose values make one word.
bool takesSeveral(const Flag& flag) {
    return flag.value.ends_with("...") && !flag.value.ends_with(",...");
}

// Gives each flag exactly one value, in the word after it. That leaves CLI11 no doubt about a switch before
// the scene's name, several cases after one --case, or a value that starts with a minus sign.
std::vector<std::string> pairedWords(const std::vector<Flag>& flags, const std::vector<std::string>& words) {
    std::vector<std::string> paired;
    auto next = words.begin();
    const auto valueFollows = [&] { return next != words.end() && !next->starts_with("--"); };
    const auto wordFollows = [&] {
        return valueFollows() && !next->starts_with('-') && !looksLikeScene(*next);
    };
    while (next != words.end() && *next != "--") {
        const std::string& word = *next++;
        if (!word.starts_with('-')) {
            paired.push_back(word);
            continue;
        }
        const std::size_t equals = word.find('=');
        const std::string name = word.substr(0, equals);
        const Flag* flag = name.starts_with("--") ? flagNamed(flags, name.substr(2)) : nullptr;
        if (flag == nullptr) {
            refuseUnknownFlag(flags, word);
        }
        paired.push_back(name);
        if (equals != std::string::npos) {
            paired.push_back(word.substr(equals + 1));
        } else if (flag->value.empty()) {
            paired.push_back(wordFollows() ? *next++ : "on");
        } else if (valueFollows()) {
            paired.push_back(*next++);
        } else {
            throw UsageError(fmt::format("{0} needs a value: {0} {1}", name, flag->value));
        }
        while (takesSeveral(*flag) && wordFollows()) {
            paired.insert(paired.end(), {name, *next++});
        }
    }
    paired.insert(paired.end(), next, words.end());
    return paired;
}

}  // namespace

GivenFlags readFlags(Command command, const std::vector<std::string>& arguments) {
    const std::vector<Flag> flags = flagsOf(command);
    CLI::App app;
    app.set_help_flag();
    app.allow_windows_style_options(false);
    const CLI::Option* scenes = app.add_option("SCENE")->expected(0, -1)->allow_extra_args()->take_all();
    for (const Flag& flag : flags) {
        app.add_option("--" + flag.name)->take_all();
    }
    std::vector<std::string> words = pairedWords(flags, arguments);
    std::ranges::reverse(words);  // as CLI11 wants them
    try {
        app.parse(words);
    } catch (const CLI::ParseError& error) {
        throw UsageError(error.what());
    }

    GivenFlags given;
    if (scenes->count() > 1) {
        throw UsageError(
            fmt::format(R"(expected one scene, not both "{}" and "{}". A command comes first, a )"
                        "point is written X,Y,Z, and a value with spaces needs quotes",
                        scenes->results()[0], scenes->results()[1]));
    }
    if (scenes->count() == 1) {
        given.scene = scenes->results().front();
    }
    for (const Flag& flag : flags) {
        if (const CLI::Option* option = app.get_option("--" + flag.name); option->count() > 0) {
            given.values[flag.name] = option->results();
        }
    }
    return given;
}

}  // namespace penumbra
