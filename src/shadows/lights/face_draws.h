#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "geometry/geometry.h"
#include "gl/stream_buffer.h"
#include "lights/atlas_face.h"
#include "shadows/map/triangle_count.h"

namespace penumbra {

// All that one frame draws into the atlas. Each range of casters is one draw, with an instance for each face
// that sees it, so the number of calls does not grow with the number of lamps.
class FaceDraws {
public:
    struct Options {
        bool backFaces = false;
        bool cutsClearance = false;
    };

    void begin();
    // `face` is as a glsl::FaceEntry has it.
    void clearFace(std::uint32_t face) { cleared_.push_back({face, 0}); }
    void add(const Geometry& geometry, const FoundCasters& casters, std::uint32_t face, int layer);
    // Sorts them into draws.
    void finish();

    // Leaves out the faces that are marked, if the lamps' work says that no pixel reads them.
    void upload(gl::Passes& passes, const gl::Object& lampWork);
    // The faces must be bound for these two. With `wholeAtlas`, no face is worth keeping.
    void clear(gl::Passes& passes, const gl::Texture& atlas, bool wholeAtlas) const;
    void draw(gl::Passes& passes, const Geometry& geometry, const gl::Texture& atlas, const Options& options,
              bool moving) const;

    std::size_t triangles() const { return triangles_.value(); }

private:
    // In the order in which they are drawn.
    struct Item {
        std::uint32_t layer = 0;
        std::uint32_t batch = 0;
        std::uint32_t firstIndex = 0;
        std::uint32_t baseVertex = 0;
        std::uint32_t face = 0;
        std::uint32_t instance = 0;
        std::uint32_t indexCount = 0;

        auto draw() const { return std::tuple(layer, batch, firstIndex, baseVertex); }
        auto order() const { return std::tuple(draw(), face, instance, indexCount); }
        bool operator==(const Item&) const = default;
    };
    // The draws that one call makes.
    struct Call {
        std::uint32_t layer = 0;
        std::uint32_t batch = 0;
        std::size_t firstDraw = 0;
        int draws = 0;
    };

    std::vector<glsl::FaceEntry> cleared_;
    std::vector<Item> items_;
    std::vector<glsl::FaceEntry> entries_;
    std::vector<glsl::Draw> draws_;  // the first clears the faces
    std::vector<Call> calls_;

    gl::StreamBuffer entryBuffer_{"entries of the atlas's draws"};
    gl::StreamBuffer drawBuffer_{"draws of the atlas"};
    gl::StreamBuffer indexCount_{"indices drawn into the atlas"};
    gl::Object strip_ = gl::makeVertexArray("a strip for each face");
    gl::Object stripIndices_ = gl::makeBuffer("a strip's indices", std::vector<GLuint>{0, 1, 2, 3});
    TriangleCount triangles_;
};

}  // namespace penumbra
