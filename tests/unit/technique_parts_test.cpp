#include <algorithm>

#include <gtest/gtest.h>
#include <glm/geometric.hpp>

#include "bindings.h"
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

TEST(Techniques, NameOnlySettingsThatExistAndEverySettingHasAReader) {
    for (const Technique& technique : allTechniques()) {
        for (const auto& keys : {technique.reads, technique.ignores}) {
            for (const std::string_view key : keys) {
                EXPECT_NE(findSetting(key), nullptr) << technique.name << ": " << key;
            }
        }
    }
    for (const Setting& setting : allSettings()) {
        if (setting.key == "march-cells") {
            continue;  // released commands and presets may name it
        }
        EXPECT_TRUE(std::ranges::any_of(allTechniques(), [&](const Technique& technique) {
            const std::string name(technique.name);
            return settingApplies(setting, {.technique = {.name = name}}) ||
                   settingApplies(setting, {.technique = {.name = name}, .map = {.splits = "auto"}}) ||
                   settingApplies(setting,
                                  {.light = {.kind = LightKind::Spot}, .technique = {.name = name}}) ||
                   settingApplies(setting,
                                  {.light = {.list = LightList::ofScene()}, .technique = {.name = name}}) ||
                   settingApplies(setting, {.light = {.kind = LightKind::Rect}, .technique = {.name = name}});
        })) << setting.key;
    }
}

TEST(Techniques, KeepTheirTexturesClearOfTheMotionVectors) {
    for (const Technique& technique : allTechniques()) {
        if (technique.fromUser) {
            continue;
        }
        const PassList list = declarePasses({.technique = {.name = std::string(technique.name)}});
        for (const ShadowPass* pass : list.all()) {
            for (const PassInput& input : pass->inputs) {
                EXPECT_LT(input.binding, MOTION_VECTORS_UNIT) << technique.name << ": " << input.texture;
            }
        }
    }
}

}  // namespace
}  // namespace penumbra
