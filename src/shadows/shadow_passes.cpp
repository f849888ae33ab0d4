#include "shadows/shadow_passes.h"

#include <array>

#include "bindings.h"

namespace penumbra {

// With the host's macros, and under another name or behind another prelude if those are given.
gl::Pass ShadowPasses::complete(const ShadowPass& pass, std::string_view name, const char* prelude) const {
    return {.name = name.empty() ? pass.name : name,
            .kind = pass.kind,
            .program = {.shader = pass.shader,
                        .defines = pass.defines,
                        .prelude = prelude != nullptr ? prelude : pass.prelude,
                        .fromUser = pass.fromUser,
                        .sharedDefines = &frame_.hostDefines},
            .inputs = pass.inputs,
            .uniforms = pass.uniforms};
}

void ShadowPasses::run(const ShadowPass& pass, const gl::Attachments& output) {
    passes_.run(complete(pass), output);
}

const gl::Texture& ShadowPasses::prepare(const ShadowPass& pass, glm::ivec2 size, GLenum format) {
    const gl::Texture& target = passes_.target(pass.name, size, format);
    run(pass, {.colors = {&target}});
    return target;
}

ShadowPasses::Alternating ShadowPasses::alternating(const std::string& name, glm::ivec2 size, GLenum format) {
    const gl::Texture& even = passes_.target(name + ", even frames", size, format);
    const gl::Texture& odd = passes_.target(name + ", odd frames", size, format);
    return history().phase % 2 == 0 ? Alternating{even, odd} : Alternating{odd, even};
}

void ShadowPasses::shade(const ShadowPass& pass) {
    drawMask(pass, false);
}

void ShadowPasses::shadeClassified(const ShadowPass& pass) {
    drawMask(pass, settings().earlyOut);
}

void ShadowPasses::drawMask(ShadowPass pass, bool classified) {
    pass.prelude = pass.prelude.empty() ? "host/mask.frag" : pass.prelude;
    if (frame_.settings.display.show == Show::Penumbra) {
        gl::Pass view = complete(pass, "penumbra view");
        view.kind = gl::PassKind::Other;
        view.program.defines["SHOW_PENUMBRA"] = "1";
        passes_.run(view, {.colors = {&penumbraView()}});
    }

    const glm::ivec2 halfWidth(screenOver(2).x, screenOver(1).y);
    const gl::Texture* target = &mask();
    const gl::Texture* previous = nullptr;
    if (settings().checkerboard == Checkerboard::Temporal) {
        const Alternating targets = alternating("checkerboard", halfWidth, GL_R32UI);
        target = &targets.current;
        previous = &targets.previous;
    } else if (settings().checkerboard == Checkerboard::Spatial) {
        target = &passes_.target("checkerboard", halfWidth, GL_R32UI);
    }
    pass.defines["CHECKERBOARD"] = gl::flag(target != &mask());
    if (classified) {
        filterListedTiles(pass, *target);
    } else {
        run(pass, {.colors = {target}});
    }
    if (target != &mask()) {
        dispatch(
            {.name = "upsample",
             .shader = "host/checkerboard_upsample.comp",
             .inputs = {{"packedMask", target}, {"previousPackedMask", previous}}},
            {.groups = (halfWidth + TILE_GROUP - 1) / TILE_GROUP, .image = &mask(), .footprint = {2, 1}});
    }
}

void ShadowPasses::filterListedTiles(const ShadowPass& pass, const gl::Texture& target) {
    const glm::ivec2 groups = screenOver(TILE_PIXELS * TILE_GROUP);
    const int maxTiles = groups.x * groups.y * TILE_GROUP * TILE_GROUP;
    constexpr std::array<GLuint, 4> emptyList{TILE_DISPATCH_WIDTH, 0, 1, 0};
    const gl::Object& list = passes_.buffer("tile list", sizeof(emptyList) + sizeof(GLuint) * 4 * maxTiles);
    glNamedBufferSubData(list.name(), 0, sizeof(emptyList), emptyList.data());
    passes_.dispatch(complete(pass, "tile list", "host/list_tiles.comp"),
                     {.groups = groups,
                      .buffers = {{TILE_LIST_BINDING, &list}},
                      .bufferUses = GL_COMMAND_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT,
                      .footprint = glm::ivec2(TILE_PIXELS)});

    passes_.run(complete(pass, "classified tiles", "host/classified.frag"), {.colors = {&target}});

    constexpr int fewestTilesPerGroup = 4;
    passes_.dispatch(
        complete(pass, {}, "host/mask_tiles.comp"),
        {.groups = {TILE_DISPATCH_WIDTH, maxTiles / (fewestTilesPerGroup * TILE_DISPATCH_WIDTH) + 1},
         .indirect = &list,
         .image = &target,
         .buffers = {{TILE_LIST_BINDING, &list}},
         .footprint = {&target == &mask() ? 1 : 2, 1}});
}

}  // namespace penumbra
