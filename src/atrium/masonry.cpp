#include "atrium/masonry.h"

#include <cmath>

namespace penumbra::atrium {
namespace {

// A leaf that climbs the capital's bell and curls over.
void addCapitalLeaf(const Pen& pen, float height, float reach) {
    pen.sheet({2, 6}, [=](float u, float v) {
        const float across = 2 * u - 1;
        const float out = 0.25F + reach * v * v * v + 0.02F * v - 0.04F * across * across * (1 - 0.5F * v);
        return glm::vec3(0.09F * across * (1 - 0.6F * v * v * v), height * std::sin(2.15F * v), out);
    });
}

}  // namespace

void addColumn(const Pen& pen, int segments, bool carved) {
    const Pen stone = pen.in(Finish::Limestone);
    stone.block(0.37F, 0, 0.14F);
    stone.lathe({{0.32F, 0.14F},
                 {0.352F, 0.165F},
                 {0.352F, 0.205F},
                 {0.32F, 0.23F},
                 {0.29F, 0.232F},
                 {0.285F, 0.28F},
                 {0.308F, 0.3F},
                 {0.308F, 0.33F},
                 {0.28F, 0.35F},
                 {0.23F, 0.352F}},
                segments);
    pen.in(Finish::Marble).lathe({{0.25F, 0.35F}, {0.248F, 1.1F}, {0.232F, 1.9F}, {0.205F, 2.68F}}, segments);
    stone.lathe({{0.2F, 2.65F},
                 {0.24F, 2.66F},
                 {0.25F, 2.685F},
                 {0.24F, 2.71F},
                 {0.21F, 2.712F},
                 {0.225F, 2.92F},
                 {0.27F, 3.04F},
                 {0.345F, 3.11F},
                 {0.3F, 3.14F}},
                segments);
    stone.block(0.35F, 3.12F, 3.19F);
    stone.block(0.385F, 3.19F, columnHeight);
    for (int i = 0; carved && i < 8; ++i) {
        const Pen neck = stone.at({0, 2.71F, 0}).turned(45 * static_cast<float>(i));
        addCapitalLeaf(neck.turned(22.5F), 0.19F, 0.1F);
        addCapitalLeaf(neck.scaled(0.96F), i % 2 == 0 ? 0.35F : 0.42F, i % 2 == 0 ? 0.13F : 0.24F);
    }
}

void addArchedWall(const Pen& pen, const ArchShape& shape) {
    const auto [halfSpan, radius, height, depth, segments] = shape;
    for (const float facing : {0.0F, 180.0F}) {
        const Pen face = pen.turned(facing);
        glm::vec2 last{halfSpan, 0};
        for (int i = 0; i <= segments + 1; ++i) {
            const float angle = pi * static_cast<float>(i) / static_cast<float>(segments);
            const glm::vec2 next = i > segments
                                       ? glm::vec2(-halfSpan, 0)
                                       : (radius + 0.02F) * glm::vec2(std::cos(angle), std::sin(angle));
            face.quad({{{next, depth}, {last, depth}, {last.x, height, depth}, {next.x, height, depth}}});
            last = next;
        }
    }
    const float outer = halfSpan - 0.02F;
    const float step = radius + 0.65F * (outer - radius);
    const float low = depth + 0.025F;
    const float high = depth + 0.06F;
    pen.in(Finish::Limestone)
        .arch({{outer, depth},
               {outer, high},
               {step, high},
               {step, low},
               {radius, low},
               {radius, -low},
               {step, -low},
               {step, -high},
               {outer, -high},
               {outer, -depth}},
              segments);
}

void addBalustrade(const Pen& pen, float halfSpan) {
    pen.box({-halfSpan, 0, -0.1F}, {halfSpan, 0.08F, 0.1F});
    pen.box({-halfSpan, 0.84F, -0.11F}, {halfSpan, 0.93F, 0.11F});
    for (int i = -2; i <= 2; ++i) {
        pen.at({0.245F * static_cast<float>(i), 0, 0})
            .lathe({{0.06F, 0.08F},
                    {0.035F, 0.16F},
                    {0.072F, 0.26F},
                    {0.066F, 0.36F},
                    {0.032F, 0.6F},
                    {0.032F, 0.74F},
                    {0.062F, 0.84F}},
                   10);
    }
}

void addDoor(const Pen& wall, float height) {
    const Pen wood = wall.in(Finish::Wood);
    wood.box({-0.65F, 0, -0.1F}, {0.65F, height, 0.05F});
    for (const float side : {-1.0F, 1.0F}) {
        wall.at({0.75F * side, 0, 0.02F}).block(0.11F, 0, height);
        for (const float bottom : {0.06F, 0.37F, 0.68F}) {
            wood.at({0.32F * side, bottom * height, 0}).box({-0.22F, 0, 0}, {0.22F, 0.25F * height, 0.08F});
        }
    }
    wall.box({-0.9F, height, -0.1F}, {0.9F, height + 0.24F, 0.15F});
    wall.box({-1.0F, height + 0.24F, -0.1F}, {1.0F, height + 0.33F, 0.27F});
}

void addWindow(const Pen& wall) {
    for (const float side : {-1.0F, 1.0F}) {
        wall.at({0.6F * side, 0, 0}).block(0.09F, 0, 1.8F);
        wall.in(Finish::Glaze).at({0.255F * side, 0, 0}).box({-0.24F, 0, -0.1F}, {0.24F, 1.8F, 0.04F});
    }
    wall.box({-0.8F, -0.1F, -0.1F}, {0.8F, 0, 0.22F});
    wall.box({-0.85F, 1.8F, -0.1F}, {0.85F, 1.95F, 0.3F});
}

}  // namespace penumbra::atrium
