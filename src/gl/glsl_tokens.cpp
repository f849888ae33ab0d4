#include "gl/glsl_tokens.h"

#include <algorithm>
#include <cctype>

namespace penumbra::gl {
namespace {

bool isWordLetter(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

}  // namespace

bool Token::isName() const {
    return isWordLetter(text.front()) && std::isdigit(static_cast<unsigned char>(text.front())) == 0;
}

std::vector<Token> tokenize(std::string_view glsl) {
    std::vector<Token> tokens;
    bool inDirective = false;
    while (!glsl.empty()) {
        std::size_t length = 1;
        if (glsl.starts_with("//")) {
            length = glsl.find('\n');
        } else if (glsl.starts_with("/*")) {
            length = std::min(glsl.find("*/", 2), glsl.size()) + 2;
        } else if (glsl.starts_with("\\\n")) {
            length = 2;
        } else if (std::isspace(static_cast<unsigned char>(glsl.front())) != 0) {
            inDirective = inDirective && glsl.front() != '\n';
        } else {
            inDirective = inDirective || glsl.front() == '#';
            length = std::max<std::size_t>(std::ranges::find_if_not(glsl, isWordLetter) - glsl.begin(), 1);
            tokens.push_back({glsl.substr(0, length), inDirective});
        }
        glsl.remove_prefix(std::min(length, glsl.size()));
    }
    return tokens;
}

Declarations findDeclarations(std::string_view glsl) {
    const std::vector<Token> tokens = tokenize(glsl);
    Declarations found;
    int depth = 0;
    bool isUniform = false;
    bool opensBlock = false;
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        const std::string_view text = tokens[i].text;
        const Token before = i > 0 ? tokens[i - 1] : Token{";"};
        if (tokens[i].inDirective) {
            if (text == "define" && before.text == "#") {
                found.macros.emplace(tokens[i + 1].text);
            }
            continue;
        }
        // The members of an interface block are global too.
        opensBlock =
            text == "uniform" || text == "buffer" || text == "cbuffer" || (opensBlock && text != ";");
        if (depth == 0 && ((text == "{" && opensBlock) || text == "}")) {
            continue;
        }
        depth += static_cast<int>(text == "(" || text == "{") - static_cast<int>(text == ")" || text == "}");
        isUniform = text == "uniform" || (isUniform && text != ";");
        const bool followsType = !before.inDirective && (before.isName() || before.text == "," ||
                                                         before.text == "]" || before.text == ">");
        if (depth == 0 && tokens[i].isName() && followsType &&
            std::string_view("(=;[{,:").find(tokens[i + 1].text) != std::string_view::npos) {
            (isUniform ? found.uniforms : found.globals).emplace(text);
            if (tokens[i + 1].text == "(") {
                found.functions.emplace(text);
            }
        }
    }
    found.globals.insert(found.uniforms.begin(), found.uniforms.end());
    return found;
}

}  // namespace penumbra::gl
