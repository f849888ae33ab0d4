#include "atrium/paints.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>

#include "atrium/noise.h"

namespace penumbra::atrium {
namespace {

// 1 where the distance is negative and 0 where it is positive, softened over a texel or two.
float within(float distance, float softness) {
    return 1 - glm::smoothstep(-softness, softness, distance);
}

glm::vec3 between(int first, int second, float share) {
    return glm::mix(hexColor(first), hexColor(second), std::clamp(share, 0.0F, 1.0F));
}

// How far a point is from the nearest whole number, on each axis.
glm::vec2 toJoint(glm::vec2 point) {
    return glm::abs(point - glm::round(point));
}

// Cloudy, with sand and a few pores; about 1.
float stoneGrain(glm::vec2 uv, int seed) {
    const float pores = glm::smoothstep(0.62F, 0.9F, mottle(uv, {90, 150}, 2, seed + 1));
    return 1 + 0.035F * mottle(uv, {7, 9}, 5, seed) + 0.018F * mottle(uv, {240, 240}, 1, seed + 2) -
           0.09F * pores;
}

}  // namespace

// Pale and quiet, because it is what the shadows fall on: octagons, with small dark squares between them.
glm::vec4 paintPaving(glm::vec2 uv) {
    const glm::vec2 point = 4.0F * uv;
    const glm::ivec2 slab(point);
    const glm::vec2 edge = toJoint(point);
    const float toInset = (edge.x + edge.y - 0.115F) * 0.7F;
    const glm::vec2 cut = uv + chance(slab.x, slab.y, 1);
    glm::vec3 color = between(0xB6A486, 0xC6B79C, chance(slab.x, slab.y, 2));
    color *=
        1 + 0.025F * mottle(chance(slab.x, slab.y, 3) < 0.5F ? cut : glm::vec2(cut.y, cut.x), {6, 60}, 4, 4);
    color = glm::mix(color, between(0x93694F, 0xA67F60, 0.5F + mottle(uv, {24, 24}, 3, 5)),
                     within(toInset, 0.003F));
    const float joint = toInset < 0 ? -toInset : std::min({edge.x, edge.y, toInset});
    color *= 1 - 0.2F * within(joint - 0.004F, 0.004F) - 0.025F * within(joint - 0.02F, 0.03F);
    return {color * stoneGrain(cut, 6), 1};
}

// Bricks twice as long as they are wide, in herringbone.
glm::vec4 paintFloorTile(glm::vec2 uv) {
    constexpr int across = 12;
    const glm::vec2 point = float{across} * uv;
    const glm::ivec2 cell(point);
    const int phase = (cell.x - cell.y + across) % 4;
    const glm::ivec2 brick = cell - glm::ivec2(phase == 1 ? 1 : 0, phase == 2 ? 1 : 0);
    const glm::vec2 size = phase < 2 ? glm::vec2(2, 1) : glm::vec2(1, 2);
    const glm::vec2 edge = glm::min(point - glm::vec2(brick), glm::vec2(brick) + size - point);
    const float shade = chance((brick.x + across) % across, (brick.y + across) % across, 9);
    const glm::vec3 clay = between(0xBD7D58, 0xD29D74, shade) * stoneGrain(uv, 10);
    return {glm::mix(clay, hexColor(0xD3C0A2), within(std::min(edge.x, edge.y) - 0.025F, 0.02F)), 1};
}

// Tin-glazed: an eight-pointed star on each tile, and rings where four tiles meet.
glm::vec4 paintWallTile(glm::vec2 uv) {
    const glm::vec2 p = glm::abs(uv - 0.5F);
    const float star = std::min(std::max(p.x, p.y), 0.7071F * (p.x + p.y));
    const float corner = glm::length(0.5F - p);
    glm::vec3 color = hexColor(0xE9E4D4);
    const auto daub = [&](int rgb, float distance) {
        color = glm::mix(color, hexColor(rgb), within(distance, 0.005F));
    };
    daub(0x27599B, star - 0.3F);
    daub(0xE9E4D4, star - 0.2F);
    daub(0xDDA83C, star - 0.13F);
    daub(0x3A8F9C, std::min(std::abs(corner - 0.17F) - 0.03F, corner - 0.08F));
    daub(0xB9B09C, 0.494F - std::max(p.x, p.y));
    return {color * (1 + 0.04F * mottle(uv, {6, 6}, 3, 13)), 1};
}

glm::vec4 paintAshlar(glm::vec2 uv) {
    const int course = static_cast<int>(10 * uv.y);
    const glm::vec2 point{4 * uv.x + 0.5F * static_cast<float>(course) + 0.2F * chance(course), 10 * uv.y};
    const float shade = chance(static_cast<int>(point.x) % 4, course, 14);
    const glm::vec2 edge = toJoint(point) * glm::vec2(2.5F, 1);
    const float mortar = within(std::min(edge.x, edge.y) - 0.015F, 0.02F);
    return {between(0xD3B384, 0xE3CBA2, shade) * stoneGrain(uv + shade, 15) * (1 - 0.2F * mortar), 1};
}

glm::vec4 paintLimestone(glm::vec2 uv) {
    return {between(0xCDBEA2, 0xDCD1BA, 0.5F + 0.7F * mottle(uv, {3, 5}, 3, 18)) * stoneGrain(uv, 19), 1};
}

glm::vec4 paintMarble(glm::vec2 uv) {
    const float vein = std::abs(mottle({uv.x + uv.y, uv.y}, {4, 2}, 6, 22));
    const glm::vec3 body = between(0xCFA68E, 0xDDC6B0, 0.5F + 0.8F * mottle(uv, {5, 3}, 5, 23));
    return {glm::mix(body, hexColor(0xB08672), 0.35F * within(vein - 0.02F, 0.06F)), 1};
}

glm::vec4 paintPlaster(glm::vec2 uv) {
    const glm::vec3 wash = between(0xDDBE96, 0xE8D3B2, 0.5F + 0.6F * mottle(uv, {4, 3}, 6, 24));
    return {wash * (1 + 0.015F * mottle(uv, {200, 200}, 1, 25)), 1};
}

glm::vec4 paintTerracotta(glm::vec2 uv) {
    return {between(0xB05E3C, 0xCE8A5E, 0.5F + 0.6F * mottle(uv, {4, 6}, 5, 26)) * stoneGrain(uv, 27), 1};
}

glm::vec4 paintWood(glm::vec2 uv) {
    return {between(0x6A452C, 0x946A44, 0.5F + 0.6F * mottle(uv, {36, 2}, 3, 30)), 1};
}

// A faint damask lattice, with braid down each side and a row of lozenges above the hem.
glm::vec4 paintCloth(glm::vec2 uv, int ground, int trim) {
    const glm::vec2 lattice = toJoint(uv * glm::vec2(8, 14));
    const float damask = within(std::abs(lattice.x + lattice.y - 0.5F) - 0.07F, 0.03F);
    const glm::vec3 cloth = hexColor(ground) * (1 + 0.09F * damask + 0.03F * mottle(uv, {160, 160}, 1, 31));
    const float sideBraid = std::abs(std::abs(uv.x - 0.5F) - 0.455F) - 0.012F;
    const float hemBraids = std::abs(std::abs(uv.y - 0.085F) - 0.045F) - 0.007F;
    const float lozenges = 0.07F * toJoint(10.0F * uv).x + std::abs(uv.y - 0.085F) - 0.025F;
    const float gilt = within(std::min({sideBraid, hemBraids, lozenges}), 0.002F);
    return {glm::mix(cloth, hexColor(trim), gilt), 1};
}

// Twelve petals around a gold heart, in a jewelled ring, on clear glass. Its leads are painted too, so that
// it adds nothing solid to the court.
glm::vec4 paintRoseWindow(glm::vec2 uv) {
    constexpr int ruby = 0xF0404A;
    constexpr int amber = 0xFFCC50;
    constexpr int sapphire = 0x4C90F5;
    constexpr int emerald = 0x52D890;
    constexpr float sector = std::numbers::pi_v<float> / 6;
    const glm::vec2 point = 2.0F * uv - 1.0F;
    const float radius = glm::length(point);
    const float sectors = std::atan2(point.y, point.x) / sector + 12;
    const bool even = static_cast<int>(sectors) % 2 == 0;
    const float offCentre = sector * std::abs(glm::fract(sectors) - 0.5F);
    const glm::vec2 inSector = radius * glm::vec2(std::sin(offCentre), std::cos(offCentre));

    glm::vec3 color = hexColor(0xFBFAF4);
    const auto glaze = [&](int rgb, float distance) {
        color = glm::mix(color, hexColor(rgb), within(distance, 0.003F));
        color = glm::mix(color, hexColor(0x1A1816), within(std::abs(distance) - 0.008F, 0.003F));
    };
    glaze(amber, radius - 0.985F);
    glaze(sapphire, radius - 0.9F);
    glaze(even ? emerald : amber,
          glm::distance(inSector, 0.79F * glm::vec2(std::sin(sector / 2), std::cos(sector / 2))) - 0.075F);
    const float bowl = glm::distance(inSector, {0, 0.6F}) - 0.15F;
    const float stem = radius * (offCentre - sector / 2) + 0.006F;
    glaze(even ? ruby : 0xFFE9A8, radius > 0.58F ? bowl : stem);
    glaze(emerald, radius - 0.27F);
    glaze(amber, radius - 0.18F);
    return {color * (0.98F + 0.04F * mottle(uv, {30, 30}, 3, 34)), 1};
}

// Holes keep the leaf's colour, so that mipmaps get no dark fringe.
glm::vec4 paintFrond(glm::vec2 uv) {
    const float out = 2 * std::abs(uv.x - 0.5F);
    const float root = uv.y - 0.16F * out;  // where this leaflet leaves the rib
    const float row = 17 * root + (uv.x < 0.5F ? 0.5F : 0);
    const float length = std::sqrt(std::max(0.0F, std::sin(3.95F * (root - 0.1F)))) * 0.97F;
    const float along = out / std::max(length, 1e-3F);
    const float halfWidth = along < 1 ? 0.32F * std::sqrt((0.2F + along) * (1 - along)) / 0.6F : -1;
    const float offCenter = std::abs(glm::fract(row) - 0.5F);
    const float rib = within(out - 0.035F * (1.1F - uv.y), 0.006F) * within(uv.y - 0.9F, 0.002F);
    const float shade = 0.3F * chance(static_cast<int>(row), 32) + 0.4F * uv.y + 0.6F * offCenter;
    return {glm::mix(between(0x39702F, 0x86AE48, shade), hexColor(0xA5B55A), rib),
            std::max(rib, within(offCenter - halfWidth, 0.04F))};
}

glm::vec4 paintSprig(glm::vec2 uv, int dark, int light) {
    constexpr int leaves = 9;
    glm::vec4 color{between(dark, light, 0.3F),
                    within(std::abs(uv.x - 0.5F) - 0.006F, 0.004F) * within(uv.y - 0.7F, 0.004F)};
    for (int leaf = 0; leaf < leaves; ++leaf) {
        const float height = static_cast<float>(leaf) / (leaves - 1);
        const float angle = (leaf % 2 == 0 ? 1.0F : -1.0F) * 1.3F * std::sqrt(1 - height);
        const glm::vec2 axis{std::sin(angle), std::cos(angle)};
        const glm::vec2 offset = uv - glm::vec2(0.5F, 0.06F + 0.6F * height);
        const float along = glm::dot(offset, axis) / (0.46F - 0.14F * height);
        const float aside = std::abs(offset.x * axis.y - offset.y * axis.x);
        const float cover = within(aside - 0.3F * (along - 0.1F) * (1 - along), 0.004F);
        if (cover > 0) {
            const float shade = 0.7F * chance(leaf, 33) + 0.3F * within(aside - 0.004F, 0.004F);
            color = {between(dark, light, shade), std::max(color.w, cover)};
        }
    }
    return color;
}

}  // namespace penumbra::atrium
