#include "scene/obj_materials.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <sstream>

#include <fmt/format.h>
#include <tiny_obj_loader.h>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "scene/file_finder.h"
#include "scene/obj_words.h"
#include "scene/scene_limits.h"

namespace penumbra {
namespace {

struct MtlMaterial {
    tinyobj::material_t values;
    std::filesystem::path folder;  // of the MTL file, where its textures are looked for
};

// Takes up to three numbers off the front of the line, and writes three.
std::string takeThreeNumbers(std::string_view& line, std::optional<double> missing) {
    std::string numbers;
    for (int i = 0; i < 3; ++i) {
        std::string_view rest = line;
        const std::optional<double> number = numberFromWord(takeWord(rest));
        if (number) {
            line = rest;
            missing = missing ? missing : number;
        }
        numbers += fmt::format(" {}", std::clamp(number.value_or(missing.value_or(-1)), -1e9, 1e9));
    }
    return numbers;
}

// tinyobjloader takes the file name for a number when -o, -s or -t has fewer than three.
std::string withFullOptions(std::string_view line) {
    std::string full;
    // 3ds Max writes a bump map's strength after its name.
    const std::size_t strength = line.rfind(" -bm ");
    if (strength != std::string_view::npos && numberFromWord(trimmed(line.substr(strength + 5)))) {
        full = fmt::format("{} ", line.substr(strength + 1));
        line = trimmed(line.substr(0, strength));
    }
    while (!line.empty()) {
        const std::string_view before = line;
        const std::string_view word = takeWord(line);
        if (word.empty()) {
            return full.append(before);
        }
        full += before.substr(0, before.size() - line.size());
        if (word == "-o" || word == "-s" || word == "-t") {
            full += takeThreeNumbers(line, word == "-s" ? 1 : 0);
        }
    }
    return full;
}

// The statements that we use, spelt as tinyobjloader expects. A negative Kd, Tf, d, Ni or Pr
// marks one that was not given. Its newer versions cut a name at a space, so it gets indices into `names`.
std::string standardMtl(std::string_view text, std::vector<std::string>& names) {
    static const std::map<std::string, std::string_view> numbers{{"kd", "Kd"}, {"ks", "Ks"}, {"ke", "Ke"},
                                                                 {"tf", "Tf"}, {"d", "d"},   {"ni", "Ni"},
                                                                 {"ns", "Ns"}, {"pr", "Pr"}, {"pm", "Pm"}};
    static const std::map<std::string, std::string_view> textures{
        {"map_kd", "map_Kd"}, {"map_d", "map_d"}, {"map_ke", "map_Ke"}, {"map_pr", "map_Pr"},
        {"map_pm", "map_Pm"}, {"norm", "norm"},   {"bump", "bump"},     {"map_bump", "bump"}};
    std::string standard;
    while (!text.empty()) {
        std::string_view line = takeLine(text);
        const std::string keyword = lowerCase(takeWord(line));
        if (keyword == "newmtl") {
            standard +=
                fmt::format("newmtl {}\nKd -1 -1 -1\nTf -1 -1 -1\nd -1\nNi -1\nPr -1\n", names.size());
            names.emplace_back(trimmed(line));
        } else if (numbers.contains(keyword)) {
            standard += fmt::format("{}{}\n", numbers.at(keyword), takeThreeNumbers(line, std::nullopt));
        } else if (textures.contains(keyword)) {
            standard += fmt::format("{} {}\n", textures.at(keyword), withFullOptions(trimmed(line)));
        } else if (keyword == "illum") {
            standard += fmt::format("illum {}\n", takeWord(line));
        }
    }
    return standard;
}

// Of every kind, and not only those that we draw with.
std::vector<std::string> namedTextures(std::string_view text) {
    constexpr std::array<std::string_view, 5> others{"bump", "disp", "decal", "refl", "norm"};
    std::vector<std::string> names;
    while (!text.empty()) {
        std::string_view line = takeLine(text);
        const std::string keyword = lowerCase(takeWord(line));
        std::string name;
        tinyobj::texture_option_t options{};
        if ((keyword.starts_with("map_") || std::ranges::count(others, keyword) > 0) &&
            tinyobj::ParseTextureNameAndOption(&name, &options, withFullOptions(trimmed(line)).c_str())) {
            names.push_back(name);
        }
    }
    return names;
}

// One line may name one file with spaces in its name, or several files.
std::vector<std::filesystem::path> libraryFiles(const std::filesystem::path& objFile, std::string_view line,
                                                FileFinder& finder) {
    std::error_code ignored;
    const std::filesystem::path whole = finder.find(objFile.parent_path(), line);
    if (exists(whole, ignored)) {
        return {whole};
    }
    std::string unescaped(line);
    for (std::size_t at = 0; (at = unescaped.find("\\ ", at)) != std::string::npos;) {
        unescaped.erase(at, 1);
    }
    line = unescaped;
    std::vector<std::filesystem::path> files;
    const std::string lower = lowerCase(line) + ' ';
    for (std::size_t start = 0, end = 0; (end = lower.find(".mtl", end)) != std::string::npos;) {
        end += 4;
        if (lower[end] == ' ' || lower[end] == '\t') {
            files.push_back(finder.find(objFile.parent_path(), trimmed(line.substr(start, end - start))));
            start = end;
        }
    }
    return files.empty() ? std::vector{whole} : files;
}

class MaterialLibrary {
public:
    MaterialLibrary(LoadReport& report, FileFinder& finder) : report_(report), finder_(finder) {}

    void read(const std::filesystem::path& file) {
        if (!files_.insert(file).second) {
            return;
        }
        report_.namedFiles.push_back(file);
        try {
            const std::string written = readText(file, limits::materialFileBytes);
            for (const std::string& name : namedTextures(written)) {
                report_.namedFiles.push_back(finder_.find(file.parent_path(), name));
            }
            std::vector<std::string> names;
            std::istringstream text(standardMtl(written, names));
            std::map<std::string, int> indices;
            std::vector<tinyobj::material_t> materials;
            std::string remarks;
            tinyobj::LoadMtl(&indices, &materials, &text, &remarks, &remarks);
            for (tinyobj::material_t& material : materials) {
                material.name = material.name.empty() ? "" : names.at(std::stoul(material.name));
                materials_.try_emplace(material.name, MtlMaterial{material, file.parent_path()});
            }
        } catch (const Error& error) {
            report_.warnings.push_back(fmt::format("materials are left plain grey: {}", error.what()));
            complete_ = false;
        }
    }

    const MtlMaterial* find(const std::string& name) {
        const auto found = materials_.find(name);
        if (found == materials_.end() && !name.empty() && complete_ && !files_.empty()) {
            report_.warnings.push_back(
                fmt::format("no MTL file defines the material \"{}\", so it is plain grey", excerpt(name)));
        }
        return found == materials_.end() || name.empty() ? nullptr : &found->second;
    }

private:
    LoadReport& report_;
    FileFinder& finder_;
    std::set<std::filesystem::path> files_;
    std::map<std::string, MtlMaterial> materials_;
    bool complete_ = true;  // after a missing file, its materials are not reported one by one
};

const tinyobj::texture_option_t& textureOptions(const tinyobj::material_t& values) {
    return values.diffuse_texname.empty() ? values.alpha_texopt : values.diffuse_texopt;
}

MaterialTextures objTextures(const MtlMaterial& material, FileFinder& finder) {
    const auto source = [&](const std::string& name) {
        const std::filesystem::path file = name.empty() ? "" : finder.find(material.folder, name);
        return name.empty() ? ImageChoices() : ImageChoices{{.name = utf8FromPath(file), .file = file}};
    };
    const Wrap wrap = textureOptions(material.values).clamp ? Wrap::Clamp : Wrap::Repeat;
    TextureRecipe recipe{.color = source(material.values.diffuse_texname),
                         .mask = source(material.values.alpha_texname),
                         .wrap = {wrap, wrap},
                         .alphaMayBeUnused = true};
    // Blender's way to say "use its alpha".
    if (!recipe.mask.empty() && !recipe.color.empty() &&
        recipe.mask.front().name == recipe.color.front().name) {
        recipe.mask.clear();
    }
    const tinyobj::material_t& values = material.values;
    MaterialTextures textures{recipe, {.color = source(values.emissive_texname), .wrap = recipe.wrap}};
    const bool bumps = values.normal_texname.empty();
    textures.setMap(MapKind::Normal, {.color = source(bumps ? values.bump_texname : values.normal_texname),
                                      .wrap = recipe.wrap,
                                      .mayBeHeights = bumps});
    textures.setMap(MapKind::Roughness, {.color = source(values.roughness_texname), .wrap = recipe.wrap});
    textures.setMap(MapKind::Metalness, {.color = source(values.metallic_texname), .wrap = recipe.wrap});
    return textures;
}

// A mirror or glass, whose colour is all in its reflection.
bool onlyReflects(const tinyobj::material_t& values) {
    const float brightest = std::ranges::max(values.diffuse);
    return values.illum >= 3 && values.diffuse_texname.empty() && brightest >= 0 && brightest < 0.02F;
}

glm::vec3 objColor(const tinyobj::material_t& values) {
    const glm::vec3 color(values.diffuse[0], values.diffuse[1], values.diffuse[2]);
    const float brightest = std::max({color.r, color.g, color.b});
    if (!values.diffuse_texname.empty() && brightest <= 0) {  // Maya writes black under a texture
        return glm::vec3(1);
    }
    if (brightest < 0) {
        return Material().baseColor;
    }
    if (onlyReflects(values)) {
        const glm::vec3 reflected(values.specular[0], values.specular[1], values.specular[2]);
        return glm::clamp(reflected, color, Material().baseColor);
    }
    return glm::clamp(brightest > 2 ? color / 255.0F : color, 0.0F, 1.0F);
}

// Exporters write d, Tf and illum for opaque materials too, and disagree on Tr altogether.
float objOpacity(const tinyobj::material_t& values) {
    constexpr float unstatedGlass = 0.25F;
    if (!values.alpha_texname.empty()) {
        return 1;  // the map replaces d
    }
    if (values.dissolve >= 0 && values.dissolve <= Material::maxGlassOpacity) {
        return values.dissolve;
    }
    const float filter = (values.transmittance[0] + values.transmittance[1] + values.transmittance[2]) / 3;
    // Maya writes illum 4 and Tf 1 1 1 for every opaque material, with Ni but no d.
    const bool mayaOpaque = values.illum == 4 && filter >= 1 && values.dissolve < 0 &&
                            (values.ior == 1 || values.name.find("SG") != std::string::npos ||
                             values.name == "initialShadingGroup");
    const bool refracts = values.illum == 4 || values.illum == 6 || values.illum == 7 || values.illum == 9;
    const bool filters = filter > 0.01F && filter < 0.99F;
    // With a texture, both are ways of asking for its alpha.
    return values.diffuse_texname.empty() && ((refracts && !mayaOpaque) || filters) ? unstatedGlass : 1;
}

// Without d, Tf is the glass's transmission. Beside d it gives only a hue, since exporters repeat d in it.
void readObjTint(const tinyobj::material_t& values, Material& material) {
    material.coverage = material.opacity;
    const glm::vec3 filter = glm::clamp(
        glm::vec3(values.transmittance[0], values.transmittance[1], values.transmittance[2]), 0.0F, 1.0F);
    const float strongest = std::max({filter.r, filter.g, filter.b});
    if (!material.isGlass() || strongest <= 0.01F) {
        return;
    }
    material.filter = filter / (values.dissolve == material.opacity ? strongest : 1 - material.opacity);
    if (std::ranges::max(values.diffuse) < 0.02F) {
        material.baseColor = glm::vec3(1);
    }
}

glm::vec3 objEmission(const tinyobj::material_t& values) {
    const glm::vec3 given = glm::clamp(glm::vec3(values.emission[0], values.emission[1], values.emission[2]),
                                       0.0F, float{limits::emission});
    return given == glm::vec3(0) && !values.emissive_texname.empty() ? glm::vec3(1) : given;
}

// The statements of the PBR extension win over those of Phong's model.
void readObjFinish(const tinyobj::material_t& values, Material& material) {
    const bool physical = values.roughness >= 0 || !values.roughness_texname.empty();
    // Walter and others (2007) match Phong's exponent to a microfacet lobe of this width.
    const float ofPhong = std::pow(2 / (std::max(values.shininess, 0.0F) + 2), 0.25F);
    material.roughness = !values.roughness_texname.empty() ? 1
                         : physical                        ? std::min(values.roughness, 1.0F)
                                                           : ofPhong;
    // Exporters write a Ks of one half for an ordinary surface.
    material.specular = physical ? 1 : std::clamp(2 * std::ranges::max(values.specular), 0.0F, 1.0F);
    const bool allMetal =
        !values.metallic_texname.empty() || (onlyReflects(values) && !material.isGlass() && !physical);
    material.metalness = allMetal ? 1 : std::clamp(values.metallic, 0.0F, 1.0F);

    const tinyobj::texture_option_t& baked = textureOptions(values);
    const auto place = [&](MapKind kind, const tinyobj::texture_option_t& own) {
        MaterialMap& map = material.map(kind);
        map.strength =
            std::isfinite(own.bump_multiplier) ? std::clamp(own.bump_multiplier, -100.0F, 100.0F) : 1;
        for (int axis = 0; axis < 2; ++axis) {
            const float scale = baked.scale[axis] != 0 ? own.scale[axis] / baked.scale[axis] : 1;
            map.uvTransform[axis][axis] = scale;
            map.uvTransform[2][axis] = own.origin_offset[axis] - scale * baked.origin_offset[axis];
        }
    };
    place(MapKind::Normal, values.normal_texname.empty() ? values.bump_texopt : values.normal_texopt);
    place(MapKind::Roughness, values.roughness_texopt);
    place(MapKind::Metalness, values.metallic_texopt);
}

// The -o and -s options are baked into copies of the texture coordinates, which materials may share.
void applyTextureOptions(const std::vector<const MtlMaterial*>& definitions, SceneDraft& draft) {
    for (DraftTriangle& triangle : draft.triangles) {
        if (definitions[triangle.material] == nullptr) {
            continue;
        }
        const tinyobj::texture_option_t& options = textureOptions(definitions[triangle.material]->values);
        const glm::vec2 scale(options.scale[0], options.scale[1]);
        const glm::vec2 offset(options.origin_offset[0], options.origin_offset[1]);
        for (Corner& corner : triangle.corners) {
            if (corner.uv != Corner::none && (scale != glm::vec2(1) || offset != glm::vec2(0))) {
                draft.uvs.push_back(draft.uvs[corner.uv] * scale + offset);
                corner.uv = static_cast<std::uint32_t>(draft.uvs.size() - 1);
            }
        }
    }
}

}  // namespace

void readObjMaterials(const std::filesystem::path& objFile, const std::vector<std::string>& libraryLines,
                      SceneFile& scene) {
    FileFinder finder;
    MaterialLibrary library(scene.draft, finder);
    for (const std::string& line : libraryLines) {
        for (const std::filesystem::path& file : libraryFiles(objFile, line, finder)) {
            library.read(file);
        }
    }
    std::vector<const MtlMaterial*> definitions;
    for (Material& material : scene.draft.materials) {
        const MtlMaterial* definition = definitions.emplace_back(library.find(material.name));
        scene.texturesOfMaterial.push_back(definition != nullptr ? objTextures(*definition, finder)
                                                                 : MaterialTextures());
        if (definition != nullptr) {
            material.baseColor = objColor(definition->values);
            material.alphaCutoff = 0.5F;
            material.opacity = objOpacity(definition->values);
            material.emission = objEmission(definition->values);
            readObjFinish(definition->values, material);
            readObjTint(definition->values, material);
        }
    }
    // No one means a wholly invisible scene: this exporter takes d for transparency.
    const bool inverted =
        std::ranges::all_of(scene.draft.materials, [](const Material& each) { return each.opacity == 0; });
    for (Material& material : scene.draft.materials) {
        material.opacity = inverted ? 1 : material.opacity;
    }
    applyTextureOptions(definitions, scene.draft);
}

}  // namespace penumbra
