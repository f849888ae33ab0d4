#include "gl/shader_source.h"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "support/scene_files.h"
#include "support/temporary_folder.h"

namespace penumbra {
namespace {

using testing::AllOf;
using testing::HasSubstr;

gl::ShaderSource pasted(const test::TemporaryFolder& folder, const std::string& file) {
    gl::ShaderSource source;
    source.append(file, folder.path());
    return source;
}

// The line of the composed text, from 1, on which `marker` stands.
long lineOf(const std::string& text, const std::string& marker) {
    return 1 + std::count(text.begin(), text.begin() + static_cast<long>(text.find(marker)), '\n');
}

TEST(ShaderSource, EachDriversErrorsAreTracedToTheInclude) {
    const test::TemporaryFolder folder;
    folder.write("lib/a.glsl", "\xEF\xBB\xBF// one\r\nwrong\r\n");
    folder.write("user/main.frag",
                 "#version 450\n/*\n#include \"unused\"\n*/\n  #  include \"lib/a.glsl\"\nTAPS\n");
    const gl::ShaderSource source = pasted(folder, "user/main.frag");
    const gl::Defines defines{{"TAPS", "4"}};
    const long line = lineOf(source.compose(defines), "wrong");
    for (const char* form : {"0:{}(3): error: no", "0({}) : error C1008: no", "ERROR: 0:{}: no"}) {
        EXPECT_THAT(source.locateErrors(fmt::format(fmt::runtime(form), line), defines),
                    HasSubstr("a.glsl:2: "))
            << form;
    }
    EXPECT_TRUE(source.mentions("TAPS"));
    EXPECT_FALSE(source.mentions("TAP"));
}

TEST(ShaderSource, BadIncludesAreNamedWithTheLineThatAsked) {
    const test::TemporaryFolder folder;
    folder.write("a.glsl", "\n#include \"b.glsl\"\n");
    folder.write("b.glsl", "#include \"./a.glsl\"\n");
    folder.write("c.glsl", "\n\n#include \"absent.glsl\"\n");
    folder.write("d.glsl", "#include absent\n");
    EXPECT_THAT(test::errorFrom([&] { pasted(folder, "a.glsl"); }),
                AllOf(HasSubstr("b.glsl:1"), HasSubstr("cycle")));
    EXPECT_THAT(test::errorFrom([&] { pasted(folder, "c.glsl"); }),
                AllOf(HasSubstr("c.glsl:3"), HasSubstr("absent.glsl")));
    EXPECT_THAT(test::errorFrom([&] { pasted(folder, "d.glsl"); }), HasSubstr("d.glsl:1"));
}

TEST(ShaderSource, AnyIncludeGraphIsPastedOnceOrRefusedForItsCycle) {
    constexpr int fileCount = 6;
    const test::TemporaryFolder folder;
    EXPECT_TRUE(rc::check([&] {
        std::array<std::array<bool, fileCount>, fileCount> reaches{};
        for (int file = 0; file < fileCount; ++file) {
            std::string text;
            const int count = *rc::gen::inRange(0, 3);
            for (int i = 0; i < count; ++i) {
                const int other = *rc::gen::inRange(0, fileCount);
                reaches.at(file).at(other) = true;
                text += fmt::format("#include \"{}.glsl\"\n", other);
            }
            folder.write(fmt::format("{}.glsl", file), text + fmt::format("body{}\n", file));
        }
        bool cyclic = false;
        for (int step = 0; step < fileCount * fileCount * fileCount; ++step) {
            const int via = step / (fileCount * fileCount);
            const int from = step / fileCount % fileCount;
            const int to = step % fileCount;
            reaches.at(from).at(to) |= reaches.at(from).at(via) && reaches.at(via).at(to);
        }
        for (int file = 0; file < fileCount; ++file) {
            cyclic = cyclic || (reaches.front().at(file) && reaches.at(file).at(file));
        }
        if (cyclic) {
            RC_ASSERT(test::errorFrom([&] { pasted(folder, "0.glsl"); }).find("cycle") != std::string::npos);
            return;
        }
        const gl::ShaderSource source = pasted(folder, "0.glsl");
        const std::string text = source.compose({});
        for (int file = 1; file < fileCount; ++file) {
            const std::string body = fmt::format("body{}", file);
            RC_ASSERT((text.find(body) != std::string::npos) == reaches.front().at(file));
            RC_ASSERT(text.find(body) == text.rfind(body));
            if (reaches.front().at(file)) {
                const std::string located =
                    source.locateErrors(fmt::format("0:{}(1): x", lineOf(text, body)), {});
                RC_ASSERT(located.find(fmt::format("{}.glsl:", file)) != std::string::npos);
            }
        }
    }));
}

}  // namespace
}  // namespace penumbra
