#include "shadows/lights/lamp_tiles.h"

#include <algorithm>
#include <cstddef>

#include <fmt/format.h>

#include "base/error.h"
#include "geometry/vertex_arrays.h"
#include "shadows/camera_uniforms.h"

namespace penumbra {
namespace {

// OpenGL promises a dispatch no more layers.
constexpr int mostTiles = 65535;

glm::ivec2 tileCountsOf(const Camera& camera) {
    return (camera.size + LAMP_TILE_PIXELS - 1) / LAMP_TILE_PIXELS;
}

bool overlap(glm::ivec4 a, glm::ivec4 b) {
    return a.x < b.z && b.x < a.z && a.y < b.w && b.y < a.w;
}

GLintptr offsetInWork(int lamp, std::size_t field) {
    return static_cast<GLintptr>(lamp * sizeof(glsl::LampWork) + field);
}

}  // namespace

glm::ivec4 tilesCovering(const Bounds& box, const Camera& camera, int margin) {
    const glm::mat4 clipFromWorld = camera.clipFromWorld();
    Bounds seen;
    const auto add = [&](glm::vec4 clip) {
        seen.add(glm::vec3(glm::vec2(clip) / std::max(clip.w, camera.nearDistance), 0));
    };
    for (int corner = 0; corner < 8 && !box.empty(); ++corner) {
        const glm::vec4 start = clipFromWorld * glm::vec4(box.corner(corner), 1);
        if (start.w < camera.nearDistance) {
            continue;
        }
        add(start);
        // An edge that goes behind the camera ends at the near plane.
        for (const int axis : {1, 2, 4}) {
            if (const glm::vec4 end = clipFromWorld * glm::vec4(box.corner(corner ^ axis), 1);
                end.w < camera.nearDistance) {
                add(glm::mix(start, end, (start.w - camera.nearDistance) / (start.w - end.w)));
            }
        }
    }
    if (seen.empty() || std::max({seen.min.x, seen.min.y, -seen.max.x, -seen.max.y}) > 1) {
        return glm::ivec4(0);
    }
    // One more pixel covers any jitter, and another the invocations' pairs of pixels.
    const auto tileAt = [&](glm::vec2 place, int pixels) {
        return (glm::ivec2((0.5F * glm::clamp(place, -1.0F, 1.0F) + 0.5F) * glm::vec2(camera.size)) +
                pixels) /
               LAMP_TILE_PIXELS;
    };
    return {glm::max(tileAt(seen.min, -margin - 2), 0),
            glm::min(tileAt(seen.max, margin + 2) + 1, tileCountsOf(camera))};
}

int LampTiles::mostTilesOf(int lamp) const {
    const glm::ivec4 rectangle = work_[lamp].rectangle;
    return (rectangle.z - rectangle.x) * (rectangle.w - rectangle.y);
}

void LampTiles::update(gl::Passes& passes, const std::vector<SurveyedLamp>& lamps, const Inputs& inputs) {
    const glm::ivec2 counts = tileCountsOf(inputs.camera);
    if (counts.x * counts.y > mostTiles) {
        throw Error(fmt::format(
            "a picture under --lights may have at most {} tiles of {} pixels square. Use a smaller --size",
            mostTiles, LAMP_TILE_PIXELS));
    }
    constexpr GLuint groupsAcross = LAMP_TILE_PIXELS / TILE_GROUP;
    GLuint tiles = 0;
    work_.clear();
    for (const SurveyedLamp& lamp : lamps) {
        work_.push_back({.rectangle = tilesCovering(lamp.bounds(), inputs.camera, inputs.margin),
                         .tileDraw = {4, 0, 0, tiles},
                         .pixelDispatch = {groupsAcross, groupsAcross, 0},
                         .cellDispatch = {1, 1, 0}});
        tiles += mostTilesOf(static_cast<int>(work_.size()) - 1);
    }
    dealIntoRounds(lamps);
    workBuffer_.upload(work_);
    if (tiles == 0) {
        return;
    }
    tileLights_.reserve(sizeof(GLuint) * counts.x * counts.y * ((lamps.size() + 31) / 32));
    lampTiles_.reserve(sizeof(GLuint) * tiles);
    glClearNamedBufferData(tileLights_.buffer().name(), GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
    passes.dispatch({.name = "light lists",
                     .kind = gl::PassKind::Map,
                     .program = {"lights/list_lights.comp"},
                     .inputs = {{"cameraDepth", &inputs.depth}, {"faceNormals", &inputs.faceNormals}},
                     .uniforms = gl::joined(cameraUniforms(inputs.camera, inputs.jitter),
                                            {{"forward", inputs.camera.forward},
                                             {"lightCount", static_cast<int>(lamps.size())},
                                             {"margin", inputs.margin}})},
                    {.groups = counts,
                     .buffers = {{LAMP_WORK_BINDING, &workBuffer_.buffer()},
                                 {TILE_LIGHTS_BINDING, &tileLights_.buffer()},
                                 {LAMP_TILES_BINDING, &lampTiles_.buffer()}},
                     .barrier = GL_COMMAND_BARRIER_BIT | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT |
                                GL_TEXTURE_FETCH_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT |
                                GL_BUFFER_UPDATE_BARRIER_BIT});
}

// Each lamp joins the first round that has room for it.
void LampTiles::dealIntoRounds(const std::vector<SurveyedLamp>& lamps) {
    rounds_.clear();
    for (int lamp = 0; lamp < std::ssize(lamps); ++lamp) {
        if (mostTilesOf(lamp) == 0) {
            continue;
        }
        const LightKind kind = lamps[lamp].light.kind;
        const auto isInTheWay = [&](int other) {
            return overlap(work_[lamp].rectangle, work_[other].rectangle);
        };
        const auto round = std::ranges::find_if(rounds_, [&](const LampRound& each) {
            return each.kind == kind && std::ranges::none_of(each.lamps, isInTheWay);
        });
        (round == rounds_.end() ? rounds_.emplace_back(LampRound{kind}) : *round).lamps.push_back(lamp);
    }
}

void LampTiles::draw(gl::Passes& passes, gl::Pass pass, const gl::Attachments& output, glm::ivec2 divisor,
                     const LampRound& round, const std::function<void(int lamp)>& prepare) const {
    pass.program.vertex = "lights/tile.vert";
    pass.uniforms.push_back({"tileFraction", float{LAMP_TILE_PIXELS} / glm::vec2(divisor * output.size())});
    bindWithEntries(strip_, lampTiles_.buffer(), 1);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, work().name());
    passes.run(pass, output, {round.lamps.size(), [&](std::size_t call) {
                                  prepare(round.lamps[call]);
                                  glDrawArraysIndirect(
                                      GL_TRIANGLE_STRIP,
                                      gl::bufferOffset(offsetInWork(round.lamps[call],
                                                                    offsetof(glsl::LampWork, tileDraw))));
                              }});
}

void LampTiles::dispatch(int lamp, bool groupIsTile) const {
    lampTiles_.bindTexture(LAMP_TILES_UNIT);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, work().name());
    glDispatchComputeIndirect(offsetInWork(lamp, groupIsTile ? offsetof(glsl::LampWork, cellDispatch)
                                                             : offsetof(glsl::LampWork, pixelDispatch)));
}

}  // namespace penumbra
