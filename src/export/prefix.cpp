#include "export/prefix.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <regex>

namespace penumbra::exporting {
namespace {

// An engine sets the six conventions by the names that the first release gave them.
constexpr std::array<std::string_view, 7> keptNames{
    "main", "DEPTH_ZERO_TO_ONE", "Y_DOWN", "REVERSED_Z", "MAP_REVERSED_Z", "MAP_IS_ARRAY", "FACE_NORMALS"};

bool isCapital(char letter) {
    return std::isupper(static_cast<unsigned char>(letter)) != 0;
}

bool isSmallLetter(char letter) {
    return std::islower(static_cast<unsigned char>(letter)) != 0;
}

}  // namespace

std::string prefixed(std::string_view name) {
    if (name.starts_with("PN_") || std::ranges::count(keptNames, name) > 0) {
        return std::string(name);
    }
    if (std::ranges::none_of(name, isSmallLetter)) {
        return "PN_" + std::string(name);
    }
    const auto initial = static_cast<char>(std::toupper(static_cast<unsigned char>(name.front())));
    return (isCapital(name.front()) ? "Pn" : "pn") + (initial + std::string(name.substr(1)));
}

Prefixer::Prefixer(std::string_view shader) {
    gl::Declarations declared = gl::findDeclarations(shader);
    functions_ = declared.functions;
    declared.globals.merge(declared.macros);
    for (const std::string& name : declared.globals) {
        spellings_[name] = prefixed(name);
    }
}

void Prefixer::spare(const gl::Names& names) {
    std::erase_if(spellings_, [&](const auto& entry) { return names.contains(entry.first); });
}

void Prefixer::redirect(const std::string& name, std::string_view other) {
    spellings_[name] = prefixed(other);
}

std::string Prefixer::apply(std::string_view shader) const {
    const std::vector<gl::Token> tokens = gl::tokenize(shader);
    std::string result;
    const char* copied = shader.data();
    bool inStruct = false;
    bool inInclude = false;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const std::string_view text = tokens[i].text;
        const std::string_view before = i > 0 ? tokens[i - 1].text : "";
        const std::string_view after = i + 1 < tokens.size() ? tokens[i + 1].text : "";
        inStruct = (text == "{" && i > 1 && tokens[i - 2].text == "struct") || (inStruct && text != "}");
        inInclude =
            (text == "include" && before == "#") || (inInclude && tokens[i].inDirective && text != "#");

        // A field or a local variable may share its name with a global.
        const bool isField = before == "." || (inStruct && !tokens[i].inDirective &&
                                               (after == ";" || after == "," || after == "["));
        const auto spelling = spellings_.find(text);
        const bool isGlobal = spelling != spellings_.end() && !isField && !inInclude &&
                              (after == "(" || !functions_.contains(text));
        result += inComments({copied, text.data()});
        result += isGlobal ? std::string_view(spelling->second) : text;
        copied = text.data() + text.size();
    }
    return result + inComments({copied, shader.data() + shader.size()});
}

// Such a word has a capital within it, or is called, or has a field, or is a pass in a diagram.
std::string Prefixer::inComments(std::string_view text) const {
    if (text.find('/') == std::string_view::npos) {
        return std::string(text);
    }
    static const std::regex word(R"([A-Za-z_]\w*)");
    static const std::regex usedAsName(R"(^(\(|\.[a-z]))");
    std::string result;
    const char* copied = text.data();
    const char* end = text.data() + text.size();
    for (std::cregex_iterator match(copied, end, word), last; match != last; ++match) {
        const std::csub_match& found = (*match)[0];
        const auto spelling = spellings_.find(found.str());
        if (spelling != spellings_.end() &&
            (std::any_of(found.first + 1, found.second, isCapital) ||
             std::regex_search(found.second, end, usedAsName) || found.first[-1] == '[')) {
            result.append(copied, found.first).append(spelling->second);
            copied = found.second;
        }
    }
    return result.append(copied, end);
}

}  // namespace penumbra::exporting
