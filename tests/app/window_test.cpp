#include <algorithm>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "base/platform.h"
#include "driven_window.h"
#include "support/small_scene.h"

namespace penumbra::test {
namespace {

using testing::HasSubstr;

class RealWindow : public testing::Test {
protected:
    RealWindow() {
        folder.write("plate.obj", plateOverFloorObj);
        std::filesystem::copy(shaderDirectory(), folder / "shaders",
                              std::filesystem::copy_options::recursive);
        window.emplace(std::vector<std::string>{"plate.obj",   "--size",       "480x360", "--eye",
                                                "0,5,7",       "--target",     "0,0,0",   "--sun-dir",
                                                "1,2,0",       "--sun-angle",  "8",       "--map-size",
                                                "256",         "--cascades",   "1",       "--show",
                                                "shadow",      "--shader-dir", "shaders", "--gl-debug",
                                                "--technique", "penumbra-mask"},
                       folder.path());
    }

    void expectEscapeQuits() {
        window->press("Escape");
        const ProcessResult result = window->waitForExit();
        EXPECT_EQ(result.status, 0) << result.err;
        EXPECT_FALSE(std::filesystem::exists(folder / "imgui.ini"));
    }

    // The HUD writes failures in red, and nothing else in a grey picture's window is.
    bool showsFailure() {
        return std::ranges::any_of(window->screenshot("shift+F12").pixels,
                                   [](Rgba8 pixel) { return pixel.r > 200 && pixel.g < 135; });
    }

    void breakAndMend(const std::string& shader, const std::string& unknownName) {
        SCOPED_TRACE(shader);
        const ColorImage before = window->screenshot();
        const std::string good = folder.read("shaders/" + shader);
        folder.write("shaders/" + shader, good + "float broken() { return " + unknownName + "; }\n");
        window->press("F4");
        EXPECT_THAT(window->nextError(unknownName),
                    HasSubstr(fmt::format("{}:{}", shader, std::ranges::count(good, '\n') + 1)));
        EXPECT_TRUE(window->screenshot().pixels == before.pixels);
        EXPECT_TRUE(showsFailure());

        folder.write("shaders/" + shader, good);
        window->nextOutput("Reloaded " + (folder / "shaders" / shader).string());
        EXPECT_FALSE(showsFailure());
    }

    TemporaryFolder folder;
    std::optional<DrivenWindow> window;
};

TEST_F(RealWindow, MovesSwitchesModeReloadsShadersResizesAndQuits) {
    const ColorImage first = window->screenshot();
    EXPECT_EQ(first.size, glm::ivec2(480, 360));
    window->press("r");
    EXPECT_THAT(window->commandLine(), testing::ContainsRegex("--eye[ =]0,5\\.[0-9]+,7 "));
    window->xdotool({"mousemove", "400", "200", "mousedown", "1", "mousemove", "410", "200", "mouseup", "1"});
    const ColorImage moved = window->screenshot();
    EXPECT_FALSE(moved.pixels == first.pixels);

    window->press("F7");
    window->waitForTitle("- pcss -");
    EXPECT_FALSE(window->screenshot().pixels == moved.pixels);

    breakAndMend("techniques/pcss.h", "slipInShader");
    breakAndMend("host/receiver.h", "slipInInclude");

    window->xdotool({"windowsize", "WINDOW", "401", "303"});
    window->waitUntil("the new size", [&] { return window->screenshot().size == glm::ivec2(401, 303); });
    expectEscapeQuits();
}

TEST_F(RealWindow, SavesAViewRecordsAWalkAndHasKeysForOurTechniques) {
    window->press("F10");
    window->waitForTitle("- adaptive -");
    window->press("F5");

    window->press("r");
    const std::string saved = window->commandLine();
    window->press("v");
    window->nextOutput("--view saved-1");
    window->press("k");
    window->press("r");
    EXPECT_NE(window->commandLine(), saved);
    window->screenshot();
    window->press("k");
    window->nextOutput("penumbra-001.walk.json");
    EXPECT_THAT(folder.read("penumbra-001.walk.json"), HasSubstr("\"keys\""));
    expectEscapeQuits();
}

TEST_F(RealWindow, HoldKeysActOnlyWhileDown) {
    const ColorImage plain = window->screenshot();
    for (const char* key : {"q", "e"}) {
        window->xdotool({"keydown", key});
        EXPECT_FALSE(window->screenshot().pixels == plain.pixels) << key;
        window->xdotool({"keyup", key});
        EXPECT_TRUE(window->screenshot().pixels == plain.pixels) << key;
    }
    window->press("space");
    EXPECT_THAT(window->commandLine(), testing::ContainsRegex("--sun-dir[ =]-?0,0\\.581[0-9]*,0\\.813"));
    expectEscapeQuits();
}

TEST_F(RealWindow, ComparesAtADividerThatCanBeDraggedAndFlips) {
    const auto columns = [](const ColorImage& image, int first, int end) {
        std::vector<Rgba8> pixels;
        for (int y = 0; y < image.size.y; ++y) {
            pixels.insert(pixels.end(), &image.at(first, y), &image.at(end - 1, y) + 1);
        }
        return pixels;
    };
    const ColorImage soft = window->screenshot();
    window->press("F5");
    const ColorImage hard = window->screenshot();
    ASSERT_FALSE(columns(soft, 0, 200) == columns(hard, 0, 200));
    ASSERT_FALSE(columns(soft, 200, 240) == columns(hard, 200, 240));

    // Edit B, give it the soft mode, hide the panel, and drag the divider from the middle.
    window->xdotool({"key", "c", "mousemove", "252", "30", "click", "1", "key", "F8", "h"});
    window->xdotool({"mousemove", "240", "300", "mousedown", "1", "mousemove", "200", "300", "mouseup", "1"});
    const ColorImage split = window->screenshot();
    EXPECT_TRUE(columns(split, 0, 200) == columns(hard, 0, 200));
    EXPECT_TRUE(columns(split, 200, 480) == columns(soft, 200, 480));

    window->xdotool({"keydown", "x"});
    const ColorImage flipped = window->screenshot();
    window->xdotool({"keyup", "x"});
    EXPECT_TRUE(columns(flipped, 0, 200) == columns(soft, 0, 200));
    EXPECT_TRUE(columns(flipped, 200, 480) == columns(hard, 200, 480));
    expectEscapeQuits();
}

TEST_F(RealWindow, LosesNoInputOfABurstAndFiresNoKeyWhileTyping) {
    // The first mode's button and then the key for the next mode, with no pause for a frame between them.
    window->xdotool({"mousemove", "35", "57", "click", "--delay", "0", "1", "mousemove", "470", "350", "key",
                     "--delay", "0", "m"});
    EXPECT_THAT(window->commandLine(), testing::ContainsRegex("--technique[ =]pcf"));

    folder.write("wasd mocha.json", R"({"version": 1, "settings": {"filter-taps": 9}})");
    const std::string before = window->commandLine();
    window->press("ctrl+o");
    window->xdotool({"type", "--delay", "0", "wasd mocha.json"});
    window->press("Return");
    window->nextOutput("Loaded the preset");
    std::string after = window->commandLine();
    const std::size_t added = after.find(" --filter-taps");
    ASSERT_NE(added, std::string::npos) << after;
    EXPECT_EQ(after.erase(added, std::string_view(" --filter-taps 9").size()), before);
    expectEscapeQuits();
}

}  // namespace
}  // namespace penumbra::test
