#include "shadows/shadow_map.h"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "bindings.h"

namespace penumbra {
namespace {

struct Storage {
    GLenum format;
    int bits;  // of precision, at the far end
};

Storage storageOf(MapFormat format) {
    constexpr std::array<Storage, 6> table{{{GL_DEPTH_COMPONENT16, 16},
                                            {GL_DEPTH_COMPONENT24, 23},
                                            {GL_DEPTH_COMPONENT32F, 23},
                                            {GL_R32F, 23},
                                            {GL_R16F, 11},
                                            {GL_RGBA8, 23}}};
    return table.at(static_cast<std::size_t>(format));
}

// The world-space half-spaces that bound a layer. The first is open toward the light, the last away from it.
std::vector<glm::vec4> slabOf(const LightSpace& space, int layer) {
    const auto beyond = [&](float start) {
        return (space.layerPlane - glm::vec4(0, 0, 0, start)) * space.lightFromWorld;
    };
    const glm::vec4 everywhere(0, 0, 0, 1);
    if (layer == MAP_LAYERS - 1) {
        return {beyond(space.layerStarts[layer]), everywhere};
    }
    // Layers are sampled at different offsets, so a wall cut cleanly in two would let light through the cut.
    constexpr float overlap = 0.2F;
    const float end = glm::mix(space.layerStarts[layer], space.layerStarts[layer + 1], 1 + overlap);
    return {layer == 0 ? everywhere : beyond(space.layerStarts[layer]), -beyond(end)};
}

}  // namespace

gl::Defines MapRecipe::storageDefines() const {
    return {{"DEPTH_MAP", gl::flag(format <= MapFormat::Depth32)},
            {"PACKED_MAP", gl::flag(format == MapFormat::Packed)},
            {"LAYERED_MAP", gl::flag(layered)}};
}

void ShadowMap::update(gl::Passes& passes, const Geometry& geometry, const MapRecipe& recipe, bool force) {
    const bool current = !force && drawn_ == recipe;
    drawn_.reset();  // until this succeeds
    triangles_ = current ? triangles_ : 0;
    const glm::ivec2 size = recipe.layout.atlasSize();
    texture_ = &passes.target("shadow map", size, storageOf(recipe.format).format, recipe.withMip ? 2 : 1,
                              recipe.layered ? MAP_LAYERS : 1);
    bytes_ = texture_->bytes();
    clearedTexels_ = current ? 0 : std::size_t{1} * size.x * size.y * texture_->layers();
    gl::Attachments output{.depth = texture_};
    if (!texture_->isDepth()) {
        output = {{texture_}, &passes.target("shadow map depth test", size, GL_DEPTH_COMPONENT32F)};
        bytes_ += output.depth->bytes();
    }
    for (; !current && output.layer < texture_->layers(); ++output.layer) {
        drawCasters(passes, geometry, recipe, output,
                    recipe.layered ? slabOf(recipe.layout.space, output.layer) : std::vector<glm::vec4>());
    }
    if (!current && recipe.withMip) {
        drawMip(passes);
    }
    drawn_ = recipe;
}

void ShadowMap::drawCasters(gl::Passes& passes, const Geometry& geometry, const MapRecipe& recipe,
                            const gl::Attachments& output, std::span<const glm::vec4> slab) {
    const auto timed = passes.scope("shadow map", gl::PassKind::Map);
    passes.attach(output);
    gl::clearDepth(1);
    if (!output.colors.empty()) {
        gl::clearColor(0, glm::vec4(1));
    }
    const gl::Enabled depthTest(GL_DEPTH_TEST);
    const gl::Enabled flattenOntoNearPlane(GL_DEPTH_CLAMP, recipe.layout.space.perspective);
    glDepthFunc(GL_LESS);
    glCullFace(GL_FRONT);

    const gl::Enabled clipTop(GL_CLIP_DISTANCE0, !slab.empty());
    const gl::Enabled clipBottom(GL_CLIP_DISTANCE1, !slab.empty());

    gl::Defines defines = recipe.storageDefines();
    defines["ONE_SLAB"] = gl::flag(!slab.empty());
    std::vector<gl::Uniform> uniforms;
    if (!slab.empty()) {
        uniforms = {{"slabTop", slab.front()}, {"slabBottom", slab.back()}};
    }
    for (const bool cutOut : {false, true}) {
        if (cutOut && !geometry.hasCutOuts()) {
            break;
        }
        // Cut-outs are single sheets, with no back to stand in for their front.
        const gl::Enabled cull(GL_CULL_FACE, recipe.backFaces && !cutOut);
        defines["CUT_OUT"] = gl::flag(cutOut);
        passes.use(
            {.program = {.shader = "host/caster.frag", .defines = defines, .vertex = "host/caster.vert"},
             .uniforms = uniforms});
        for (std::size_t i = 0; i < recipe.layout.cascades.size(); ++i) {
            const int side = recipe.layout.tileSize;
            const glm::ivec2 corner = recipe.layout.tileOf(i) * side;
            glViewport(corner.x, corner.y, side, side);
            triangles_ += geometry.draw(cutOut ? Geometry::Part::CutOut : Geometry::Part::OpaquePositions,
                                        {recipe.layout.clipFromWorld(i), true, slab});
        }
    }
}

void ShadowMap::drawMip(gl::Passes& passes) const {
    const gl::Enabled depthWrites(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    // Hiding the level being drawn from the sampler avoids a feedback loop.
    glTextureParameteri(texture().name(), GL_TEXTURE_MAX_LEVEL, 0);
    passes.run({.name = "map mip",
                .kind = gl::PassKind::Shadow,
                .program = {"host/half_size_map.frag", {{"WRITES_DEPTH", gl::flag(texture().isDepth())}}},
                .inputs = {{"sourceMap", &texture()}}},
               texture().isDepth() ? gl::Attachments{.depth = &texture(), .level = 1}
                                   : gl::Attachments{.colors = {&texture()}, .level = 1});
    glTextureParameteri(texture().name(), GL_TEXTURE_MAX_LEVEL, 1);
}

float ShadowMap::depthStep() const {
    return std::ldexp(layout().space.depthRange, -storageOf(drawn_.value().format).bits);
}

}  // namespace penumbra
