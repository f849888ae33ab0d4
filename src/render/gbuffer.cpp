#include "render/gbuffer.h"

namespace penumbra {

GBuffer drawGBuffer(gl::Passes& passes, const Geometry& geometry, const Camera& camera) {
    GBuffer buffer{.depth = passes.target("depth", camera.size, GL_DEPTH_COMPONENT32F),
                   .faceNormals = passes.target("face normals", camera.size, GL_RGB10_A2),
                   .shadingNormals = passes.target("shading normals", camera.size, GL_RGB10_A2),
                   .albedos = passes.target("albedo", camera.size, GL_RGBA8)};

    const auto timed = passes.scope("depth and normals", gl::PassKind::Other);
    passes.attach({{&buffer.faceNormals, &buffer.shadingNormals, &buffer.albedos}, &buffer.depth});
    gl::clearDepth(0);
    for (int output = 0; output < 3; ++output) {
        gl::clearColor(output, glm::vec4(0));
    }
    const gl::Enabled depthTest(GL_DEPTH_TEST);
    glDepthFunc(GL_GREATER);
    const auto draw = [&](bool cutOut) {
        const gl::Defines defines{{"CUT_OUT", gl::flag(cutOut)}};
        passes.use({.program = {.shader = "render/gbuffer.frag",
                                .defines = defines,
                                .vertex = "render/gbuffer.vert"},
                    .uniforms = {{"eye", camera.eye}}});
        buffer.triangles += geometry.drawSurfaces(cutOut, camera.clipFromWorld());
    };
    draw(false);
    if (geometry.hasCutOuts()) {
        draw(true);
    }
    return buffer;
}

}  // namespace penumbra
