#include "settings/lights_file.h"

#include <gmock/gmock.h>

#include "base/files.h"
#include "bench/preset_library.h"
#include "support/fixtures.h"
#include "support/scene_files.h"
#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::vector<ListedLight> lightsIn(const std::filesystem::path& file) {
    const LightList list = readLightList(file.string());
    return {list.lights().begin(), list.lights().end()};
}

std::filesystem::path sampleLightsFile() {
    return fixtureFolder() / "version-1.lights.json";
}

TEST(LightsFile, Version1IsReadWholeAndWrittenBack) {
    const std::vector<ListedLight> lights = lightsIn(sampleLightsFile());
    const std::vector<ListedLight> expected{
        {.name = "bulb",
         .position = {0, 2, 0},
         .color = {1, 0.8, 0.6},
         .intensity = 10,
         .range = 4,
         .clearance = 0.3,
         .radius = 0.1},
        {.kind = LightKind::Spot,
         .position = {0, 4, 0},
         .target = glm::dvec3(0, 0, 1),
         .radius = 0.05,
         .cone = 60,
         .innerCone = 30},
        {.kind = LightKind::Rect,
         .position = {0, 3, 0},
         .target = glm::dvec3(0, 0, 1),
         .follows = 2,
         .width = 1,
         .height = 0.2},
        {.kind = LightKind::Sun, .direction = {0.2, 1, 0.4}, .angle = 0.53}};
    EXPECT_TRUE(lights == expected);
    const TemporaryFolder folder;
    writeLightsFile(folder / "copy.json", lights);
    EXPECT_TRUE(lightsIn(folder / "copy.json") == expected);
    EXPECT_TRUE(holdsLights(folder / "copy.json"));
    EXPECT_TRUE(writeLightsFile(folder / "none.json", {}).isOn());
}

TEST(LightsFile, ReadsAsPeopleTypeIt) {
    const std::string clean = readText(sampleLightsFile(), 4096);
    const TemporaryFolder folder;
    for (const std::string& text :
         {"\xEF\xBB\xBF" + clean, "\xFF\xFE" + asUtf16(clean, false), asUtf16(clean, true),
          "// night\r\n" + replaced(clean, "[\n", "[ /* four */\r\n"),
          replaced(clean, "\"version\": 1, ", ""),
          replaced(replaced(clean, "point", "POINT"), "spot", "Spot")}) {
        EXPECT_TRUE(lightsIn(folder.write("a.json", text)) == lightsIn(sampleLightsFile())) << text;
    }
}

TEST(LightsFile, ABadLightIsRefusedWithItsNumberAndTheCause) {
    const TemporaryFolder folder;
    const auto refusal = [&](const std::string& second) {
        const std::string first = R"({"lights": [{"kind": "sun", "direction": [0, 1, 0]}, )";
        return errorFrom([&] { lightsIn(folder.write("a.json", first + second + "]}")); });
    };
    const std::string point = R"({"kind": "point", "position": [0, 1, 0], )";
    const std::vector<std::pair<std::string, std::string>> faults{
        {R"({"kind": "laser", "position": [0, 0, 0]})", "\"laser\" is unknown"},
        {R"({"position": [0, 0, 0]})", "no \"kind\""},
        {R"({"kind": "spot"})", "no \"position\""},
        {R"({"kind": "point", "position": [0, NaN, 0]})", "NaN"},
        {R"({"kind": "sun", "direction": [0, 0, 0]})", "not all 0"},
        {R"({"kind": "rect", "position": [1, 1, 1], "target": [1, 1, 1]})", "same point"},
        {point + R"("radius": -0.1})", "\"radius\" must be a number from 0"},
        {point + R"("intensity": -Infinity})", "\"intensity\""},
        {point + R"("range": 1e999})", "\"range\""},
        {point + R"("radius": "nan"})", "\"radius\""},
        {point + R"("color": [1, -1, 1]})", "\"color\""},
        {"7", "must be an object"}};
    for (const auto& [light, cause] : faults) {
        EXPECT_THAT(refusal(light), AllOf(HasSubstr("a.json: light 2: "), HasSubstr(cause)));
    }
    std::string many = point + R"("range": 1})";
    for (std::size_t count = 2; count < mostLights; ++count) {
        many += ", " + point + R"("range": 1})";
    }
    EXPECT_EQ(refusal(many), "no error");
    EXPECT_THAT(refusal(many + ", {}"), HasSubstr("light 1025: there are too many"));
    EXPECT_THAT(errorFrom([&] { lightsIn(folder.write("a.json", R"({"version": 2, "lights": []})")); }),
                HasSubstr("version is 2"));
}

TEST(LightsFile, AMisspeltKeyIsAWarning) {
    const TemporaryFolder folder;
    const auto file = folder.write(
        "a.json", R"({"lights": [{"kind": "point", "position": [0, 1, 0], "colour": [1, 0, 0]}]})");
    const LightList list = readLightList(file.string());
    ASSERT_EQ(list.warnings().size(), 1U);
    EXPECT_THAT(list.warnings().front(), HasSubstr("Did you mean color?"));
}

TEST(LightsFile, APresetHoldsAnUnsavedListAndFindsAFileBesideItself) {
    const TemporaryFolder folder;
    const Settings edited{.light = {.list = LightList(lightsIn(sampleLightsFile()))}};
    savePreset(folder / "edited.json", edited);
    Settings read;
    assign(read, loadPreset(folder / "edited.json").values);
    EXPECT_TRUE(read == edited);
    EXPECT_FALSE(holdsLights(folder / "edited.json"));

    folder.write("night/lamps.json", readText(sampleLightsFile(), 4096));
    assign(read,
           loadPreset(folder.write("night/p.json", R"({"version": 1, "settings": {"lights": "lamps.json"}})"))
               .values);
    EXPECT_EQ(read.light.list.source(), (folder / "night/lamps.json").string());
}

}  // namespace
}  // namespace penumbra::test
