#include <algorithm>
#include <set>

#include <gtest/gtest.h>

#include "shadows/cascades.h"
#include "shadows/sample_patterns.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

TEST(SamplePatterns, HaveADiscsCentreAndSpreadAndKeepTheirDistance) {
    for (const Pattern pattern : {Pattern::Vogel, Pattern::Poisson, Pattern::BlueNoise, Pattern::Grid}) {
        for (const int count : {16, 36, 64, 256}) {
            const std::vector<glm::vec2> points = samplePattern(pattern, count);
            ASSERT_EQ(std::ssize(points), count);
            EXPECT_EQ(points, samplePattern(pattern, count));
            glm::vec2 mean(0);
            float meanSquare = 0;
            float closest = 2;
            for (const glm::vec2& point : points) {
                mean += point / static_cast<float>(count);
                meanSquare += glm::dot(point, point) / static_cast<float>(count);
                for (const glm::vec2& other : points) {
                    closest = &other == &point ? closest : std::min(closest, glm::distance(point, other));
                }
            }
            SCOPED_TRACE(testing::Message() << static_cast<int>(pattern) << " of " << count);
            EXPECT_LT(glm::length(mean), 0.08);
            EXPECT_NEAR(meanSquare, 0.5, 0.1);
            EXPECT_GT(closest * std::sqrt(count), 1.1);
        }
    }
}

const Bounds hall{{-15, 0, -9}, {15, 12, 9}};

FitInputs inputsFrom(glm::dvec3 eye, glm::dvec3 target) {
    const View view = resolveView(
        {.camera = {.eye = eye, .target = target}, .light = {.sunDir = glm::dvec3(0.3, 1, 0.2)}}, hall, {});
    return {view.camera, makeLightSpace(view.light, hall), hall, 2048, 4};
}

TEST(StableCascades, KeepTheirTexelsAsTheCameraTurnsAndWalks) {
    std::set<std::pair<float, float>> sizes;
    for (int step = 0; step < 200; ++step) {
        const double turn = 0.1 * step;
        const glm::dvec3 eye(-5 + 0.05 * step, 2, 0);
        const MapLayout layout =
            fitStable(inputsFrom(eye, eye + glm::dvec3(std::cos(turn), -0.2, std::sin(turn))));
        for (std::size_t i = 0; i < layout.cascades.size(); ++i) {
            const glm::vec2 texels = layout.cascades[i].center / layout.texelSize(i);
            EXPECT_LT(glm::length(texels - glm::round(texels)), 0.01);
            if (i + 1 < layout.cascades.size()) {
                sizes.emplace(layout.cascades[i].size.x, layout.cascades[i].size.y);
            }
        }
    }
    EXPECT_LE(sizes.size(), 5U) << "three cascades on one ladder, which moves down as a wall nears";
}

TEST(StableCascades, TheLastHoldsAllInViewAndShrinksWithIt) {
    for (const glm::dvec3 target : {glm::dvec3(15, 3, 0), {0, 0, 0.1}, {-2, 12, 9}}) {
        const FitInputs inputs = inputsFrom({0, 2, 0}, target);
        const Cascade last = fitStable(inputs).cascades.back();
        for (int i = 0; i < 16 * 9 * 30; ++i) {
            const glm::vec2 pixel(i % 16 * 85, i / 16 % 9 * 90);
            const int distance = i / (16 * 9);
            const glm::vec3 point =
                inputs.camera.eye + static_cast<float>(distance) * inputs.camera.rayThrough(pixel);
            const glm::vec2 offCenter = glm::abs(glm::vec2(inputs.space.toLight(point)) - last.center);
            EXPECT_TRUE(point != glm::clamp(point, hall.min, hall.max) ||
                        glm::all(glm::lessThan(offCenter, last.size / 2.0F)));
        }
    }
    EXPECT_LT(fitStable(inputsFrom({0, 2, 0}, {0, 0, 0.1})).cascades.back().size.x, 8);
}

TEST(Techniques, NameOnlySettingsThatExistAndEverySettingHasAReader) {
    for (const Technique& technique : allTechniques()) {
        for (const auto& keys : {technique.reads, technique.ignores}) {
            for (const std::string_view key : keys) {
                EXPECT_NE(findSetting(key), nullptr) << technique.name << ": " << key;
            }
        }
    }
    for (const Setting& setting : allSettings()) {
        EXPECT_TRUE(std::ranges::any_of(allTechniques(), [&](const Technique& technique) {
            const std::string name(technique.name);
            return settingApplies(setting, {.technique = {.name = name}}) ||
                   settingApplies(setting, {.light = {.kind = LightKind::Spot}, .technique = {.name = name}});
        })) << setting.key;
    }
}

}  // namespace
}  // namespace penumbra
