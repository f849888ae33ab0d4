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

const gl::Texture& refinedMean(ShadowPasses& shadow) {
    return shadow.passes().target("refined mean", shadow.screenOver(1), GL_RG32F);
}

}  // namespace

glm::vec2 refinementPointInSquare(int frame) {
    return sobolPoint(static_cast<unsigned>(frame)) + 0.5F / lastRefinedFrame;
}

// Roberts's R2 sequence, within a texel.
glm::vec2 refinementJitter(int frame) {
    return glm::fract(0.5F + static_cast<float>(frame) * glm::vec2(0.7548777F, 0.5698403F)) - 0.5F;
}

void addToRefinedMean(ShadowPasses& shadow, const Light& light, glm::vec3 point, int frame) {
    const gl::Enabled blend(GL_BLEND, frame > 0);
    glBlendEquation(GL_FUNC_ADD);
    glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    glBlendColor(0, 0, 0, 1 / static_cast<float>(frame + 1));
    const glm::vec4 cone(-light.towardLight, std::cos(std::atan(light.tanHalfCone)));
    shadow.run({.name = "refine",
                .shader = "host/refine.frag",
                .uniforms = {{"lampPosition", light.position}, {"lampCone", cone}, {"lampPoint", point}}},
               {.colors = {&refinedMean(shadow)}});
}

const gl::Texture& fadeToRefinedMean(ShadowPasses& shadow, int frames) {
    return shadow.prepare({.name = "refine fade",
                           .shader = "host/refine_fade.frag",
                           .inputs = {{"liveMask", &shadow.mask()}, {"refinedMean", &refinedMean(shadow)}},
                           .uniforms = {{"refinedFrames", static_cast<float>(frames)}}},
                          shadow.screenOver(1), GL_R8);
}

}  // namespace penumbra
