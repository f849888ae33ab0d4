#include <csignal>
#include <thread>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/process.h"
#include "support/small_scene.h"

namespace penumbra::test {
namespace {

using testing::HasSubstr;
using Words = std::vector<std::string>;

// A plate over a floor, with three stored views and a walk.
class TuneAndWalk : public testing::Test {
protected:
    TuneAndWalk() {
        folder.write("plate.obj", plateOverFloorObj);
        folder.write("plate.views.json", R"({"views": [
            {"name": "south", "eye": [0, 5, 7], "target": [0, 0, 0], "sun-dir": [1, 2, 0]},
            {"name": "east", "eye": [7, 4, 0], "target": [0, 0, 0], "sun-dir": [0, 2, 1]},
            {"name": "north", "eye": [1, 4, -6], "target": [0, 0, 0], "sun-dir": [1, 3, -1]}]})");
        folder.write("past.walk.json",
                     R"({"version": 1, "keys": [{"time": 0, "eye": [-2, 5, 7], "target": [0, 0, 0]},
                                                                  {"time": 2, "eye": [2, 5, 7], "target": [0, 0, 0]}]})");
    }

    static Words command(const std::string& name, const Words& arguments) {
        Words words{
            programFile().string(), name, "plate.obj", "--size", "96x64", "--sun-angle", "8", "--rays", "32",
            "--cascades",           "1"};
        words.insert(words.end(), arguments.begin(), arguments.end());
        return words;
    }
    ProcessResult run(const std::string& name, const Words& arguments) const {
        return Process(command(name, arguments), {folder.path()}).wait();
    }
    nlohmann::json read(const std::string& file) const { return nlohmann::json::parse(folder.read(file)); }

    TemporaryFolder folder;
};

TEST_F(TuneAndWalk, TuneWritesAFrontierThatBenchConfirmsAndExportTakes) {
    // With so little left to choose, the search ends by itself.
    const Words arguments{"--out",           "tuned", "--view",         "all", "--technique",  "hard",
                          "--contact-trace", "on",    "--checkerboard", "off", "--map-format", "depth32",
                          "--bias-constant", "0.5",   "--bias-cone",    "2",   "--map-size",   "256",
                          "--budget",        "1e-6"};
    const ProcessResult result = run("tune", arguments);
    ASSERT_EQ(result.status, 0) << result.err;
    EXPECT_THAT(result.out, HasSubstr("Nothing that was tried fits"));
    const nlohmann::json tuned = read("tuned/tune.json");
    EXPECT_EQ(tuned["version"], 1);
    EXPECT_EQ(tuned["choice"], "1.json");
    EXPECT_EQ(tuned["tuned_on"], nlohmann::json::array({"east"}));
    EXPECT_EQ(tuned["reported_on"], nlohmann::json::array({"south", "north"}));

    ASSERT_EQ(run("bench", {"--case", "tuned/1.json", "--view", "south,north", "--frames", "1", "--error",
                            "--json", "b.json"})
                  .status,
              0);
    EXPECT_NEAR(read("b.json")["cases"][0]["rmse_all"].get<double>(),
                tuned["frontier"][0]["rmse_all"].get<double>(), 1e-3);
    EXPECT_THAT(folder.read("tuned/report.html"), HasSubstr("penumbra export --preset tuned/1.json"));
    EXPECT_EQ(runProgram({"export", "--preset", "tuned/1.json", "--out", "shadows"}, {folder.path()}).status,
              0);

    // It may replace its own files, but not one that has been edited.
    EXPECT_EQ(run("tune", arguments).status, 0);
    folder.write("tuned/1.json", "mine");
    EXPECT_THAT(run("tune", arguments).err, HasSubstr("1.json is in the way"));
    EXPECT_EQ(folder.read("tuned/1.json"), "mine");
}

TEST_F(TuneAndWalk, CtrlCKeepsTheBestSoFar) {
    Process tune(command("tune", {"--out", "tuned", "--view", "all", "--minutes", "60"}), {folder.path()});
    while (tune.running() && tune.err().find(" left. ") == std::string::npos) {
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    kill(tune.id(), SIGINT);
    const ProcessResult result = tune.wait();
    ASSERT_EQ(result.status, 0) << result.err;
    const nlohmann::json frontier = read("tuned/tune.json")["frontier"];
    ASSERT_FALSE(frontier.empty());
    for (std::size_t rank = 0; rank < frontier.size(); ++rank) {
        EXPECT_EQ(read("tuned/" + frontier[rank]["preset"].get<std::string>())["version"], 1);
        EXPECT_TRUE(rank == 0 || frontier[rank]["rmse_all"] <= frontier[rank - 1]["rmse_all"]);
    }
}

TEST_F(TuneAndWalk, BenchScoresAWalkInMotionAndRenderStopsAlongIt) {
    const ProcessResult result =
        run("bench", {"--case", "hard", "--map-size", "256", "--walk", "past.walk.json", "--walk-moments",
                      "2", "--frames", "2", "--json", "b.json"});
    ASSERT_EQ(result.status, 0) << result.err;
    const nlohmann::json bench = read("b.json");
    EXPECT_EQ(bench["views"][0]["settings"]["eye"], nlohmann::json::array({0, 5, 7}));
    const nlohmann::json& hard = bench["cases"][0];
    EXPECT_EQ(hard["motion"]["moving"], "walk");
    EXPECT_GE(hard["motion"]["whole_ms_worst"], hard["motion"]["whole_ms_mean"]);
    EXPECT_GT(hard["rmse_all"], 0);
    EXPECT_GT(hard["swimming"], 0);
    EXPECT_THAT(hard["worst_view"].get<std::string>(), HasSubstr("walk at"));

    const Words truth{"--technique", "reference", "--show", "shadow", "--out"};
    const auto picture = [&](Words arguments) {
        arguments.insert(arguments.end(), truth.begin(), truth.end());
        arguments.emplace_back("picture.png");
        EXPECT_EQ(run("render", arguments).status, 0);
        return folder.read("picture.png");
    };
    EXPECT_TRUE(picture({"--walk", "past.walk.json", "--time", "1"}) == picture({"--view", "south"}));
}

TEST_F(TuneAndWalk, WhatCannotBeDoneSaysWhyAndWritesNothing) {
    folder.write("empty.walk.json", "");
    for (const auto& [arguments, complaint] : std::vector<std::pair<Words, std::string>>{
             {{"--budget", "0"}, "no shadow is free"},
             {{"--view", "west"}, "no view \"west\""},
             {{"--walk", "empty.walk.json"}, "empty.walk.json"},
             {{"--view", "all", "--sun-dir", "0,-1,0"}, "no view has a shadow to tune"}}) {
        Words words = arguments;
        words.insert(words.end(), {"--out", "tuned"});
        const ProcessResult result = run("tune", words);
        EXPECT_NE(result.status, 0);
        EXPECT_THAT(result.err, HasSubstr(complaint));
        EXPECT_FALSE(std::filesystem::exists(folder / "tuned"));
    }
}

}  // namespace
}  // namespace penumbra::test
