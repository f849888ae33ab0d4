#include "render/glass.h"

#include "render/daylight.h"

namespace penumbra {
namespace {

// `behind` is for frosted glass.
void drawPanes(gl::Passes& passes, const LightingInputs& inputs, const gl::Texture& probeLight,
               const gl::Texture* behind, const gl::Attachments& output) {
    const View& view = inputs.view;
    const Geometry& geometry = inputs.scene.geometryAt(passes, view.moment);
    const glm::mat4 clipFromWorld = view.camera.clipFromWorld(inputs.jitter);
    const bool frosted = behind != nullptr;
    for (const SurfaceGroup& group : geometry.surfaceGroups()) {
        if (group.coverage != (frosted ? Coverage::Frost : Coverage::Glass)) {
            continue;
        }
        gl::Pass pass{.program = {.shader = frosted ? "render/glass/frosted.frag" : "render/glass/clear.frag",
                                  .defines = daylightDefines(view),
                                  .vertex = "render/gbuffer.vert"},
                      .inputs = {{"halfProbes", &probeLight}},
                      .uniforms = gl::joined(daylightUniforms(view),
                                             {{"eye", view.camera.eye}, {"clipFromWorld", clipFromWorld}})};
        pass.program.defines.insert({{"INSTANCED", gl::flag(group.instanced)},
                                     {"MAPS", gl::flag(geometry.materials().hasMaps())},
                                     {"MOTION_VECTORS", gl::flag(false)},
                                     {"MOVING", gl::flag(false)}});
        if (frosted) {
            pass.inputs.push_back({"behind", behind, gl::Filter::Trilinear});
            pass.uniforms.push_back({"lightCount", view.lights ? static_cast<int>(view.lights->size()) : 1});
        }
        passes.use(pass);
        const VisibleSurfaces visible = geometry.cull(group, clipFromWorld);
        passes.attach(output);
        const auto timed = passes.scope("glass", gl::PassKind::Other);
        const gl::Enabled depthTest(GL_DEPTH_TEST);
        const gl::Enabled blending(GL_BLEND, !frosted);
        glDepthFunc(GL_GREATER);
        glBlendFunc(GL_ONE, frosted ? GL_ZERO : GL_SRC1_COLOR);
        glDepthMask(frosted ? GL_TRUE : GL_FALSE);
        geometry.drawSurfaces(visible);
        glDepthMask(GL_TRUE);
        glBlendFunc(GL_ONE, GL_ZERO);  // even unused, a second source forbids several outputs
    }
}

// Only the nearest frosted pane shows, so they need no sorting. Returns the depth that has them in it.
const gl::Texture& drawFrosted(gl::Passes& passes, const LightingInputs& inputs,
                               const gl::Texture& probeLight, const gl::Texture& radiance) {
    const glm::ivec2 size = radiance.size();
    const gl::Texture& depth = passes.target("depth with frosted glass", size, GL_DEPTH_COMPONENT32F);
    const gl::Texture& behind =
        passes.target("radiance behind frosted glass", size, GL_RGBA16F, gl::fullMipCount(size));
    {
        const auto timed = passes.scope("glass", gl::PassKind::Other);
        inputs.gbuffer.depth.copyTo(depth);
        radiance.copyTo(behind);
        glGenerateTextureMipmap(behind.name());
    }
    inputs.scene.rayTree().bind(passes, inputs.view.moment, gl::PassKind::Other);
    drawPanes(passes, inputs, probeLight, &behind, {{&radiance}, &depth});
    return depth;
}

}  // namespace

void drawGlass(gl::Passes& passes, const LightingInputs& inputs, const gl::Texture& probeLight,
               const gl::Texture& radiance) {
    const bool anyFrosted = inputs.scene.geometryAt(passes, inputs.view.moment).has(Coverage::Frost);
    const gl::Texture& depth =
        anyFrosted ? drawFrosted(passes, inputs, probeLight, radiance) : inputs.gbuffer.depth;
    drawPanes(passes, inputs, probeLight, nullptr, {{&radiance}, &depth});
}

}  // namespace penumbra
