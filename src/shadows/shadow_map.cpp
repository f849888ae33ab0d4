#include "shadows/shadow_map.h"

#include <array>
#include <cmath>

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

gl::Defines storageDefines(const gl::Texture& map) {
    return {{"MAP_IS_DEPTH", gl::flag(map.isDepth())},
            {"MAP_FORMAT_RGBA8", gl::flag(map.format() == GL_RGBA8)}};
}

}  // namespace

void ShadowMap::update(gl::Passes& passes, const Geometry& geometry, const MapRecipe& recipe, bool force) {
    const bool current = !force && drawn_ == recipe;
    drawn_.reset();  // until this succeeds
    const glm::ivec2 size = recipe.layout.atlasSize();
    texture_ = &passes.target("shadow map", size, storageOf(recipe.format).format, recipe.withMip ? 2 : 1);
    gl::Attachments output{.depth = texture_};
    bytes_ = texture_->bytes();
    if (!texture_->isDepth()) {
        output = {{texture_}, &passes.target("shadow map depth test", size, GL_DEPTH_COMPONENT32F)};
        bytes_ += output.depth->bytes();
    }
    if (!current) {
        drawCasters(passes, geometry, recipe, output);
        if (recipe.withMip) {
            drawMip(passes);
        }
    }
    drawn_ = recipe;
}

void ShadowMap::drawCasters(gl::Passes& passes, const Geometry& geometry, const MapRecipe& recipe,
                            const gl::Attachments& output) {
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

    triangles_ = 0;
    gl::Defines defines = storageDefines(*texture_);
    for (const bool cutOut : {false, true}) {
        if (cutOut && !geometry.hasCutOuts()) {
            break;
        }
        // Cut-outs are single sheets, with no back to stand in for their front.
        const gl::Enabled cull(GL_CULL_FACE, recipe.backFaces && !cutOut);
        defines["CUT_OUT"] = gl::flag(cutOut);
        passes.use({"shadows/caster.vert", "shadows/caster.frag", defines}, {}, {});
        for (std::size_t i = 0; i < recipe.layout.cascades.size(); ++i) {
            const int side = recipe.layout.tileSize;
            const glm::ivec2 corner = recipe.layout.tileOf(i) * side;
            glViewport(corner.x, corner.y, side, side);
            triangles_ += geometry.draw(cutOut ? Geometry::Part::CutOut : Geometry::Part::OpaquePositions,
                                        recipe.layout.clipFromWorld(i), true);
        }
    }
}

void ShadowMap::drawMip(gl::Passes& passes) const {
    const gl::Enabled depthWrites(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    // Hiding the level being drawn from the sampler avoids a feedback loop.
    glTextureParameteri(texture_->name(), GL_TEXTURE_MAX_LEVEL, 0);
    passes.run({.name = "map mip",
                .kind = gl::PassKind::Shadow,
                .shader = "shadows/half_size_map.frag",
                .defines = {{"WRITES_DEPTH", gl::flag(texture_->isDepth())}},
                .inputs = {{"shadowDepths", texture_}},
                .output = texture_->isDepth() ? gl::Attachments{.depth = texture_, .level = 1}
                                              : gl::Attachments{.colors = {texture_}, .level = 1}});
    glTextureParameteri(texture_->name(), GL_TEXTURE_MAX_LEVEL, 1);
}

float ShadowMap::depthStep() const {
    return std::ldexp(layout().space.depthRange, -storageOf(drawn_.value().format).bits);
}

}  // namespace penumbra
