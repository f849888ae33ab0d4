#include "render/antialiasing.h"

#include <algorithm>

namespace penumbra {
namespace {

// The weight of each new frame, once the history has filled. Engines give it 0.04 to 0.12.
constexpr float steadyFrameWeight = 0.1F;

// For the sky, which has no motion vectors: from (u, v, 1) to the last frame's clip space.
glm::mat4 lastClipFromSkyUv(const Camera& camera, const Camera& last) {
    const glm::vec2 span = 2.0F * camera.tanHalfFov;
    return last.clipFromWorld() * glm::mat4(glm::vec4(span.x * camera.right, 0),
                                            glm::vec4(span.y * camera.up, 0),
                                            glm::vec4(camera.rayThrough({0, 0}), 0), glm::vec4(0));
}

}  // namespace

const gl::Texture& smoothEdges(gl::Passes& passes, const gl::Texture& lit) {
    const gl::Texture& image = passes.target("image", lit.size(), GL_RGBA8);
    passes.run({.name = "anti-aliasing",
                .program = {"render/antialias.frag"},
                .inputs = {{"picture", &lit, gl::Filter::Linear}}},
               {.colors = {&image}});
    return image;
}

Accumulated TemporalAntialiasing::draw(gl::Passes& passes, const TemporalInputs& inputs) {
    const FrameHistory& history = inputs.history;
    const bool lit = inputs.current.picture != nullptr;
    frames_ = history.lastView && holdsPicture_ == lit ? frames_ + 1 : 1;
    holdsPicture_ = lit;

    const glm::ivec2 size = inputs.camera.size;
    const gl::Texture* written = &passes.target("TAA history, even frames", size, GL_RGBA16F);
    const gl::Texture* read = &passes.target("TAA history, odd frames", size, GL_RGBA16F);
    if (frames_ % 2 == 1) {
        std::swap(written, read);
    }
    Accumulated result{.visibility = &passes.target("accumulated visibility", size, GL_R16F)};
    gl::Attachments output{.colors = {written, result.visibility}};
    if (lit) {
        result.picture = output.colors.emplace_back(&passes.target("image", size, GL_RGBA8));
    }
    const Camera& last = history.lastView ? history.lastView->camera : inputs.camera;
    passes.run({.name = "temporal anti-aliasing",
                .program = {"render/taa.frag", {{"LIT", gl::flag(lit)}}},
                .inputs = {{"shadowMask", inputs.current.visibility},
                           {"picture", inputs.current.picture},
                           {"cameraDepth", &inputs.depth},
                           {"motionVectors", history.motionVectors},
                           {"lastHistory", read, gl::Filter::Linear}},
                .uniforms = {{"frameWeight", std::max(1 / static_cast<float>(frames_), steadyFrameWeight)},
                             {"lastClipFromSkyUv", lastClipFromSkyUv(inputs.camera, last)}}},
               output);
    return result;
}

}  // namespace penumbra
