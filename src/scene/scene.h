#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include <glm/mat3x2.hpp>

#include "scene/assembly.h"
#include "scene/shape.h"

namespace penumbra {

// As in glTF, roughness is read from green, metalness from blue, occlusion from red and translucency from
// alpha.
enum class MapKind : std::uint8_t { Normal, Roughness, Metalness, Occlusion, Translucency, TranslucentColor };
inline constexpr std::size_t mapKindCount = 6;

// What the alpha of its texture does to glass.
enum class PaneAlpha : std::uint8_t {
    Blends,
    Cuts,               // holes, at the cutoff
    LacksTransmission,  // it was made from a map of transmission or of metal
};

// A texture other than those of base colour and emission.
struct MaterialMap {
    int texture = -1;
    float strength = 1;          // of a normal map or an occlusion map
    glm::mat3x2 uvTransform{1};  // from a vertex's texture coordinates
};

// Every surface but glass casts a shadow, from both its sides.
struct Material {
    static constexpr float maxGlassOpacity = 0.9F;
    static constexpr float leastFrostRoughness = 0.15F;

    std::string name;
    glm::vec3 baseColor{0.8F};  // linear
    int texture = -1;           // index into Scene::textures, or -1
    float alphaCutoff = 0;      // above 0, the surface has a hole where the texture's alpha is lower
    bool hidesBack = false;     // from behind, the camera sees through it
    float opacity = 1;
    bool glassInHoles = false;  // as in a window that is one texture with its frame
    glm::vec3 emission{0};      // linear
    int emissionTexture = -1;
    bool hasVertexAlpha = false;  // it multiplies the texture's
    float roughness = 1;          // the square root of GGX's alpha
    float metalness = 0;
    float specular = 1;  // it scales what a surface that is not metal mirrors
    bool unlit = false;
    std::array<MaterialMap, mapKindCount> maps{};

    // The fraction of its diffuse light that leaves by the other side, as from a leaf, and that light's
    // colour.
    float translucency = 0;
    glm::vec3 translucentColor{1};

    // These are for glass; see panes.h.
    PaneAlpha paneAlpha = PaneAlpha::Blends;
    float coverage = 1;      // the part of `opacity` that comes from blending; at 0, nothing is there
    float transmission = 0;  // as glTF has it. Only such glass is frosted by its roughness
    glm::vec3 filter{1};     // multiplies its tint

    MaterialMap& map(MapKind kind) { return maps.at(static_cast<std::size_t>(kind)); }
    const MaterialMap& map(MapKind kind) const { return maps.at(static_cast<std::size_t>(kind)); }
    // It tints what is seen through it and the light that passes it, but takes nothing from visibility.
    bool isGlass() const { return opacity <= maxGlassOpacity; }
    bool hasGlass() const { return isGlass() || glassInHoles; }
    bool isFrosted() const { return hasGlass() && transmission > 0 && roughness >= leastFrostRoughness; }
    bool isCutOut() const { return alphaCutoff > 0 && (texture >= 0 || hasVertexAlpha) && !isGlass(); }
};

enum class Wrap : std::uint8_t { Repeat, Clamp, Mirror };

struct SceneTexture {
    std::string name;
    ColorImage image;                                      // sRGB colour, linear alpha
    std::array<Wrap, 2> wrap{Wrap::Repeat, Wrap::Repeat};  // in u and in v
    bool nearest = false;                                  // its texels are squares, as in pixel art
    bool linear = false;                                   // nothing in it is a colour, so nothing is sRGB
};

// What a load has to tell besides the scene.
struct LoadReport {
    std::vector<std::string> warnings;
    std::vector<std::string> notes;
    std::vector<std::string> solidCutOuts;          // textures that would have cut holes, but are missing
    std::vector<std::filesystem::path> namedFiles;  // all that the scene names, used or not

    // For a report of figures. It is empty if no cut-out is solid.
    std::string solidCutOutWarning() const;
};

// World space is Y up and centred on the scene, so that floats keep their precision far from the
// file's origin: a position in the file is `origin` plus the position here.
//
// Its own triangles are those that neither move nor repeat, sorted by material. Its bounds also hold the
// assembly, at rest.
struct Scene : Shape, LoadReport {
    std::string name;
    glm::dvec3 origin{0};
    bool zUp = false;  // the file's (x, y, z) became (x, z, -y)
    Assembly assembly;
    std::vector<Material> materials;
    std::vector<SceneTexture> textures;

    std::size_t triangleCount() const { return indices.size() / 3 + assembly.triangleCount(); }
    // Whether it tints any light, by glass or by what is translucent.
    bool letsLightThrough() const;
    // The box of each of its own triangles, and then of each instance.
    void forEachBox(const std::function<void(const Bounds&)>& visit, Moment moment = {}) const;
    // The same in two parts.
    void forEachStillBox(const std::function<void(const Bounds&)>& visit) const;
    void forEachMovingBox(const std::function<void(const Bounds&)>& visit, Moment moment) const;
};

}  // namespace penumbra
