#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "base/files.h"
#include "base/image.h"
#include "support/fixtures.h"
#include "support/process.h"
#include "support/small_scene.h"

namespace penumbra::test {
namespace {

using testing::HasSubstr;

class ScoreCommand : public testing::Test {
protected:
    ScoreCommand() {
        EXPECT_EQ(
            run("render", {"--size", "96x64", "--technique", "pcf", "--show", "shadow", "--out", "mask.png"})
                .status,
            0);
    }

    ProcessResult run(const std::string& command, std::vector<std::string> words) const {
        words.insert(words.begin(),
                     {command, folder.write("plate.obj", plateOverFloorObj), "--eye", "0,5,7", "--target",
                      "0,0,0", "--sun-dir", "1,2,0", "--sun-angle", "10", "--map-size", "256"});
        return runProgram(words, {.directory = folder.path()});
    }

    TemporaryFolder folder;
};

TEST_F(ScoreCommand, GivesTheFiguresOfBenchAndAnErrorMap) {
    ASSERT_EQ(
        run("bench", {"--size", "96x64", "--case", "pcf", "--error", "--frames", "1", "--json", "bench.json"})
            .status,
        0);
    const ProcessResult result =
        run("score", {"--mask", "mask.png", "--json", "score.json", "--out", "error.png"});
    EXPECT_EQ(result.err, "");
    const nlohmann::json bench = nlohmann::json::parse(folder.read("bench.json")).at("cases").at(0);
    const nlohmann::json scored = nlohmann::json::parse(folder.read("score.json"));
    EXPECT_GT(scored.at("rmse").get<double>(), 0.005);
    for (const char* figure : {"rmse", "rmse_all", "false_dark", "false_lit"}) {
        EXPECT_NEAR(scored.at(figure).get<double>(), bench.at(figure).get<double>(), 1e-5) << figure;
    }
    ASSERT_EQ(run("render", {"--size", "96x64", "--technique", "pcf", "--show", "error", "--out", "own.png"})
                  .status,
              0);
    EXPECT_EQ(decodeImage(folder.read("error.png")).pixels, decodeImage(folder.read("own.png")).pixels);
}

TEST_F(ScoreCommand, StillWritesEveryFieldOfVersion1) {
    ASSERT_EQ(run("score", {"--mask", "mask.png", "--json", "score.json"}).status, 0);
    const nlohmann::json now = nlohmann::json::parse(folder.read("score.json")).flatten();
    const nlohmann::json then =
        nlohmann::json::parse(readText(fixtureFolder() / "score-version-1.json", 1U << 20U)).flatten();
    for (const auto& [path, value] : then.items()) {
        ASSERT_TRUE(now.contains(path)) << path;
        EXPECT_STREQ(now[path].type_name(), value.type_name()) << path;
    }
    EXPECT_EQ(now["/version"], 1);
}

TEST_F(ScoreCommand, GivesNoRmseWhenNoPixelIsScored) {
    const ProcessResult result = run("score", {"--mask", "mask.png", "--sun-dir", "0,-1,0"});
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.out, testing::AllOf(HasSubstr("No RMSE"), HasSubstr("check its sign")));
}

TEST_F(ScoreCommand, NamesWhatIsWrongAndKeepsThePicture) {
    EXPECT_THAT(run("score", {"--mask", "mask.png", "--flip"}).err, HasSubstr("leave out --flip"));
    const std::string before = folder.read("mask.png");
    folder.write("cut.png", before.substr(0, 60));
    for (const auto& [words, cause] : std::map<std::vector<std::string>, std::string>{
             {{"--mask", "mask.png", "--size", "64x64"}, "96x64"},
             {{"--mask", "cut.png"}, "cut.png"},
             {{"--mask", "gone.png"}, "gone.png"},
             {{"--mask", "mask.png", "--out", "mask.png"}, "named twice"},
             {{}, "--mask"}}) {
        const ProcessResult result = run("score", words);
        EXPECT_NE(result.status, 0);
        EXPECT_THAT(result.err, HasSubstr(cause));
    }
    EXPECT_EQ(folder.read("mask.png"), before);
}

}  // namespace
}  // namespace penumbra::test
