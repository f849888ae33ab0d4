#include "settings/setting_text.h"

#include <set>

#include <gmock/gmock.h>

#include "base/error.h"
#include "settings/shell_command.h"
#include "support/process.h"

namespace penumbra {
namespace {

using testing::HasSubstr;

SettingValue parsedAs(std::string_view key, std::string_view text) {
    return parseValue(*findSetting(key), text);
}

TEST(SettingText, EveryDefaultIsInRangeAndEveryKeyIsUnique) {
    std::set<std::string_view> keys;
    for (const Setting& setting : allSettings()) {
        EXPECT_TRUE(accepts(setting, setting.get(Settings()))) << setting.key;
        EXPECT_TRUE(keys.insert(setting.key).second) << setting.key;
        EXPECT_FALSE(setting.help.empty()) << setting.key;
    }
}

TEST(SettingText, ReadsEachKind) {
    EXPECT_EQ(parsedAs("ground", "on"), SettingValue(true));
    EXPECT_EQ(parsedAs("ground", "off"), SettingValue(false));
    EXPECT_EQ(parsedAs("map-size", "+512"), SettingValue(512));
    EXPECT_EQ(parsedAs("exposure", "-.5"), SettingValue(-0.5));
    EXPECT_EQ(parsedAs("size", "641x3"), SettingValue(glm::ivec2(641, 3)));
    EXPECT_EQ(parsedAs("eye", "-9, 1.8,4e2"), SettingValue(glm::dvec3(-9, 1.8, 400)));
    EXPECT_EQ(parsedAs("eye", "auto"), SettingValue());
}

TEST(SettingText, RefusesWhatIsNotExactlyAValue) {
    const std::vector<std::pair<const char*, const char*>> wrong{
        {"fov", "nan"},      {"fov", "inf"},          {"fov", "60deg"},    {"fov", "60,5"},
        {"fov", ""},         {"fov", "1e999"},        {"fov", "151"},      {"cascades", "2.5"},
        {"cascades", "0"},   {"rays", "99999999999"}, {"size", "640"},     {"size", "640x0"},
        {"size", "4x4x4"},   {"eye", "1,2"},          {"eye", "1,2,3,4"},  {"eye", "1,nan,3"},
        {"eye", "1e30,0,0"}, {"sun-dir", "0,0,0"},    {"ground", "maybe"}, {"exposure", "+-1"}};
    for (const auto& [key, text] : wrong) {
        EXPECT_THROW(parsedAs(key, text), UsageError) << key << " " << text;
    }
}

TEST(SettingText, CascadeSplitsAreUpToFourRisingDistances) {
    EXPECT_THAT(parseDistances("0.5,4,12,1e2"), testing::ElementsAre(0.5, 4, 12, 100));
    EXPECT_EQ(parsedAs("cascade-splits", "auto"), SettingValue(std::string("auto")));
    for (const char* text : {"4,4", "12,4", "0,4", "-1", "1,2,3,4,5", "4,", "4,nan", "near"}) {
        EXPECT_THROW(parsedAs("cascade-splits", text), UsageError) << text;
    }
}

TEST(SettingText, ErrorsGiveTheRangeOrTheNearMiss) {
    EXPECT_THAT([] { parsedAs("cascades", "9"); },
                testing::ThrowsMessage<UsageError>(HasSubstr("from 1 to 4")));
    EXPECT_THAT([] { parsedAs("show", "shadwo"); },
                testing::ThrowsMessage<UsageError>(HasSubstr("Did you mean shadow?")));
    EXPECT_EQ(suggestion("Sun_Angle", settingKeys(), "--"), " Did you mean --sun-angle?");
    EXPECT_EQ(suggestion("xylophone", settingKeys()), "");
}

TEST(ShellCommand, AShellReadsEachWordBack) {
    for (const std::string word :
         {"plain-1.5,2", "", "two words", "it's", "$HOME `id` \"x\" \\ * ~", "é\nb"}) {
        EXPECT_EQ(test::Process({"/bin/sh", "-c", "printf %s. " + shellWord(word)}).wait().out, word + ".");
    }
}

TEST(ShellCommand, QuotesForCmd) {
    EXPECT_EQ(shellWord(R"(C:\scenes\a.obj)", Shell::Cmd), R"(C:\scenes\a.obj)");
    EXPECT_EQ(shellWord(R"(C:\it's & that\)", Shell::Cmd), R"("C:\it's & that\\")");
    EXPECT_EQ(shellWord("-1,2,3", Shell::Cmd), R"("-1,2,3")");
    EXPECT_EQ(shellWord(R"(a\%PATH% "b")", Shell::Cmd), R"("a\\"%"PATH"%" ""b""")");
}

TEST(ShellCommand, ListsOnlyWhatDiffersFromTheDefaults) {
    const Settings settings{.camera = {.eye = glm::dvec3(-1, 0.1, 3)}, .technique = {.name = "pcss"}};
    EXPECT_EQ(renderCommandLine("/my scenes/a.obj", settings),
              "penumbra render '/my scenes/a.obj' --out penumbra.png --eye -1,0.1,3 --technique pcss");
}

}  // namespace
}  // namespace penumbra
