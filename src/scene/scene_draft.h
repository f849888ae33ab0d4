#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "scene/load_scene.h"

namespace penumbra {

// Indices into the arrays of a SceneDraft.
struct Corner {
    static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

    std::uint32_t position = 0;
    std::uint32_t uv = none;
    std::uint32_t normal = none;  // made from the faces around it when there is none
};

struct DraftTriangle {
    // Any other value of `smoothing` is a group, whose faces are smoothed with one another.
    static constexpr std::uint32_t flat = 0;
    static constexpr std::uint32_t smoothUnlessCreased = std::numeric_limits<std::uint32_t>::max();

    std::array<Corner, 3> corners;
    std::uint32_t material = 0;
    std::uint32_t smoothing = flat;
};

// Where an object or a mesh of the file begins.
struct DraftPart {
    std::string name;
    std::size_t firstTriangle = 0;
};

// Which axis the file's format or exporter has up.
enum class UpHint : std::uint8_t { Y, None, OftenZ, Z };

// Triangles as a file gives them: in its own coordinates and order, with normals of any length or none.
struct SceneDraft : LoadReport {
    std::vector<glm::dvec3> positions;
    std::vector<Rgba8> colors;        // of each position; those past the end are white
    std::vector<glm::vec4> tangents;  // likewise; those that are 0 or past the end are made where needed
    std::vector<glm::vec2> uvs;
    std::vector<glm::vec3> normals;
    std::vector<DraftTriangle> triangles;
    std::vector<DraftPart> parts;  // in the order of their triangles
    Assembly assembly;
    std::vector<Material> materials;  // plain grey ones are added for triangles that point past the end
    std::vector<SceneTexture> textures;
    UpHint upHint = UpHint::Y;

    // A flat-shaded polygon, convex or not.
    void addPolygon(const std::vector<glm::dvec3>& points, std::uint32_t material = 0);
    // The same from corners that are already there.
    void addFace(std::span<const Corner> corners, std::uint32_t material, std::uint32_t smoothing);
};

// Centres the draft, completes its normals and cuts it into compact, indexed meshes. Throws Error if it
// has no surface, a position that is not finite, or a size that floats cannot hold.
Scene buildScene(SceneDraft draft, const LoadOptions& options = {});

}  // namespace penumbra
