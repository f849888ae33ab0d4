#include "settings/preset.h"

#include <gmock/gmock.h>

#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "bench/preset_library.h"
#include "support/fixtures.h"
#include "support/temporary_folder.h"

namespace penumbra {
namespace {

using testing::AllOf;
using testing::HasSubstr;

Settings settingsFrom(const Preset& preset) {
    Settings settings;
    assign(settings, preset.values);
    return settings;
}

Preset presetOf(std::string_view json) {
    return parsePreset(json, "mine.json", techniqueNames());
}

std::string presetComplaint(std::string_view json) {
    try {
        presetOf(json);
    } catch (const Error& error) {
        return error.what();
    }
    return "no complaint";
}

TEST(Preset, AVersionOneFileStillOpens) {
    const Preset preset = loadPreset(test::fixtureFolder() / "preset-version-1.json");
    EXPECT_THAT(preset.warnings, testing::IsEmpty());
    EXPECT_EQ(preset.name, "Evening");
    const Settings settings = settingsFrom(preset);
    EXPECT_EQ(settings.scene.up, UpAxis::Z);
    EXPECT_TRUE(settings.scene.ground);
    EXPECT_EQ(settings.camera.size, glm::ivec2(641, 359));
    EXPECT_EQ(settings.camera.target, glm::dvec3(0.1, 1.5, 0.1 + 0.2));
    EXPECT_EQ(settings.light.position, std::nullopt);
    EXPECT_EQ(settings.light.sunAngle, 0.53);
    EXPECT_EQ(settings.technique.name, "pcss");
    EXPECT_EQ(settings.technique.checkerboard, Checkerboard::Spatial);
    EXPECT_EQ(settings.technique.searchTaps, 24);
}

TEST(Preset, APartialFileLeavesTheRestAlone) {
    Settings settings{.camera = {.fov = 33}};
    assign(settings, presetOf(R"({"version": 1, "settings": {"cascades": 2.0, "size": "64x32"}})").values);
    EXPECT_EQ(settings, (Settings{.camera = {.size = {64, 32}, .fov = 33}, .map = {.cascades = 2}}));
}

TEST(Preset, ComplaintsNameThePlace) {
    EXPECT_THAT(presetComplaint("{\"version\": 1,\n\"settings\": {\n\"fov\": 60,,}}"),
                AllOf(HasSubstr("mine.json"), HasSubstr("line 3")));
    EXPECT_THAT(presetComplaint("{\"version\": 1,\n\"settings\": {\n\"fov\": 60,\n\"cascades\": 9}}"),
                AllOf(HasSubstr("mine.json:4"), HasSubstr("cascades"), HasSubstr("1 to 4")));
    EXPECT_THAT(presetComplaint(R"({"version": 1, "settings": {"technique": "magic"}})"), HasSubstr("pcss"));
    EXPECT_THAT(presetComplaint(R"({"version": 1, "settings": {"fov": 1e999}})"), HasSubstr("mine.json"));
    EXPECT_THAT(presetComplaint(R"({"version": 1, "settings": {"fov": null}})"), HasSubstr("fov"));
    EXPECT_THAT(presetComplaint(R"({"version": 1, "settings": []})"), HasSubstr("an object"));
    EXPECT_THAT(presetComplaint(R"({"version": 2, "settings": 7})"), HasSubstr("update Penumbra"));
    EXPECT_THAT(presetComplaint("[]"), HasSubstr("version"));
    EXPECT_THAT(presetComplaint(std::string(100000, '[')), HasSubstr("nested"));
}

TEST(Preset, AnUnknownKeyOnlyWarns) {
    const Preset preset = presetOf(R"({"version": 1, "fov": 20, "settings": {"sun-angel": 3, "rays": 7}})");
    EXPECT_THAT(preset.warnings,
                testing::ElementsAre(HasSubstr("inside"), HasSubstr("Did you mean sun-angle?")));
    EXPECT_EQ(settingsFrom(preset), Settings{.technique = {.rays = 7}});
}

TEST(Preset, WindowsEncodingsLoad) {
    const std::string text = "{\"version\": 1,\r\n\"settings\": {\"rays\": 7}}\r\n";
    std::string utf16 = "\xFF\xFE";
    for (const char letter : text) {
        utf16 += {letter, '\0'};
    }
    const test::TemporaryFolder folder;
    for (const std::string& bytes : {"\xEF\xBB\xBF" + text, utf16}) {
        EXPECT_EQ(settingsFrom(loadPreset(folder.write("a.json", bytes))).technique.rays, 7);
    }
}

TEST(Preset, SavesEverySettingAndFindsItsShader) {
    const test::TemporaryFolder folder;
    savePreset(folder / "saved.json", {.technique = {.shader = "mine.glsl"}});
    const Preset saved = loadPreset(folder / "saved.json");
    EXPECT_EQ(saved.name, "saved");
    EXPECT_EQ(saved.values.size(), allSettings().size());
    EXPECT_EQ(pathFromUtf8(settingsFrom(saved).technique.shader), std::filesystem::absolute("mine.glsl"));

    const auto beside = folder.write("a.json", R"({"version": 1, "settings": {"shader": "mine.glsl"}})");
    EXPECT_EQ(pathFromUtf8(settingsFrom(loadPreset(beside)).technique.shader), folder / "mine.glsl");
}

TEST(Preset, TheBuiltInOnesLoadWithoutWarnings) {
    for (const PresetFile& listed : listPresets()) {
        if (listed.builtIn) {
            EXPECT_THAT(loadPreset(listed.file).warnings, testing::IsEmpty());
        }
    }
}

}  // namespace
}  // namespace penumbra
