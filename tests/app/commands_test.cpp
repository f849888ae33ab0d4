#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "base/files.h"
#include "base/image.h"
#include "settings/preset.h"
#include "settings/shell_command.h"
#include "support/process.h"

namespace penumbra {
namespace {

using testing::HasSubstr;
using testing::Not;

// A floor, and 4 units above it a roof over x < 0.
constexpr std::string_view halfRoofObj =
    "v -9 0 -9\nv -9 0 9\nv 9 0 9\nv 9 0 -9\nf 1 2 3 4\nv -9 4 -9\nv -9 4 9\nv 0 4 9\nv 0 4 -9\nf 5 6 7 8\n";

// Runs the program through a shell, in a folder of its own that holds roof.obj.
class Commands : public testing::Test {
protected:
    static inline const std::string view =
        " roof.obj --size 64x32 --eye 0,2,0 --target 0,0,0 --sun-dir 0,1,0 --sun-angle 10 --map-size 256";

    Commands() { folder.write("roof.obj", halfRoofObj); }

    test::ProcessResult run(const std::string& arguments) const {
        const std::string command =
            shellWord(utf8FromPath(test::programFile())).append(" ").append(arguments);
        const test::ProcessOptions options{folder.path(),
                                           {{"XDG_CONFIG_HOME", utf8FromPath(folder / "config")}}};
        return test::Process({"/bin/sh", "-c", command}, options).wait();
    }

    test::ProcessResult succeed(const std::string& arguments) const {
        test::ProcessResult result = run(arguments);
        EXPECT_EQ(result.status, 0) << arguments << ": " << result.err;
        return result;
    }

    void expectFailure(const std::string& arguments, int status, const std::string& complaint) const {
        const test::ProcessResult result = run(arguments);
        EXPECT_EQ(result.status, status) << arguments;
        EXPECT_THAT(result.err, HasSubstr(complaint));
    }

    test::TemporaryFolder folder;
};

TEST_F(Commands, RenderWritesVisibilityAsLinearGreyAndRepeatsItself) {
    const std::string command = "render" + view + " --technique pcss --show shadow --gl-debug";
    EXPECT_EQ(succeed(command + " --out a.png").err, "");
    const ColorImage image = decodeImage(folder.read("a.png"));
    ASSERT_EQ(image.size, glm::ivec2(64, 32));
    EXPECT_EQ(image.at(2, 16), Rgba8(0, 0, 0, 255));
    EXPECT_EQ(image.at(61, 16), Rgba8(255));
    double middle = 0;
    for (int y = 0; y < 32; ++y) {
        middle += (image.at(31, y).r + image.at(32, y).r) / 64.0;
    }
    EXPECT_NEAR(middle, 127.5, 25);

    succeed(command + " --out b.png --dump-shaders dumped");
    EXPECT_EQ(folder.read("a.png"), folder.read("b.png"));
    EXPECT_FALSE(std::filesystem::is_empty(folder / "dumped"));
}

TEST_F(Commands, ACopiedCommandLineAndASavedPresetDrawTheSamePicture) {
    const Settings settings{
        .camera = {.size = {33, 21}, .eye = glm::dvec3(-1.0 / 3, 2, 0.7), .target = glm::dvec3(0)},
        .light = {.sunDir = glm::dvec3(-0.1, 1, 0), .sunAngle = 7},
        .display = {.show = Show::Shadow},
        .technique = {.name = "pcss", .filterTaps = 5},
        .map = {.size = 128}};
    const std::string copied = renderCommandLine(folder.write("it's here/a $b.obj", halfRoofObj), settings);
    succeed(copied.substr(copied.find(' ')));

    std::filesystem::create_directories(folder / "config/penumbra/presets");
    savePreset(folder / "config/penumbra/presets/mine.json", settings);
    succeed("render roof.obj --preset mine --out preset.png");
    EXPECT_EQ(folder.read("preset.png"), folder.read("penumbra.png"));
    EXPECT_EQ(decodeImage(folder.read("preset.png")).size, settings.camera.size);
}

TEST_F(Commands, WithNoDisplayTheViewGoesToANewFile) {
    folder.write("penumbra.png", "the user's");
    EXPECT_THAT(succeed(view + " --show shadow").out, HasSubstr("penumbra-2.png"));
    EXPECT_EQ(decodeImage(folder.read("penumbra-2.png")).size, glm::ivec2(64, 32));
    EXPECT_EQ(folder.read("penumbra.png"), "the user's");
}

TEST_F(Commands, FailuresHaveTheirStatusAndWriteNothing) {
    folder.write("broken.json", "{\n\"version\": 1,,}");
    folder.write("broken.glsl", "\n\nnonsense\n");
    expectFailure("--sun-angel 2", 2, "--sun-angle");
    expectFailure("render roof.obj --out a.png --eye 1,2,3 --target 1,2,3", 2, "same point");
    expectFailure("render roof.obj --out a.png --view 99", 2, "no view");
    expectFailure("render roof.obj --out a.png --technique custom", 2, "--shader");
    expectFailure("bench roof.obj --json a.txt --csv ./a.txt", 2, "twice");
    expectFailure("bench roof.obj --case hard,up=z", 2, "one scene");
    expectFailure("render gone.obj --out a.png", 1, "gone.obj");
    expectFailure("render roof.obj --out a.png --preset broken.json", 1, "line 2");
    expectFailure("render roof.obj --out a.png --preset gone", 1, "no preset");
    expectFailure("render roof.obj --out a.png --shader-dir gone", 1, "--shader-dir");
    expectFailure("render" + view + " --out a.png --shader broken.glsl", 1, "broken.glsl");
    EXPECT_FALSE(std::filesystem::exists(folder / "a.png"));
}

TEST_F(Commands, AnUnwritableOutputIsReportedBeforeTheSceneIsRead) {
    expectFailure("render gone.obj --out nowhere/a.png", 1, "nowhere");
    expectFailure("bench gone.obj --case hard --csv nowhere/a.csv", 1, "nowhere");
}

TEST_F(Commands, StandardOutputGetsTheResultAloneAndItsFileIsNotReplaced) {
    const std::string bench = "bench" + view + " --show shadow --frames 1 --case hard --json ";
    const std::string earlier = "earlier\n";
    folder.write("log", earlier);
    EXPECT_THAT(succeed(bench + "/dev/stdout >> log").err, HasSubstr("hard"));
    const std::string log = folder.read("log");
    ASSERT_THAT(log, testing::StartsWith(earlier));
    EXPECT_TRUE(nlohmann::json::accept(log.substr(earlier.size())));

    expectFailure(bench + "/dev/fd/3 3>> log", 1, "descriptor");
    EXPECT_EQ(folder.read("log"), log);

    EXPECT_TRUE(nlohmann::json::accept(succeed(bench + "/dev/stdout | cat").out));
}

TEST_F(Commands, OnlyASettingThatNoCaseReadsIsWarnedOf) {
    const std::string warnings = succeed("bench" + view +
                                         " --show shadow --frames 1 --case hard,search-taps=3 pcf "
                                         "--filter-taps 4 --spot-cone 20")
                                     .err;
    EXPECT_THAT(warnings, HasSubstr("--search-taps has no effect on hard"));
    EXPECT_THAT(warnings, HasSubstr("--spot-cone"));
    EXPECT_THAT(warnings, Not(HasSubstr("--filter-taps")));
}

TEST_F(Commands, BenchOverwritesNoSceneShaderOrPreset) {
    const std::string preset = R"({"version": 1, "settings": {"technique": "hard"}})";
    const std::string shader = "float visibility(Receiver receiver) { return 1.0; }";
    folder.write("mine.json", preset);
    folder.write("mine.txt", shader);
    for (const char* slip :
         {"--report roof.obj", "--case mine.json --json mine.json", "--preset mine.json --csv mine.json",
          "--case hard custom,shader=mine.txt --json mine.txt"}) {
        expectFailure(std::string("bench ") + slip, 2, "would be overwritten");
    }
    EXPECT_EQ(folder.read("roof.obj"), halfRoofObj);
    EXPECT_EQ(folder.read("mine.json"), preset);
    EXPECT_EQ(folder.read("mine.txt"), shader);
}

TEST_F(Commands, NoOutputOverwritesATextureOfTheScene) {
    succeed("render" + view + " --out slates.png");
    const std::string texture = folder.read("slates.png");
    folder.write("roof.mtl", "newmtl slates\nmap_Kd slates.png\n");
    folder.write("roof.obj", "mtllib roof.mtl\nusemtl slates\n" + std::string(halfRoofObj));
    expectFailure("render" + view + " --show shadow --out ./slates.png", 2, "one of the scene's textures");
    expectFailure("bench" + view + " --case hard --json slates.png", 2, "one of the scene's textures");
    EXPECT_EQ(folder.read("slates.png"), texture);
}

TEST_F(Commands, RenderWritesRadianceThatExposureDoesNotChange) {
    succeed("render" + view + " --technique hard --out a.HDR");
    succeed("render" + view + " --technique hard --exposure 2 --out b.hdr");
    EXPECT_THAT(folder.read("a.HDR"),
                testing::AllOf(testing::StartsWith("#?RADIANCE"), HasSubstr("-Y 32 +X 64")));
    EXPECT_EQ(folder.read("a.HDR"), folder.read("b.hdr"));
}

TEST_F(Commands, VersionNamesTheRenderer) {
    EXPECT_THAT(succeed("--version").out,
                testing::AllOf(HasSubstr("OpenGL renderer: "), Not(HasSubstr("none"))));
}

TEST_F(Commands, BenchWritesEachFormat) {
    const std::string command =
        "bench" + view +
        " --show shadow --frames 2 --case hard --case pcss,checkerboard=spatial --json a.json";
    EXPECT_THAT(succeed(command + " --passes").out, HasSubstr("  shadow map "));
    const nlohmann::json timed = nlohmann::json::parse(folder.read("a.json"));
    EXPECT_EQ(timed.at("version"), 1);
    EXPECT_NE(timed.at("renderer"), "");
    EXPECT_EQ(timed.at("cases").at(1).at("case"), "pcss,checkerboard=spatial");
    EXPECT_FALSE(timed.at("cases").at(1).contains("rmse"));
    succeed(command + " --error --error-size 96x48 --csv a.csv --chart a.svg --report a.html");
    const nlohmann::json cases = nlohmann::json::parse(folder.read("a.json")).at("cases");
    EXPECT_LT(cases.at(1).at("rmse"), cases.at(0).at("rmse"));
    EXPECT_EQ(cases.at(1).at("scored_pixels"), 96 * 48);
    EXPECT_TRUE(cases.at(1).contains("swimming"));
    EXPECT_THAT(folder.read("a.csv"), HasSubstr("\n\"pcss,checkerboard=spatial\","));
    EXPECT_THAT(folder.read("a.svg"), HasSubstr(">hard</text>"));
    EXPECT_THAT(folder.read("a.html"), HasSubstr(folder.read("a.svg")));
    EXPECT_THAT(folder.read("a.html"), Not(testing::ContainsRegex("(src|href)=\"[^d]")));
}

TEST_F(Commands, BenchTakesSeveralViewsAndNoOtherCommandDoes) {
    const std::string small = " --size 96x54 --map-size 256 --show shadow";
    const std::string bench = "bench --case hard pcss --frames 1 --error --swimming off --rays 16" + small;
    succeed(bench + " --view Railing,eye-1..2 --json all.json --report all.html");
    succeed(bench + " --view eye-2 --json one.json");
    const nlohmann::json all = nlohmann::json::parse(folder.read("all.json"));
    ASSERT_EQ(all.at("views").size(), 3);
    EXPECT_EQ(all["views"][0]["view"], "Railing");
    EXPECT_EQ(all["cases"][1]["views"][2]["rmse_all"],
              nlohmann::json::parse(folder.read("one.json"))["cases"][1]["rmse_all"]);
    EXPECT_THAT(folder.read("all.html"), HasSubstr("the most accurate"));
    expectFailure("render --view eye-1..2 --out a.png" + small, 2, "only bench and tune take more than one");
}

TEST_F(Commands, AViewWithNoLightGetsNoPerfectScoreInAnyOutput) {
    const std::string dark = view + " --sun-dir 0,-1,0";
    const auto warning = HasSubstr("The error means nothing");
    EXPECT_THAT(succeed("bench" + dark +
                        " --case hard --frames 1 --json a.json --csv a.csv --chart a.svg --report a.html")
                    .out,
                warning);
    EXPECT_THAT(succeed("render --show error --out error.png" + dark).out, HasSubstr("check its sign"));
    succeed("render --show shadow --out mask.png" + dark);
    expectFailure("score --mask mask.png --json b.json" + dark, 1, "no pixel of this view can be scored");
    for (const char* file : {"a.json", "a.csv", "a.svg", "a.html", "b.json"}) {
        EXPECT_THAT(folder.read(file), warning) << file;
    }
}

TEST_F(Commands, ALampTakesEitherNameOfAFlagAndSaysWhenItsShapeIsLost) {
    const std::string lamp =
        "render roof.obj --size 64x32 --eye 0,2,0 --target 0,0,0 --map-size 256 --show shadow";
    succeed(lamp + " --light spot --spot-position 0,9,0 --spot-target 0,0,0 --spot-radius 1 --out a.png");
    succeed(lamp + " --light spot --light-position 0,9,0 --light-target 0,0,0 --light-radius 1 --out b.png");
    EXPECT_EQ(folder.read("a.png"), folder.read("b.png"));
    EXPECT_THAT(succeed(lamp + " --light rect --technique vsm --out c.png").err,
                HasSubstr("takes it for a disc"));
    expectFailure(lamp + " --scene-light torch --out c.png", 2, "no light \"torch\"");
    expectFailure(lamp + " --clip Walk --out c.png", 2, "no clip \"Walk\"");
}

TEST_F(Commands, BenchTimesEachKindOfMotionAndScoresInIt) {
    succeed(
        "bench --size 96x54 --map-size 256 --show shadow --case hard --moving light camera objects --time 3 "
        "--frames 3 --error --swimming off --json out.json");
    const nlohmann::json cases = nlohmann::json::parse(folder.read("out.json"))["cases"];
    ASSERT_EQ(cases.size(), 3);
    EXPECT_EQ(cases[1]["motion"]["moving"], "camera");
    EXPECT_GT(cases[1]["motion"]["map_ms_mean"], 0);
    EXPECT_LT(cases[2]["light_triangles"].get<int>(), cases[0]["light_triangles"].get<int>() / 3);
    EXPECT_EQ(cases[2]["scored_frame"], 8);
    EXPECT_NEAR(cases[2]["rmse"].get<double>() / cases[0]["rmse"].get<double>(), 1, 0.3);
}

TEST_F(Commands, GpuListsAndChoosesTheDevice) {
    const std::string list = succeed("bench --gpu list").out;
    ASSERT_THAT(list, testing::StartsWith("1  "));
    const std::string first = list.substr(3, list.find('\n') - 3);
    EXPECT_THAT(succeed("bench --gpu 1 --frames 1 --case hard" + view).out, testing::StartsWith(first));
    expectFailure("render --gpu voodoo --out a.png" + view, 2, first);
}

TEST_F(Commands, CheckPassesEveryTechniqueAndPrintsTheTimes) {
    const std::string report = succeed("check --size 96x54 --frames 2 --gl-debug").out;
    EXPECT_THAT(report, testing::ContainsRegex("layered( +0\\.0[0-9]+ pass){5}"));
    EXPECT_THAT(report, testing::AllOf(HasSubstr("OpenGL: "), HasSubstr("whole_ms"), Not(HasSubstr("FAIL"))));
}

}  // namespace
}  // namespace penumbra
