#include "render/daylight.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace penumbra {
namespace {

// Linear light. A white surface that faces the sun has the radiance `sun`.
struct Palette {
    float sunHeight;  // the sine of its elevation
    glm::vec3 sun;
    glm::vec3 zenith;
    glm::vec3 horizon;
    glm::vec3 glow;  // of the sky around the sun
};

// Chosen by eye: night, twilight, sunset, evening, day.
constexpr std::array<Palette, 5> palettes{{
    {-0.25F, {0, 0, 0}, {0.012F, 0.02F, 0.05F}, {0.03F, 0.04F, 0.07F}, {0, 0, 0}},
    {-0.05F, {0, 0, 0}, {0.04F, 0.07F, 0.19F}, {0.2F, 0.16F, 0.22F}, {0.6F, 0.2F, 0.06F}},
    {0.02F, {2.4F, 1.05F, 0.38F}, {0.08F, 0.15F, 0.38F}, {0.55F, 0.42F, 0.42F}, {1.5F, 0.6F, 0.15F}},
    {0.22F, {3.9F, 2.8F, 1.6F}, {0.11F, 0.3F, 0.72F}, {0.76F, 0.82F, 0.88F}, {1.1F, 0.75F, 0.35F}},
    {0.6F, {3.5F, 3.15F, 2.55F}, {0.1F, 0.33F, 0.84F}, {0.62F, 0.85F, 1.08F}, {0.6F, 0.55F, 0.42F}},
}};

constexpr Palette spotPalette{0, {3.1F, 2.7F, 2.1F}, {0.02F, 0.03F, 0.07F}, {0.05F, 0.06F, 0.1F}, {0, 0, 0}};

constexpr Palette duskPalette{
    0, {3.3F, 2.35F, 1.3F}, {0.035F, 0.065F, 0.19F}, {0.16F, 0.13F, 0.2F}, {0, 0, 0}};

Palette paletteAt(float sunHeight) {
    std::size_t next = 1;
    while (next + 1 < palettes.size() && palettes[next].sunHeight < sunHeight) {
        ++next;
    }
    const Palette& low = palettes[next - 1];
    const Palette& high = palettes[next];
    const float share =
        std::clamp((sunHeight - low.sunHeight) / (high.sunHeight - low.sunHeight), 0.0F, 1.0F);
    return {sunHeight, glm::mix(low.sun, high.sun, share), glm::mix(low.zenith, high.zenith, share),
            glm::mix(low.horizon, high.horizon, share), glm::mix(low.glow, high.glow, share)};
}

// The light that the sky goes with. Under a list it is the brightest sun, or else one that has no light.
Light skyLightOf(const View& view) {
    if (!view.lights) {
        return view.light;
    }
    Light brightest;
    for (const Light& light : *view.lights) {
        brightest =
            light.kind == LightKind::Sun && luminanceOf(light.intensity) > luminanceOf(brightest.intensity)
                ? light
                : brightest;
    }
    return brightest;
}

// A dim sun, such as the moon, has a dim sky.
Palette paletteOfListed(const Light& sun, float lightScale) {
    constexpr float daySun = 3.2F;
    const glm::vec3 color = lightScale * sun.intensity;
    const float day = std::min(luminanceOf(color) / daySun, 1.0F);
    const Palette byDay = paletteAt(sun.towardLight.y);
    return {byDay.sunHeight, color, glm::mix(spotPalette.zenith, byDay.zenith, day * day),
            glm::mix(spotPalette.horizon, byDay.horizon, day * day), day * day * byDay.glow};
}

}  // namespace

gl::Defines daylightDefines(const View& view) {
    const LightKind kind = skyLightOf(view).kind;
    return {{"SPHERE_LIGHT", gl::flag(kind == LightKind::Point)},
            {"RECT_LIGHT", gl::flag(kind == LightKind::Rect)},
            {"LIGHT_LIST", gl::flag(view.lights.has_value())}};
}

std::vector<gl::Uniform> daylightUniforms(const View& view) {
    const Light light = skyLightOf(view);
    const bool isLamp = light.kind != LightKind::Sun;
    const Palette palette = view.lights                     ? paletteOfListed(light, view.lightScale)
                            : !isLamp                       ? paletteAt(light.towardLight.y)
                            : light.kind == LightKind::Spot ? spotPalette
                                                            : duskPalette;
    const glm::vec3 onGround = 0.6F * palette.zenith + 0.4F * palette.horizon +
                               (isLamp ? 0 : std::max(palette.sunHeight, 0.0F)) * palette.sun;
    const auto cosOf = [](float tangent) { return 1 / std::hypot(1.0F, tangent); };
    return {{"daylight.color", palette.sun},
            {"daylight.zenith", palette.zenith},
            {"daylight.horizon", palette.horizon},
            {"daylight.glow", palette.glow},
            {"daylight.ground", glm::vec3(0.11F, 0.105F, 0.095F) * onGround},
            {"daylight.axis", light.towardLight},
            {"daylight.tanRadius", light.tanRadius},
            {"daylight.lamp", glm::vec4(light.position, isLamp ? light.targetDistance : 0)},
            {"daylight.lampSize", glm::vec3(light.halfSize, light.radius)},
            {"daylight.lampRight", light.levelAxes()[0]},
            {"daylight.cosCone", glm::vec2(cosOf(light.tanHalfCone), cosOf(0.72F * light.tanHalfCone))}};
}

}  // namespace penumbra
