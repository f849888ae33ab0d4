#include "app/command_line.h"

#include <sstream>

#include <gmock/gmock.h>

#include "base/error.h"
#include "base/files.h"
#include "support/temporary_folder.h"

namespace penumbra {
namespace {

using testing::HasSubstr;

CommandLine parsedLine(const std::string& text, const std::vector<std::string>& more = {}) {
    std::istringstream stream(text);
    std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    words.insert(words.end(), more.begin(), more.end());
    return parseCommandLine(words);
}

TEST(CommandLine, TheWindowAloneStartsWithLayered) {
    EXPECT_EQ(parsedLine("").launch.settings.technique.name, "layered");
    EXPECT_EQ(parsedLine("--preset sterna").launch.settings.technique.name, "penumbra-mask");
    EXPECT_EQ(parsedLine("render --out a.png").launch.settings.technique.name, "penumbra-mask");
}

TEST(CommandLine, EverySettingIsAFlagAndInTheHelp) {
    const std::string help = parsedLine("--help").help;
    for (const Setting& setting : allSettings()) {
        const std::string flag = "--" + std::string(setting.key);
        EXPECT_THAT(help, HasSubstr(flag + " "));
        EXPECT_EQ(parsedLine("bench " + flag, {formatValue(setting.get(Settings()))}).launch.settings,
                  Settings())
            << flag;
    }
    std::istringstream lines(parsedLine("bench -h").help);
    for (std::string line; std::getline(lines, line);) {
        EXPECT_LE(line.size(), 100) << line;
    }
}

TEST(CommandLine, ValuesMayStartWithAMinusAndTheLastWins) {
    const Settings settings =
        parsedLine("--eye -9,1.8,-0.4 --exposure -1 --target=-.5,0,0 --exposure -2").launch.settings;
    EXPECT_EQ(settings.camera.eye, glm::dvec3(-9, 1.8, -0.4));
    EXPECT_EQ(settings.camera.target, glm::dvec3(-0.5, 0, 0));
    EXPECT_EQ(settings.display.exposure, -2);
}

TEST(CommandLine, ABareSwitchIsOnAndLeavesTheSceneAlone) {
    const Launch launch = parsedLine("--ground a.OBJ --refine").launch;
    EXPECT_TRUE(launch.settings.scene.ground && launch.settings.technique.refine);
    EXPECT_EQ(launch.scene, "a.OBJ");
    EXPECT_FALSE(parsedLine("--ground off").launch.settings.scene.ground);
    EXPECT_EQ(parsedLine("-- -a.obj").launch.scene, "-a.obj");
}

TEST(CommandLine, MistakesNameTheCure) {
    const std::vector<std::pair<const char*, const char*>> mistakes{
        {"--sun-angel 2", "Did you mean --sun-angle?"},
        {"--technique pcs", "Did you mean"},
        {"--fov", "--fov DEG"},
        {"--fov --size 4x4", "--fov DEG"},
        {"--refine maybe", "on or off"},
        {"--out a.png", "penumbra render"},
        {"rendr a.obj", "Did you mean render?"},
        {"a.obj b.obj", "one scene"},
        {"render", "--out"},
        {"render --out a.obj", ".png"},
        {"bench --frames 0", "from 1"},
        {"bench --case pcss,filter-tap=3", "Did you mean filter-taps?"},
        {"bench --case pcss,cascades=7", "from 1 to 4"},
        {"bench --case pcss,", "no setting"},
        {"bench --case magic", "no technique or preset"}};
    for (const auto& mistake : mistakes) {
        EXPECT_THAT([&] { parsedLine(mistake.first); },
                    testing::ThrowsMessage<UsageError>(HasSubstr(mistake.second)));
    }
}

TEST(CommandLine, FlagsWinOverAPresetWhereverTheyStand) {
    const test::TemporaryFolder folder;
    const std::string preset = utf8FromPath(folder.write("a.json", R"({"version": 1, "settings":
        {"fov": 20, "rays": 5, "eye": [1, 2, 3], "technique": "pcf", "filter-taps": 3}})"));
    const Settings settings = parsedLine("--fov 30 --preset", {preset}).launch.settings;
    EXPECT_EQ(settings.camera.fov, 30);
    EXPECT_EQ(settings.technique.rays, 5);
    EXPECT_EQ(parsedLine("--view 2 --preset", {preset}).launch.settings.camera.eye, std::nullopt);

    const CommandLine line = parsedLine("bench --fov 30 --filter-taps 9 --case", {preset + ",rays=6"});
    const Settings own = line.bench.cases.at(0).over(line.launch.settings, line.flags).settings;
    EXPECT_EQ(std::tuple(own.technique.name, own.camera.fov, own.technique.filterTaps, own.technique.rays),
              std::tuple("pcf", 30, 3, 6));
}

TEST(CommandLine, CasesHoldVectorsAndShaders) {
    const CommandLine line =
        parsedLine("bench --case pcss,sun-dir=-1,2,.5,refine shader=a,b.glsl a.obj --case hard");
    ASSERT_EQ(line.bench.cases.size(), 3);
    EXPECT_EQ(line.launch.scene, "a.obj");
    EXPECT_EQ(line.bench.cases[0].over({}).settings,
              (Settings{.light = {.sunDir = glm::dvec3(-1, 2, 0.5)},
                        .technique = {.name = "pcss", .refine = true}}));
    EXPECT_EQ(line.bench.cases[1].over({}).settings,
              (Settings{.technique = {.name = "custom", .shader = "a,b.glsl"}}));
    EXPECT_FALSE(line.bench.error);
}

TEST(CommandLine, AShaderChoosesItsTechniqueUnlessOneIsNamed) {
    EXPECT_EQ(parsedLine("--shader a.glsl").launch.settings.technique.name, "custom");
    EXPECT_EQ(parsedLine("--shader a.glsl --technique hard").launch.settings.technique.name, "hard");
    EXPECT_EQ(allCases({.technique = {.shader = "a.glsl"}}).size(), allCases({}).size() + 1);
}

TEST(CommandLine, AViewFillsInOnlyWhatWasNotGiven) {
    const std::vector<NamedView> views{{.name = "Nave", .fov = 50},
                                       {.name = "Roof", .eye = {5, 5, 5}, .fov = 40}};
    EXPECT_EQ(placeView(parsedLine("--view roof").launch, {}, views).camera.eye, glm::dvec3(5));
    EXPECT_EQ(placeView(parsedLine("--view 2").launch, {}, views).camera.fov, 40);
    EXPECT_EQ(placeView(parsedLine("--view 2 --fov 70").launch, {}, views).camera.fov, 70);
    EXPECT_EQ(placeView(parsedLine("--eye 1,2,3").launch, {}, views).camera.fov, Settings().camera.fov);
    EXPECT_THROW(placeView(parsedLine("--view 3").launch, {}, views), UsageError);
}

TEST(CommandLine, ModesWithHistoryAreGivenTimeToSettle) {
    EXPECT_EQ(settlingFrames({}), 1);
    EXPECT_EQ(settlingFrames({.display = {.taa = true}}), 16);
    EXPECT_EQ(settlingFrames({.technique = {.checkerboard = Checkerboard::Temporal}}), 4);
    EXPECT_EQ(settlingFrames({.technique = {.refine = true}}), 64);
    EXPECT_EQ(settlingFrames({.technique = {.name = "reference", .refine = true}}), 1);
}

TEST(CommandLineHelp, StartsWithWhatMostPeopleNeedAndEndsWithThePapersVariants) {
    for (const std::string command : {"", "render ", "bench ", "tune ", "export ", "score "}) {
        const std::string help = parsedLine(command + "--help").help;
        EXPECT_LT(help.find("Most used:"), help.find("\n  --")) << command;
        EXPECT_GT(help.find("--max-filter"), help.find("--bias-normal")) << command;
    }
}

}  // namespace
}  // namespace penumbra
