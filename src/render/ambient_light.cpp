#include "render/ambient_light.h"

#include <string>
#include <utility>

#include "render/daylight.h"

namespace penumbra {
namespace {

constexpr int listWidth = 1024;
constexpr int lightsPerPass = 64;  // which keeps a pass clear of a driver's limit on loops
constexpr int lightBounces = 3;
constexpr int blurPasses = 6;  // twice along each axis

template <typename Entry>
gl::Texture uploadList(std::string_view label, std::vector<Entry> entries, GLenum format, GLenum channels) {
    const glm::ivec2 size{listWidth, entries.size() / listWidth + 1};
    entries.resize(static_cast<std::size_t>(size.x) * size.y);
    gl::Texture texture(label, size, format);
    const GLenum type = sizeof(Entry) == 1 ? GL_UNSIGNED_BYTE : GL_UNSIGNED_INT;
    glTextureSubImage2D(texture.name(), 0, 0, 0, size.x, size.y, channels, type, entries.data());
    return texture;
}

gl::Texture makeProbeTexture(std::string_view label, glm::ivec3 count) {
    return {label, {count.x, count.y * count.z}, GL_RGBA32UI};
}

}  // namespace

AmbientLight::Textures::Textures(const WallGrid& grid, ProbeRays traced)
    : links(uploadList("ambient: cut links", grid.links, GL_R8UI, GL_RED_INTEGER)),
      patches(uploadList("ambient: patches", std::move(traced.patches), GL_RGBA32UI, GL_RGBA_INTEGER)),
      rays(uploadList("ambient: rays", std::move(traced.rays), GL_RG32UI, GL_RG_INTEGER)),
      surroundings(
          uploadList("ambient: surroundings", std::move(traced.surroundings), GL_R32UI, GL_RED_INTEGER)),
      direct("ambient: direct light on patches", patches.size(), GL_RGBA16F),
      bounced("ambient: all light on patches", patches.size(), GL_RGBA16F),
      probes(makeProbeTexture("ambient: probes", grid.probeCount)),
      halfBlurred(makeProbeTexture("ambient: probes, half blurred", grid.probeCount)) {}

std::vector<gl::Uniform> AmbientLight::gridUniforms() const {
    return {{"probeCount", glm::vec3(grid_.probeCount)},
            {"firstProbe", grid_.firstProbe},
            {"probeSpacing", grid_.probeSpacing}};
}

const gl::Texture& AmbientLight::probes(gl::Passes& passes, const View& view) {
    // The light's size changes nothing at this scale.
    View lightsAlone{.light = view.light, .lights = view.lights, .lightScale = view.lightScale};
    lightsAlone.light.tanRadius = lightsAlone.light.radius = 0;
    if (lightsAlone != litBy_ || shaderGeneration_ != passes.programs().generation()) {
        shaderGeneration_ = -1;  // in case a pass throws
        relight(passes, lightsAlone);
        litBy_ = std::move(lightsAlone);
        shaderGeneration_ = passes.programs().generation();
    }
    return textures_.probes;
}

void AmbientLight::relight(gl::Passes& passes, const View& view) const {
    const Textures& t = textures_;
    gl::Defines defines{{"LIST_WIDTH", std::to_string(listWidth)},
                        {"NODES_PER_PROBE", std::to_string(WallGrid::nodesPerProbe)},
                        {"RAYS_PER_PROBE", std::to_string(ProbeRays::raysPerProbe)}};
    defines.merge(daylightDefines(view));
    const auto run = [&](const std::string& shader, std::vector<gl::Input> inputs, const gl::Texture& output,
                         const std::vector<gl::Uniform>& uniforms) {
        passes.run({.name = "bounce light",
                    .program = {"render/ambient/" + shader, defines},
                    .inputs = std::move(inputs),
                    .uniforms = gl::joined(gridUniforms(), uniforms)},
                   {.colors = {&output}});
    };
    const std::vector<gl::Uniform> daylight = daylightUniforms(view);

    const int lights = view.lights ? static_cast<int>(view.lights->size()) : 1;
    for (int first = 0; first < std::max(lights, 1); first += lightsPerPass) {
        const gl::Adding adding(first > 0);
        run("direct.frag", {{"patches", &t.patches}, {"links", &t.links}}, t.direct,
            gl::joined(daylight,
                       {{"lightRange", glm::ivec2(first, std::min(first + lightsPerPass, lights))}}));
    }
    for (int bounce = 0; bounce < lightBounces; ++bounce) {
        if (bounce > 0) {
            run("bounce.frag",
                {{"patches", &t.patches}, {"probes", &t.probes}, {"directRadiance", &t.direct}}, t.bounced,
                {});
        }
        run("gather.frag",
            {{"rays", &t.rays},
             {"surroundings", &t.surroundings},
             {"patchRadiance", bounce > 0 ? &t.bounced : &t.direct}},
            t.probes, daylight);
    }
    for (int blur = 0; blur < blurPasses; ++blur) {
        const bool outward = blur % 2 == 0;
        run("blur.frag", {{"probes", outward ? &t.probes : &t.halfBlurred}},
            outward ? t.halfBlurred : t.probes, {{"axis", blur % 3}});
    }
}

}  // namespace penumbra
