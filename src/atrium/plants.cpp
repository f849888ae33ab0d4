#include "atrium/plants.h"

#include <algorithm>
#include <cmath>

#include <glm/trigonometric.hpp>

#include "atrium/noise.h"

namespace penumbra::atrium {
namespace {

constexpr float goldenAngle = 137.5F;

void addSprig(const Pen& pen, float size) {
    pen.sheet({1, 1}, [=](float u, float v) { return size * glm::vec3(u - 0.5F, v, 0); });
}

// It leaves the vase `lean` radians from upright and droops further, with its leaflets in a shallow V.
void addFrond(const Pen& pen, float length, float lean) {
    constexpr float droop = 1.15F;
    pen.in(Finish::Frond).sheet({2, 9}, [=](float u, float v) {
        const float angle = lean + droop * v;
        const glm::vec3 rib =
            glm::vec3(0, std::sin(angle) - std::sin(lean), std::cos(lean) - std::cos(angle)) / droop;
        const glm::vec3 lift = 0.12F * std::abs(u - 0.5F) * glm::vec3(0, std::sin(angle), -std::cos(angle));
        return length * (rib + lift + glm::vec3(0.4F * (u - 0.5F), 0, 0));
    });
}

}  // namespace

void addPalmInVase(const Pen& pen, Finish vase, int seed) {
    pen.in(vase).lathe({{0.21F, 0},
                        {0.21F, 0.04F},
                        {0.15F, 0.042F},
                        {0.15F, 0.08F},
                        {0.23F, 0.17F},
                        {0.31F, 0.3F},
                        {0.355F, 0.44F},
                        {0.355F, 0.55F},
                        {0.31F, 0.66F},
                        {0.24F, 0.73F},
                        {0.225F, 0.78F},
                        {0.25F, 0.83F},
                        {0.29F, 0.85F},
                        {0.28F, 0.885F},
                        {0.22F, 0.885F},
                        {0.2F, 0.8F}},
                       32);
    pen.in(Finish::Wood).lathe({{0.21F, 0.81F}, {0, 0.83F}}, 16);
    constexpr int fronds = 13;
    for (int i = 0; i < fronds; ++i) {
        const float age = static_cast<float>(i) / fronds;
        addFrond(pen.at({0, 0.8F, 0}).turned(goldenAngle * static_cast<float>(i + seed)).at({0, 0, 0.04F}),
                 1.65F - 0.6F * age + 0.25F * chance(i, seed), 0.05F + 0.9F * age * std::sqrt(age));
    }
}

void addOrangeTree(const Pen& pen, int seed) {
    pen.in(Finish::Terracotta)
        .lathe({{0.3F, 0},
                {0.38F, 0.2F},
                {0.44F, 0.42F},
                {0.46F, 0.6F},
                {0.5F, 0.602F},
                {0.515F, 0.65F},
                {0.5F, 0.7F},
                {0.43F, 0.702F},
                {0.42F, 0.6F}},
               32);
    const Pen wood = pen.in(Finish::Wood);
    wood.lathe({{0.43F, 0.61F}, {0.08F, 0.64F}, {0.05F, 0.75F}, {0.038F, 1.4F}, {0.03F, 2.3F}}, 12);
    const Pen crown = pen.at({0, 2.3F, 0});
    constexpr int sprigs = 260;
    for (int i = 0; i < sprigs; ++i) {
        const float fromTop = glm::degrees(std::acos(1 - 1.85F * (static_cast<float>(i) + 0.5F) / sprigs));
        const Pen spoke = crown.turned(goldenAngle * static_cast<float>(i + seed)).turned(fromTop, {1, 0, 0});
        const Pen twig =
            spoke.at({0, 0.25F + 0.42F * chance(i, seed, 1), 0}).turned(360 * chance(i, seed, 2));
        addSprig(twig.in(Finish::Leaves).turned(30 + 45 * chance(i, seed, 3), {1, 0, 0}), 0.42F);
        if (i % 12 == 5) {
            spoke.in(Finish::Orange).at({0, 0.76F, 0}).ball(0.048F, 8);
        } else if (i % 37 == 0) {
            spoke.in(Finish::Wood).rod({0, 0, 0}, {0, 0.6F, 0}, 0.014F, 5);
        }
    }
}

void addCreeper(const Pen& pen, int seed) {
    for (int i = 0; i < 170; ++i) {
        const int strand = i % 9;
        const float along = chance(i, seed, 4);
        const float drop = along * along * (0.7F + 1.7F * chance(strand, seed, 5));
        // It stands off from the rail as it falls, to clear the cornice.
        const float out = 0.6F * std::min(1.0F, 1.3F * drop) + 0.2F * chance(i, seed, 6);
        const Pen twig = pen.at({0.16F * static_cast<float>(strand - 4), 0.15F - drop, out})
                             .turned(100 + 160 * chance(i, seed, 7), {0, 0, 1})
                             .turned(110 * chance(i, seed, 8) - 40, {1, 0, 0});
        addSprig(twig.in(chance(i, seed, 9) < 0.5F ? Finish::Blossom : Finish::Leaves), 0.38F);
    }
}

}  // namespace penumbra::atrium
