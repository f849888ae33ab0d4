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

// As in glTF, roughness is read from green, metalness from blue and occlusion from red.
enum class MapKind : std::uint8_t { Normal, Roughness, Metalness, Occlusion };
inline constexpr std::size_t mapKindCount = 4;

// A texture that holds something other than colour.
struct MaterialMap {
    int texture = -1;
    float strength = 1;          // of a normal map or an occlusion map
    glm::mat3x2 uvTransform{1};  // from a vertex's texture coordinates
};

// Every surface but glass casts a shadow, from both its sides.
struct Material {
    static constexpr float maxGlassOpacity = 0.9F;
    static constexpr float clearGlassOpacity = 0.1F;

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

    MaterialMap& map(MapKind kind) { return maps.at(static_cast<std::size_t>(kind)); }
    const MaterialMap& map(MapKind kind) const { return maps.at(static_cast<std::size_t>(kind)); }
    // It tints what is seen through it, and stops no light.
    bool isGlass() const { return opacity <= maxGlassOpacity; }
    bool isCutOut() const { return alphaCutoff > 0 && (texture >= 0 || hasVertexAlpha) && !isGlass(); }
};

enum class Wrap : std::uint8_t { Repeat, Clamp, Mirror };

struct SceneTexture {
    std::string name;
    ColorImage image;                                      // sRGB colour, linear alpha
    std::array<Wrap, 2> wrap{Wrap::Repeat, Wrap::Repeat};  // in u and in v
    bool nearest = false;                                  // its texels are squares, as in pixel art
    bool linear = false;                                   // it is a MaterialMap, so nothing in it is sRGB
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
    // The box of each of its own triangles, and then of each instance.
    void forEachBox(const std::function<void(const Bounds&)>& visit, Moment moment = {}) const;
    // The same in two parts.
    void forEachStillBox(const std::function<void(const Bounds&)>& visit) const;
    void forEachMovingBox(const std::function<void(const Bounds&)>& visit, Moment moment) const;
};

}  // namespace penumbra
