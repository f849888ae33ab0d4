#include "export/export_shaders.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/files.h"
#include "shadows/sample_patterns.h"
#include "shadows/technique_list.h"

namespace penumbra::exporting {
namespace {

Lines readLines(const std::filesystem::path& file) {
    return splitLines(readText(file, std::size_t{4} << 20));
}

Lines between(const Lines& lines, std::string_view first, std::string_view last) {
    const auto startsWith = [](std::string_view start) {
        return [start](const std::string& line) { return line.starts_with(start); };
    };
    const auto from = std::ranges::find_if(lines, startsWith(first));
    return from == lines.end() ? Lines()
                               : Lines(from + 1, std::find_if(from + 1, lines.end(), startsWith(last)));
}

std::string typeOfFormat(std::string_view format) {
    return format.starts_with("RGBA") ? "vec4" : format.starts_with("RG") ? "vec2" : "float";
}

std::string passSource(const PassRecipe& pass, ShaderLanguage language) {
    const bool hlsl = language == ShaderLanguage::Hlsl;
    Lines lines = hlsl ? Lines{"#include \"host.hlsl\""}
                       : Lines{"#version 450", "#extension GL_GOOGLE_include_directive : require",
                               "#include \"host.glsl\""};
    if (!pass.eachLine.empty()) {
        lines.insert(lines.end() - 1, "#define WRITES_TABLE");
        lines.push_back(
            hlsl ? fmt::format("[numthreads({}, 1, 1)]\nvoid main(uint3 id : SV_DispatchThreadID) {{ "
                               "{}(int(id.x)); }}",
                               linesPerGroup, pass.outputs.front().value)
                 : fmt::format(
                       "layout(local_size_x = {}) in;\nvoid main() {{ {}(int(gl_GlobalInvocationID.x)); }}",
                       linesPerGroup, pass.outputs.front().value));
        return joinLines(lines);
    }
    std::string signature = hlsl ? "void main(vec4 position : SV_Position" : "void main(";
    Lines body{pass.result};
    for (std::size_t i = 0; i < pass.outputs.size(); ++i) {
        const Target& target = pass.outputs[i];
        // A wider output than its target is allowed.
        const bool wide = target.value.starts_with("result.radii") ||
                          target.value.starts_with("filterAlong") || target.value.starts_with("depthMoments");
        const std::string type = wide ? "vec4" : typeOfFormat(target.format);
        if (hlsl) {
            signature += fmt::format(", out {} target{} : SV_Target{}", type, i, i);
        } else {
            lines.push_back(fmt::format("layout(location = {0}) out {1} target{0};", i, type));
        }
        body.push_back(fmt::format("target{} = {};", i, target.value));
    }
    std::erase(body, "");
    for (std::string& statement : body) {
        if (const std::size_t at = statement.find("texel"); at != std::string::npos) {
            statement.replace(at, 5, hlsl ? "ivec2(position.xy)" : "ivec2(gl_FragCoord.xy)");
        }
    }
    const bool oneLine = body.size() == 1 && signature.size() + body.front().size() < 114;
    lines.push_back(oneLine ? fmt::format("{}) {{ {} }}", signature, body.front())
                            : fmt::format("{}) {{\n    {}\n}}", signature, fmt::join(body, "\n    ")));
    return joinLines(lines);
}

void addPattern(const char* name, Pattern pattern, int count, Values& values) {
    std::string list;
    const std::vector<glm::vec2> points = samplePattern(pattern, count);
    for (std::size_t i = 0; i < points.size(); ++i) {
        list +=
            fmt::format("{}vec2({:.5f}, {:.5f}),", i % 4 == 0 ? "\n        " : " ", points[i].x, points[i].y);
    }
    list.pop_back();
    values[fmt::format("{}Points", name)] = list;
    values[fmt::format("{}Taps", name)] = literal(static_cast<int>(points.size()));
}

Values hostValues(const Recipe& recipe, const TechniqueSettings& settings, ShaderLanguage language) {
    const Technique& technique = *findTechnique(settings.name);
    const bool hlsl = language == ShaderLanguage::Hlsl;
    const bool patterned = technique.uses("pattern") && settings.pattern != Pattern::Vogel;
    const int divisor = recipe.passes.empty() ? 1 : recipe.passes.front().divisor;
    const int kernel = technique.kernelTexels != nullptr ? 1 + technique.kernelTexels(settings) : 1;
    Values values{
        {"EXPORT_HLSL", literal(hlsl)},
        {"EXPORT_TABLE", literal(!recipe.passes.empty() && !recipe.passes.front().eachLine.empty())},
        {"EXPORT_LAYERED", literal(technique.layeredMap)},
        {"EXPORT_NORMAL_OFFSET", literal(settings.biasNormal > 0)},
        {"EXPORT_RECEIVER_PLANE", literal(settings.receiverPlane)},
        {"EXPORT_PATTERN", literal(patterned)},
        {"EXPORT_ROTATION", literal(technique.uses("rotation") && settings.rotation != Rotation::None)},
        {"EXPORT_CLASSIFIED", literal(!recipe.needsFilter.empty())},
        {"EXPORT_RADIUS", literal(recipe.setsRadius)},
        {"zeroToOne", hlsl ? "1" : "0"},
        {"yDown", hlsl ? "1" : "0"},
        {"biasConstant", literal(settings.biasConstant)},
        {"biasSlope", literal(settings.biasSlope)},
        {"biasSlopeCap", literal(settings.biasSlopeCap)},
        {"biasNormal", literal(settings.biasNormal * kernel)},
        {"biasCone", literal(settings.biasCone)},

        {"divisor", literal(1.0 * divisor)},
        {"visibility", recipe.visibility},
        {"needsFilter", recipe.needsFilter},
        {"classified", recipe.classified},
        {"technique", fmt::format("{}.{}", settings.name, extensionOf(language))}};
    if (patterned) {
        addPattern("search", settings.pattern, settings.searchTaps, values);
        addPattern("filter", settings.pattern, settings.filterTaps, values);
    }
    Lines textures;
    for (const std::string& name : passTextures(recipe)) {
        const std::size_t binding = firstPassBinding + textures.size();
        const bool integers = name == "summedMap";
        textures.push_back(
            hlsl ? fmt::format("Texture2D{} {} : register(t{});", integers ? "<uint4>" : "", name, binding)
                 : fmt::format("layout(binding = {}) uniform {}sampler2D {};", binding, integers ? "u" : "",
                               name));
    }
    values["textures"] = textures.empty() ? "" : fmt::format("{}\n", fmt::join(textures, "\n"));
    return values;
}

// The technique's own heading, what it needs of the files that it includes, and then the rest of it.
Items techniqueItems(const Recipe& recipe, const Lines& common, const std::filesystem::path& folder) {
    Lines head;
    Lines body = between(common, "// ---- Hooks", "#endif");
    for (const std::string& source : recipe.sources) {
        const Lines lines = readLines(folder / source);
        const auto include =
            std::ranges::find_if(lines, [](const std::string& line) { return line.starts_with("#include"); });
        head.assign(lines.begin(), include);
        body.insert(body.end(), {"", "// ---- " + source.substr(0, source.find('.'))});
        body.insert(body.end(), include == lines.end() ? include : include + 1, lines.end());
    }
    head.emplace_back();
    head.insert(head.end(), body.begin(), body.end());
    Items items = splitItems(settleConditions(head, recipe.parameters));
    std::erase_if(items, [](const Item& item) { return item.isPrototype(); });  // the host comes first
    return items;
}

std::string parameterLines(const Recipe& recipe, const Items& technique, Values values,
                           ShaderLanguage language) {
    values.merge(Values(recipe.parameters));  // a fixed pattern may round the numbers of taps
    std::string names;
    std::string given;
    for (const std::string& field : fieldsOf(technique, recipe.parameterType)) {
        names += (names.empty() ? "" : ", ") + field;
        given += (given.empty() ? "" : ", ") + fillIn("${" + field + "}", values);
    }
    return fmt::format("// {}\n{}{} parameters = {{{}}};", names,
                       language == ShaderLanguage::Hlsl ? "static " : "", recipe.parameterType, given);
}

}  // namespace

std::string extensionOf(ShaderLanguage language) {
    return language == ShaderLanguage::Hlsl ? "hlsl" : "glsl";
}

std::string fileOf(const PassRecipe& pass, ShaderLanguage language) {
    return fmt::format("{}.{}.{}", pass.name, pass.eachLine.empty() ? "frag" : "comp", extensionOf(language));
}

std::vector<PassRecipe> allPasses(const Recipe& recipe) {
    std::vector<PassRecipe> passes = recipe.passes;
    passes.push_back(
        {.name = "mask",
         .inputs = recipe.maskInputs,
         .outputs = {{"mask", "R8", "shadePixel(texel)"}},
         .looks =
             "White in the light and on the sky, and black in shadow and on faces that turn from the light"});
    return passes;
}

std::vector<std::string> passTextures(const Recipe& recipe) {
    std::vector<std::string> names;
    for (const PassRecipe& pass : allPasses(recipe)) {
        for (const PassInput& input : pass.inputs) {
            if (std::ranges::count(names, input.texture) == 0) {
                names.push_back(input.texture);
            }
        }
    }
    return names;
}

FileSet exportShaders(const Recipe& recipe, const TechniqueSettings& settings, ShaderLanguage language,
                      const std::filesystem::path& shaderFolder) {
    FileSet files;
    std::string root = "Frame " + recipe.parameterType;
    for (const PassRecipe& pass : allPasses(recipe)) {
        root += "\n" + (files[fileOf(pass, language)] = passSource(pass, language));
    }
    const Lines common = readLines(shaderFolder / "techniques" / "common.h");
    Items technique = techniqueItems(recipe, common, shaderFolder / "techniques");

    Values values = hostValues(recipe, settings, language);
    values["porting"] = joinLines(language == ShaderLanguage::Hlsl ? between(common, "#else", "#endif")
                                                                   : between(common, "#if defined", "#else"));
    values["types"] = joinLines(between(common, "#endif", "// ---- Hooks"));
    values["parameters"] = "// parameters";
    const Lines hostSource =
        between(readLines(shaderFolder / "export" / "host.h"), "// ---- Start", "// ---- End");
    Items host = splitItems(splitLines(fillIn(joinLines(settleConditions(hostSource, values)), values)));
    removeUnused({&host, &technique}, root, {"Receiver", recipe.parameterType});
    for (Item& item : host) {
        if (item.comment == Lines{"// parameters"}) {
            item.comment = recipe.parameterType.empty()
                               ? Lines()
                               : Lines{parameterLines(recipe, technique, values, language)};
        }
    }
    files["host." + extensionOf(language)] = joinItems(host);
    files[values["technique"]] = joinItems(technique);
    return files;
}

}  // namespace penumbra::exporting
