// What stands and hangs in the court. Each thing is there for its shadow, from ankle height to the roof.

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "atrium/atrium.h"
#include "atrium/plants.h"

namespace penumbra::atrium {
namespace {

Finish clothNumber(int number) {
    return std::array{Finish::RedCloth, Finish::BlueCloth, Finish::GoldCloth}[number % 3];
}

Displacement turning(float seconds) {
    return {.rotation = glm::angleAxis(2 * pi * seconds / clipSeconds, glm::vec3(0, 1, 0))};
}

// In a narrow ellipse, as a pendulum of about a metre does.
Displacement swinging(float seconds) {
    const float phase = 2 * pi * seconds / 2;
    return {.rotation = glm::quat({0.26F * std::sin(phase), 0, 0.07F * (1 - std::cos(phase))})};
}

constexpr float ballRadius = 0.3F;

// It rolls out into the sun, floats up and lands twice, and rolls back.
Displacement rollingAndRising(float seconds) {
    constexpr glm::vec3 path{-4.7F, 0, 1.3F};
    constexpr float rollSeconds = 2;
    const float along = glm::smoothstep(0.0F, rollSeconds, std::min(seconds, clipSeconds - seconds));
    const float flight = std::clamp((seconds - rollSeconds) / (clipSeconds - 2 * rollSeconds), 0.0F, 1.0F);
    const float height = 1.6F * (1 - std::cos(4 * pi * flight));
    return {
        along * path + glm::vec3(0, height, 0),
        glm::angleAxis(along * glm::length(path) / ballRadius, glm::normalize(glm::cross({0, 1, 0}, path)))};
}

// Uneven pleats, from -1 to 1.
float pleats(float u, float v, float count, float phase) {
    const float wander = 0.9F * std::sin(7 * u + 2.5F * v + phase);
    return std::sin(2 * pi * count * u + wander) * (0.8F + 0.2F * std::sin(11 * u + 3 * phase));
}

// Hangs from the rod across half an arch, and is tied back toward the column on `side`.
void addCurtain(const Pen& bay, float side, float phase) {
    constexpr float tie = 0.36F;
    constexpr float bottom = aisleLevel + 0.03F;
    constexpr float height = springLevel - bottom + 0.05F;
    bay.sheet({42, 18}, [=](float u, float v) {
        const float above = std::max(0.0F, (v - tie) / (1 - tie));
        const float below = std::max(0.0F, (tie - v) / tie);
        const float width = 0.2F + 1.1F * std::sin(pi / 2 * above) * glm::smoothstep(-0.15F, 0.2F, above) +
                            0.24F * std::sin(pi / 2 * below);
        const float depth = 0.05F + 0.05F * below + 0.1F * above * (1 - above);
        return glm::vec3(side * (1.33F - width * u), bottom + height * v, depth * pleats(u, v, 6, phase));
    });
    bay.in(Finish::Brass)
        .at({side * 1.23F, bottom + height * tie, 0})
        .turned(-15 * side, {0, 0, 1})
        .hoop(0.115F, 0.035F, 12);
}

// Hangs below the pen in the xy plane, with folds that deepen toward its pointed hem.
void addBanner(const Pen& pen, glm::vec2 size, float phase) {
    pen.sheet({32, 16}, [=](float u, float v) {
        const float fall = 1 - v;
        const float length = size.y * (1 - 0.16F * std::abs(u - 0.5F));
        const float fold = (0.012F + 0.075F * fall) * pleats(u, v, 4, phase);
        return glm::vec3(size.x * (u - 0.5F) * (1 - 0.08F * fall), -length * fall,
                         fold + 0.15F * fall * fall);
    });
}

void addLantern(const Pen& pen, const std::string& name) {
    pen.light({.name = name,
               .color = {1, 0.62F, 0.3F},
               .intensity = 5,
               .range = 8,
               .radius = 0.04F,
               .position = {0, -1.045F, 0}});
    const Pen iron = pen.in(Finish::Iron);
    iron.rod({0, 0, 0}, {0, -0.75F, 0}, 0.01F, 5);
    iron.lathe({{0, -0.93F}, {0.19F, -0.93F}, {0.06F, -0.82F}, {0, -0.7F}}, 6);
    iron.lathe({{0, -1.42F}, {0.04F, -1.35F}, {0.125F, -1.3F}, {0, -1.3F}}, 6);
    pen.in(Finish::Limestone).rod({0, -1.3F, 0}, {0, -1.1F, 0}, 0.03F, 8);
    for (int i = 0; i < 6; ++i) {
        iron.turned(60 * static_cast<float>(i)).rod({0.11F, -1.31F, 0}, {0.16F, -0.92F, 0}, 0.009F, 4);
    }
}

// It fills an arch above the curtains' rod. Its corners lie within the wall.
void addFanlight(const Pen& bay) {
    constexpr float radius = bayWidth / 2 - 0.3F;
    bay.in(Finish::Fanlight).sheet({1, 1}, [](float u, float v) {
        return glm::vec3(radius * (2 * u - 1), springLevel + 0.06F + (radius - 0.06F) * v, 0);
    });
}

// It lies on two of the high poles, where the usual sun throws its colours on the open floor.
void addRoseWindow(const Pen& pen) {
    pen.in(Finish::RoseWindow).at({bayWidth, 9.635F, 2.0F}).sheet({1, 1}, [](float u, float v) {
        return bayWidth * glm::vec3(u - 0.5F, 0, 0.5F - v);
    });
}

void dressBay(const Bay& bay) {
    const int number = bay.index + bay.side;
    if (bay.index % 2 == 1) {
        bay.pen.in(Finish::Brass)
            .rod({-1.5F, springLevel + 0.06F, 0}, {1.5F, springLevel + 0.06F, 0}, 0.025F, 8);
        addFanlight(bay.pen);
        for (const float side : {-1.0F, 1.0F}) {
            addCurtain(bay.pen.in(clothNumber(bay.side % 2 == 1 ? 0 : bay.index / 2 + 1)), side,
                       static_cast<float>(number) + side);
        }
    } else {
        const Pen hook = bay.pen.at({0, 4.92F, 0});
        if (bay.side == 0 && bay.index == 4) {
            addLantern(hook.moving("lantern", swinging), "lantern");
        } else {
            addLantern(hook,
                       fmt::format("{} lantern {}", std::array{"north", "west", "south", "east"}.at(bay.side),
                                   bay.index / 2 + 1));
        }
        addCreeper(bay.pen.at({number % 4 < 2 ? 0.85F : -0.85F, galleryLevel + 0.93F, 0}), number);
    }
}

// Poles laid from eaves to eaves; some carry banners.
void addHighPoles(const Pen& pen) {
    for (int i = 0; i < 5; ++i) {
        const Pen pole = pen.at({bayWidth * (static_cast<float>(i) - 2.5F), 9.5F, 0}).turned(90);
        pole.in(Finish::Wood).rod({-colonnade.y, 0, 0}, {colonnade.y, 0, 0}, 0.13F, 12);
        if (i % 2 == 0) {
            for (const int side : {-1, 1}) {
                addBanner(pole.in(clothNumber(i / 2 + (side > 0 ? 0 : 1)))
                              .at({2.1F * static_cast<float>(side), -0.1F, 0}),
                          {1.25F, 3.3F}, static_cast<float>(i + side));
            }
        }
    }
}

// Its shadow runs from razor sharp at the foot to a blur at the tip.
void addMast(const Pen& pen, Finish pennant) {
    const Pen brass = pen.in(Finish::Brass);
    pen.in(Finish::Iron)
        .lathe(
            {{0.15F, 0}, {0.15F, 0.03F}, {0.11F, 0.032F}, {0.086F, 0.12F}, {0.082F, 0.4F}, {0.05F, 0.402F}},
            20);
    pen.in(Finish::Wood).lathe({{0.072F, 0.4F}, {0.062F, 7.2F}}, 16);
    brass.at({0, 0.4F, 0}).hoop(0.082F, 0.035F, 16);
    brass.at({0, 7.28F, 0}).ball(0.11F, 16);
    pen.in(pennant).sheet({6, 24}, [](float u, float v) {
        const float fly = 1 - v;
        return glm::vec3(-1.5F * fly, 6.8F - 0.45F * fly * fly + 0.6F * (u - 0.5F) * (1.02F - fly),
                         0.13F * fly * std::sin(11 * fly + u));
    });
}

// Along x from the pen, with a post at its start.
void addRailing(const Pen& pen, float length) {
    const Pen iron = pen.in(Finish::Iron);
    iron.block(0.035F, 0, 0.98F);
    pen.in(Finish::Brass).at({0, 1.03F, 0}).ball(0.06F, 14);
    for (const float height : {0.1F, 0.72F, 0.88F}) {
        iron.box({0, height - 0.014F, -0.02F}, {length, height + 0.014F, 0.02F});
    }
    const int gaps = static_cast<int>(std::round(length / 0.15F));
    for (int i = 0; i < gaps; ++i) {
        const float gap = length / static_cast<float>(gaps);
        const Pen bar = iron.at({gap * static_cast<float>(i), 0, 0});
        bar.lathe({{0.016F, 0}, {0.016F, 0.72F}}, 6);
        bar.at({gap / 2, 0.8F, 0})
            .turned(90, {1, 0, 0})
            .lathe({{0.068F, -0.01F}, {0.068F, 0.01F}, {0.05F, 0.01F}, {0.05F, -0.01F}, {0.068F, -0.01F}},
                   10);
    }
}

// An armillary sundial on a pedestal, inside a railing.
void addSundial(const Pen& pen) {
    pen.lathe({{0.85F, 0}, {0.85F, 0.12F}, {0.6F, 0.12F}, {0.6F, 0.24F}, {0, 0.24F}}, 48);
    pen.in(Finish::Marble)
        .lathe({{0.36F, 0.24F},
                {0.36F, 0.32F},
                {0.24F, 0.322F},
                {0.2F, 0.4F},
                {0.26F, 0.52F},
                {0.27F, 0.64F},
                {0.2F, 0.85F},
                {0.14F, 1.08F},
                {0.17F, 1.18F},
                {0.29F, 1.24F},
                {0.29F, 1.31F},
                {0, 1.31F}},
               32);
    pen.in(Finish::Brass).lathe({{0.16F, 1.31F}, {0.06F, 1.36F}, {0.04F, 1.46F}}, 16);
    const Pen globe = pen.in(Finish::Brass).at({0, 2.2F, 0}).moving("armillary", turning).turned(55);
    const auto band = [](const Pen& at, float radius, float halfWidth) {
        at.lathe({{radius, -halfWidth},
                  {radius, halfWidth},
                  {radius - 0.025F, halfWidth},
                  {radius - 0.025F, -halfWidth},
                  {radius, -halfWidth}},
                 56);
    };
    const Pen polar = globe.turned(40, {0, 0, 1});
    band(globe.turned(90, {1, 0, 0}), 0.76F, 0.035F);
    band(globe, 0.785F, 0.03F);
    band(polar, 0.735F, 0.075F);
    band(polar.turned(90, {0, 0, 1}), 0.71F, 0.03F);
    polar.rod({0, -1.0F, 0}, {0, 1.05F, 0}, 0.018F, 8);
    polar.lathe({{0, 1.02F}, {0.06F, 1.02F}, {0, 1.25F}}, 12);
    polar.ball(0.11F, 20);
    for (int side = 0; side < 4; ++side) {
        addRailing(pen.turned(90 * static_cast<float>(side)).at({-1.7F, 0, 1.7F}), 3.4F);
    }
}

void addBench(const Pen& pen) {
    for (const float x : {-0.7F, 0.7F}) {
        pen.at({x, 0, 0}).box({-0.07F, 0, -0.22F}, {0.07F, 0.41F, 0.22F});
    }
    for (int slat = -2; slat <= 2; ++slat) {
        pen.in(Finish::Wood)
            .at({0, 0.41F, 0.11F * static_cast<float>(slat)})
            .box({-0.95F, 0, -0.036F}, {0.95F, 0.04F, 0.036F});
    }
}

// Besides the lanterns: the moon, and small lamps that stand low, so that their shadows are long.
void addNightLights(const Pen& pen) {
    pen.light({.name = "moon",
               .type = "directional",
               .color = {0.3F, 0.52F, 1},
               .intensity = 0.5F,
               .toward = {0.25F, -1, -0.42F}});
    pen.light({.name = "sundial lamp",
               .color = {1, 0.7F, 0.4F},
               .intensity = 7,
               .range = 11,
               .radius = 0.025F,
               .position = {0.75F, 1.25F, 0.55F}});
    for (const Bay& bay : allBays(pen)) {
        if (bay.index % 2 == 1) {
            bay.pen.light({.name = fmt::format("gallery lamp {}.{}", bay.side + 1, bay.index / 2 + 1),
                           .color = {1, 0.5F, 0.22F},
                           .intensity = 2.4F,
                           .range = 6,
                           .radius = 0.04F,
                           .position = {0, galleryLevel + 0.5F, -1.3F}});
        }
    }
}

}  // namespace

void addFurnishings(const Pen& pen) {
    for (const Bay& bay : allBays(pen)) {
        dressBay(bay);
    }
    addHighPoles(pen);
    addRoseWindow(pen);
    addSundial(pen);
    addNightLights(pen);
    for (const int end : {-1, 1}) {
        const Pen half = pen.turned(end > 0 ? 0 : 180);
        addMast(half.at({4.6F, 0, -1.3F * static_cast<float>(end)}), clothNumber(end + 1));
        addOrangeTree(half.at({1.7F, 0, -3.45F}), end);
        addOrangeTree(half.at({-8.5F, 0, -3.45F}), end + 4);
        addPalmInVase(half.at({5.1F, 0, -3.6F}), Finish::Glaze, end + 8);
        addPalmInVase(half.at({-5.1F, 0, -3.6F}), Finish::Terracotta, end + 12);
        addPalmInVase(half.at({10.3F, 0, -1.7F}), Finish::Glaze, end + 16);
        addBench(half.at({-3.0F, 0, -3.7F}));
        const Pen ball = half.in(Finish::Marble).at({8.0F, ballRadius, -3.3F});
        (end > 0 ? ball.moving("ball", rollingAndRising) : ball).ball(ballRadius, 40);
    }
}

}  // namespace penumbra::atrium
