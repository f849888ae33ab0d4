#include "shadows/refinement.h"

#include <cmath>

namespace penumbra {
namespace {

// Sobol's sequence in two dimensions: every run of 2^k points is evenly spread.
glm::vec2 sobolPoint(unsigned index) {
    glm::uvec2 bits(0);
    for (glm::uvec2 direction(1U << 31U); index != 0; index >>= 1U) {
        bits ^= (index & 1U) != 0 ? direction : glm::uvec2(0);
        direction = {direction.x >> 1U, direction.y ^ (direction.y >> 1U)};
    }
    return glm::vec2(bits) * std::ldexp(1.0F, -32);
}

}  // namespace

glm::vec2 refinementPointInSquare(int frame) {
    return sobolPoint(static_cast<unsigned>(frame)) + 0.5F / lastRefinedFrame;
}

// Roberts's R2 sequence, within a texel.
glm::vec2 refinementJitter(int frame) {
    return glm::fract(0.5F + static_cast<float>(frame) * glm::vec2(0.7548777F, 0.5698403F)) - 0.5F;
}

void addToRefinedMean(PassRunner& host, const gl::Texture& mean, const Light& light, glm::vec3 point,
                      int frame) {
    const gl::Enabled blend(GL_BLEND, frame > 0);
    glBlendEquation(GL_FUNC_ADD);
    glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    glBlendColor(0, 0, 0, 1 / static_cast<float>(frame + 1));
    const glm::vec4 cone(-light.towardLight, std::cos(std::atan(light.tanHalfCone)));
    host.drawWithHost(
        {.name = "refine",
         .kind = gl::PassKind::Shadow,
         .program = {"render/refine.frag"},
         .uniforms = {{"lampPosition", light.position}, {"lampCone", cone}, {"lampPoint", point}}},
        mean);
}

const gl::Texture& fadeToRefinedMean(gl::Passes& passes, const gl::Texture& liveMask, const gl::Texture& mean,
                                     int frames) {
    const gl::Texture& faded = passes.target("refine fade", liveMask.size(), GL_R8);
    passes.run({.name = "refine fade",
                .kind = gl::PassKind::Shadow,
                .program = {"render/refine_fade.frag"},
                .inputs = {{"liveMask", &liveMask}, {"refinedMean", &mean}},
                .uniforms = {{"refinedFrames", static_cast<float>(frames)}}},
               {.colors = {&faded}});
    return faded;
}

}  // namespace penumbra
