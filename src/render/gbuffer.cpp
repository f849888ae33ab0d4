#include "render/gbuffer.h"

namespace penumbra {

GBuffer drawGBuffer(gl::Passes& passes, const Geometry& geometry, const Camera& camera,
                    const GBufferOptions& options) {
    GBuffer buffer{.depth = passes.target("depth", camera.size, GL_DEPTH_COMPONENT32F),
                   .faceNormals = passes.target("face normals", camera.size, GL_RGB10_A2),
                   .shadingNormals = passes.target("shading normals", camera.size, GL_RGB10_A2),
                   .albedos = passes.target("albedo", camera.size, GL_RGBA8),
                   .finishes = passes.target("finish", camera.size, GL_RGBA8)};
    gl::Attachments output{{&buffer.faceNormals, &buffer.shadingNormals, &buffer.albedos, &buffer.finishes},
                           &buffer.depth};
    if (geometry.materials().hasEmission()) {
        buffer.emissions =
            output.colors.emplace_back(&passes.target("emission", camera.size, GL_R11F_G11F_B10F));
    }
    if (geometry.materials().hasTranslucency()) {
        buffer.translucencies =
            output.colors.emplace_back(&passes.target("translucency", camera.size, GL_RGBA8));
    }
    const glm::mat4 clipFromWorld = camera.clipFromWorld(options.jitter);
    std::vector<gl::Uniform> uniforms{{"eye", camera.eye}, {"clipFromWorld", clipFromWorld}};
    if (options.lastCamera != nullptr) {
        buffer.motionVectors =
            output.colors.emplace_back(&passes.target("motion vectors", camera.size, GL_RGBA16F));
        uniforms.push_back({"steadyClipFromWorld", camera.clipFromWorld()});
        uniforms.push_back({"lastClipFromWorld", options.lastCamera->clipFromWorld()});
    }

    std::vector<VisibleSurfaces> visible;
    for (const SurfaceGroup& group : geometry.surfaceGroups()) {
        if (!group.isSeenThrough()) {
            visible.push_back(geometry.cull(group, clipFromWorld));
        }
    }
    passes.attach(output);
    {
        const auto timed = passes.scope("depth and normals", gl::PassKind::Other);
        gl::clearDepth(0);
        for (int color = 0; color < std::ssize(output.colors); ++color) {
            gl::clearColor(color, glm::vec4(0));
        }
    }
    const auto draw = [&](bool moving) {
        const auto timed = passes.scope("depth and normals", gl::PassKind::Other);
        for (const VisibleSurfaces& surfaces : visible) {
            if (const SurfaceGroup& group = surfaces.group; group.moving == moving) {
                const gl::Defines defines{
                    {"CUT_OUT", gl::flag(group.coverage == Coverage::CutOut)},
                    {"EMISSION", gl::flag(geometry.materials().hasEmission())},
                    {"TRANSLUCENCY", gl::flag(buffer.translucencies != nullptr)},
                    {"MAPS", gl::flag(geometry.materials().hasMaps())},
                    {"INSTANCED", gl::flag(group.instanced)},
                    {"MOTION_VECTORS", gl::flag(buffer.motionVectors != nullptr)},
                    {"MOVING", gl::flag(group.moving && buffer.motionVectors != nullptr)}};
                passes.use({.program = {.shader = "render/gbuffer.frag",
                                        .defines = defines,
                                        .vertex = "render/gbuffer.vert"},
                            .uniforms = uniforms});
                buffer.triangles += geometry.drawSurfaces(surfaces);
            }
        }
    };
    const gl::Enabled depthTest(GL_DEPTH_TEST);
    glDepthFunc(GL_GREATER);
    draw(false);
    if (options.keepStillDepth) {
        buffer.stillDepth = &passes.target("depth of still surfaces", camera.size, GL_DEPTH_COMPONENT32F);
        const auto timed = passes.scope("keep still depth", gl::PassKind::Map);
        buffer.depth.copyTo(*buffer.stillDepth);
    }
    draw(true);
    return buffer;
}

}  // namespace penumbra
