#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace penumbra::gl {

// A name, a number or one character of punctuation. It is a view into the text that it came from.
struct Token {
    std::string_view text;
    bool inDirective = false;

    bool isName() const;
};

// Comments are left out.
std::vector<Token> tokenize(std::string_view glsl);

using Names = std::set<std::string, std::less<>>;

// What a text declares at global scope, in any branch of the preprocessor.
struct Declarations {
    Names globals;  // functions, types and variables
    Names functions;
    Names uniforms;
    Names macros;
};

Declarations findDeclarations(std::string_view glsl);

}  // namespace penumbra::gl
