#include "export/hlsl.h"

#include <algorithm>
#include <map>
#include <regex>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/error.h"
#include "gl/glsl_tokens.h"

namespace penumbra::exporting {
namespace {

using Spellings = std::map<std::string_view, std::string_view>;

const Spellings vectorTypes{{"vec2", "float2"}, {"vec3", "float3"}, {"vec4", "float4"}, {"ivec2", "int2"},
                            {"ivec3", "int3"},  {"ivec4", "int4"},  {"uvec2", "uint2"}, {"uvec3", "uint3"},
                            {"uvec4", "uint4"}, {"bvec2", "bool2"}, {"bvec3", "bool3"}, {"bvec4", "bool4"}};
const Spellings builtInFunctions{{"mix", "lerp"},
                                 {"fract", "frac"},
                                 {"inversesqrt", "rsqrt"},
                                 {"fma", "mad"},
                                 {"bitCount", "countbits"},
                                 {"findLSB", "firstbitlow"},
                                 {"findMSB", "firstbithigh"},
                                 {"floatBitsToInt", "asint"},
                                 {"floatBitsToUint", "asuint"},
                                 {"intBitsToFloat", "asfloat"},
                                 {"uintBitsToFloat", "asfloat"}};
const Spellings comparisons{{"lessThan", "<"},          {"lessThanEqual", "<="}, {"greaterThan", ">"},
                            {"greaterThanEqual", ">="}, {"equal", "=="},         {"notEqual", "!="}};

// A text as tokens, any of which can be given another spelling.
class Rewrite {
public:
    explicit Rewrite(std::string_view text) : text_(text), tokens_(gl::tokenize(text)) {
        for (const gl::Token& token : tokens_) {
            spelled_.emplace_back(token.text);
        }
    }

    std::size_t size() const { return tokens_.size(); }
    // As it was. It is empty past either end.
    std::string_view at(std::size_t i) const { return i < size() ? tokens_[i].text : ""; }
    bool isName(std::size_t i) const { return i < size() && tokens_[i].isName(); }
    bool inDirective(std::size_t i) const { return tokens_[i].inDirective; }
    std::string& operator[](std::size_t i) { return spelled_[i]; }

    // The commas between the arguments of a call that opens here, and then its closing bracket.
    std::vector<std::size_t> argumentEnds(std::size_t open) const {
        std::vector<std::size_t> ends;
        int depth = 0;
        for (std::size_t i = open; i < size(); ++i) {
            depth += static_cast<int>(at(i) == "(") - static_cast<int>(at(i) == ")");
            if (depth == 0 || (depth == 1 && at(i) == ",")) {
                ends.push_back(i);
            }
            if (depth == 0) {
                return ends;
            }
        }
        throw Error("a shader has a bracket that is never closed");
    }

    std::string between(std::size_t first, std::size_t last) const {
        return {at(first).data() + at(first).size(), at(last).data()};
    }

    std::string result() const {
        std::string text;
        const char* copied = text_.data();
        for (std::size_t i = 0; i < size(); ++i) {
            text.append(copied, at(i).data()).append(spelled_[i]);
            copied = at(i).data() + at(i).size();
        }
        return text.append(copied, text_.data() + text_.size());
    }

private:
    std::string_view text_;
    std::vector<gl::Token> tokens_;
    std::vector<std::string> spelled_;
};

// HLSL's constructors take every component. A cast takes one for all, whatever its type.
void respellVector(Rewrite& code, std::size_t i, bool mayHaveScalars) {
    static const std::regex number(R"(-?[0-9.]+(e-?[0-9]+)?u?)");
    code[i] = vectorTypes.at(code.at(i));
    if (code.at(i + 1) != "(" || code.argumentEnds(i + 1).size() != 1) {
        return;
    }
    const std::size_t end = code.argumentEnds(i + 1).front();
    if (const std::string argument = code.between(i + 1, end); std::regex_match(argument, number)) {
        for (char component = '1'; component < code.at(i).back(); ++component) {
            code[end].insert(0, ", " + argument);
        }
    } else if (mayHaveScalars) {
        code[i] = "((" + code[i] + ")";
        code[end] += ")";
    }
}

void respellComparison(Rewrite& code, std::size_t i) {
    const std::vector<std::size_t> ends = code.argumentEnds(i + 1);
    if (ends.size() != 2) {
        return;
    }
    const auto bindsLoosely = [&](std::size_t first, std::size_t last) {
        return code.between(first, last).find_first_of("?&|^=") != std::string::npos;
    };
    const bool left = bindsLoosely(i + 1, ends[0]);
    const bool right = bindsLoosely(ends[0], ends[1]);
    const bool bracketed = code.at(i - 1) == "(" && code.at(ends[1] + 1) == ")";
    code[i].clear();
    code[i + 1] = fmt::format("{}{}", bracketed ? "" : "(", left ? "(" : "");
    code[ends[0]] = fmt::format("{} {}{}", left ? ")" : "", comparisons.at(code.at(i)), right ? " (" : "");
    code[ends[1]] = fmt::format("{}{}", right ? ")" : "", bracketed ? "" : ")");
}

// Without `static`, a global is a uniform.
void respellGlobals(Rewrite& code) {
    int depth = 0;
    bool beginsStatement = true;
    for (std::size_t i = 0; i < code.size(); ++i) {
        if (code.inDirective(i)) {
            continue;
        }
        const std::string_view text = code.at(i);
        const std::string_view third = code.at(i + 2);
        if (depth == 0 && beginsStatement && text == "shared") {
            code[i] = "groupshared";
        } else if (depth == 0 && beginsStatement &&
                   (text == "const" || (code.isName(i) && code.isName(i + 1) &&
                                        (third == "=" || third == ";" || third == "[")))) {
            code[i].insert(0, "static ");
        }
        depth += static_cast<int>(text == "{") - static_cast<int>(text == "}");
        beginsStatement = text == ";" || text == "}";
    }
}

std::string respell(Rewrite& code, bool mayHaveScalars) {
    for (std::size_t i = 0; i < code.size(); ++i) {
        const bool called = code.at(i + 1) == "(";
        if (vectorTypes.contains(code.at(i))) {
            respellVector(code, i, mayHaveScalars);
        } else if (called && builtInFunctions.contains(code.at(i))) {
            code[i] = builtInFunctions.at(code.at(i));
        } else if (called && comparisons.contains(code.at(i))) {
            respellComparison(code, i);
        }
    }
    respellGlobals(code);
    return code.result();
}

// HLSL's structs have no constructors, so each one that is constructed gets a function after its declaration.
void replaceStructConstructors(Rewrite& code) {
    for (std::size_t i = 0; i < code.size(); ++i) {
        if (code.at(i) != "struct") {
            continue;
        }
        const std::string_view name = code.at(i + 1);
        std::vector<std::string> parameters;
        std::vector<std::string_view> fields;
        std::size_t end = i + 3;
        for (std::string_view type; end < code.size() && code.at(end) != "}"; ++end) {
            if (code.at(end - 1) == "{" || code.at(end - 1) == ";") {
                type = vectorTypes.contains(code.at(end)) ? vectorTypes.at(code.at(end)) : code.at(end);
            } else if (code.isName(end)) {
                parameters.push_back(fmt::format("{} {}", type, fields.emplace_back(code.at(end))));
            }
        }
        bool constructed = false;
        for (std::size_t use = end; use < code.size(); ++use) {
            if (code.at(use) == name && code.at(use + 1) == "(") {
                code[use] = fmt::format("make{}", name);
                constructed = true;
            }
        }
        if (constructed && code.at(end + 1) == ";") {
            code[end + 1] +=
                fmt::format("\n\n{0} make{0}({1}) {{\n    {0} made = {{{2}}};\n    return made;\n}}", name,
                            fmt::join(parameters, ", "), fmt::join(fields, ", "));
        }
    }
}

}  // namespace

std::string respellAsHlsl(std::string_view glsl) {
    Rewrite code(glsl);
    return respell(code, false);
}

std::string translateUsersShader(std::string_view glsl, std::string_view source) {
    // HLSL has these under the same names with other meanings, or needs a sampler for them.
    static const std::regex untranslatable(
        "mat[234](x[234])?|mod|uniform|layout|texture[A-Za-z]*|texelFetch|gl_\\w+");
    static const std::regex reservedByHlsl("point|line|triangle|linear|vector|matrix|string|pass|technique");
    Rewrite code(glsl);
    for (std::size_t i = 0; i < code.size(); ++i) {
        const std::string word(code.at(i));
        const bool constructsArray = word == "]" && code.at(i + 1) == "(";
        if (constructsArray || std::regex_match(word, untranslatable)) {
            throw Error(fmt::format(
                "{} uses {}, which Penumbra cannot turn into HLSL. Write it another way, or export GLSL",
                source, constructsArray ? "an array's constructor" : word));
        }
        if (std::regex_match(word, reservedByHlsl) && !code.inDirective(i)) {
            code[i] += '_';
        } else if (word == "atan" && code.at(i + 1) == "(" && code.argumentEnds(i + 1).size() == 2) {
            code[i] = "atan2";
        }
    }
    replaceStructConstructors(code);
    return respell(code, true);
}

}  // namespace penumbra::exporting
