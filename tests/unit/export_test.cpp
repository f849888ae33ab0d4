#include "export/export.h"

#include <regex>

#include <csignal>
#include <thread>

#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include "base/files.h"
#include "base/platform.h"
#include "base/text.h"
#include "bench/cases.h"
#include "export/hlsl.h"
#include "export/source_pruner.h"
#include "shadows/passes_json.h"
#include "support/fixtures.h"
#include "support/scene_files.h"
#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

using testing::HasSubstr;
using testing::Not;

FileSet exportOf(std::string_view technique, ShaderLanguage language = ShaderLanguage::Glsl) {
    return makeExport(parseCase(technique).over({}).settings, language, shaderDirectory());
}

FileSet contentsOf(const std::filesystem::path& folder) {
    FileSet files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
        files[entry.path().lexically_relative(folder)] =
            entry.is_regular_file() ? readBytes(entry, 1U << 20U) : "";
    }
    return files;
}

TEST(ExportedFiles, KeepTheSourcesLinesAndDropWhatIsUnused) {
    // Without prefixes, capitals and spaces.
    const auto bare = [](const std::string& text) {
        return lowerCase(std::regex_replace(text, std::regex(R"(\b(pn|Pn|PN_)(?=[A-Z])| )"), ""));
    };
    std::string source;
    for (const char* file : {"parts/disc_filter.h", "parts/blocker_search.h", "pcss.h"}) {
        source += bare(readText(shaderDirectory() / "techniques" / file, 1U << 20U));
    }
    const FileSet files = exportOf("pcss,search-taps=20,bias-constant=0.75");
    for (const std::string& line : exporting::splitLines(files.at("pcss.glsl"))) {
        EXPECT_TRUE(line.starts_with("// ----") || source.find(bare(line)) != std::string::npos) << line;
    }
    EXPECT_THAT(files.at("pcss.glsl"), testing::AllOf(HasSubstr("pnAddInCone"), Not(HasSubstr("AddEvenly")),
                                                      Not(HasSubstr("coneSlope"))));
    EXPECT_THAT(files.at("host.glsl"),
                testing::AllOf(HasSubstr("#define PN_SEARCH_TAPS 20"),
                               HasSubstr("const float pnConstantBiasTexels = 0.75;"),
                               Not(HasSubstr("KernelAxes")), Not(HasSubstr("Checker"))));
    EXPECT_THAT(exportOf("pcss,search-shape=disc").at("pcss.glsl"),
                testing::AllOf(HasSubstr("pnAddEvenly"), Not(HasSubstr("AddInCone"))));
    EXPECT_THAT(exportOf("pcss,contact-trace=off").at("host.glsl"), Not(HasSubstr("Wall")));
}

TEST(ExportedFiles, DeclareNothingWithoutAPrefixButTheSixConventions) {
    for (const char* technique :
         {"layered,light=rect,checkerboard=temporal", "moments", "penumbra-mask,pattern=grid"}) {
        for (const ShaderLanguage language : {ShaderLanguage::Glsl, ShaderLanguage::Hlsl}) {
            std::set<std::string> bare;
            for (const auto& [name, text] : exportOf(technique, language)) {
                gl::Declarations declared = gl::findDeclarations(name.ends_with("lsl") ? text : "");
                declared.globals.merge(declared.macros);
                std::ranges::copy_if(
                    declared.globals, std::inserter(bare, bare.end()),
                    [](const std::string& each) { return !lowerCase(each).starts_with("pn"); });
            }
            EXPECT_THAT(bare,
                        testing::UnorderedElementsAre("main", "DEPTH_ZERO_TO_ONE", "Y_DOWN", "REVERSED_Z",
                                                      "MAP_REVERSED_Z", "MAP_IS_ARRAY", "FACE_NORMALS"));
        }
    }
}

TEST(ExportedFiles, RecordTheirSettingsAndTheMapsSize) {
    const TemporaryFolder folder;
    const char* const given = "adaptive,map-size=777,filter-taps=8,light=spot,checkerboard=spatial";
    writeExport(exportOf(given), folder.path());
    Settings read = parseCase("custom,shader=" + folder.path().string()).over({}).settings;
    read.technique.name = "adaptive";
    read.technique.shader.clear();
    EXPECT_EQ(read, parseCase(given).over({}).settings);
    EXPECT_THAT(folder.read("README.md"), HasSubstr("--map-size 777"));
}

TEST(ExportedPassLists, ADamagedOneIsRefusedWithItsCause) {
    const FileSet files = exportOf("adaptive");
    const auto errorAfter = [&](const std::string& from, const std::string& to) {
        std::string text = files.at("passes.json");
        return errorFrom([&] { parsePasses(text.replace(text.find(from), from.size(), to), "passes.json"); });
    };
    EXPECT_EQ(errorAfter("{", "// a comment\n{"), "no error");
    EXPECT_THAT(errorAfter("{", "{{"), HasSubstr("passes.json: broken JSON"));
    EXPECT_THAT(errorAfter(R"("version": 1)", R"("version": 2)"), HasSubstr("a later Penumbra"));
    EXPECT_THAT(errorAfter(R"("glsl")", R"("hlsl")"), HasSubstr("--language glsl"));
    EXPECT_THAT(errorAfter(R"("divisor": 4)", R"("divisor": 0)"),
                HasSubstr("passes[0].size.divisor must be a whole number"));
    EXPECT_THAT(errorAfter(R"("source": "classes")", R"("source": "clases")"),
                HasSubstr("the pass search reads clases"));
    EXPECT_THAT(errorAfter(R"("binding": 8)", R"("binding": 3)"), HasSubstr("binding must be"));
    EXPECT_THAT(errorAfter(R"("map-size": 2048)", R"("map-size": 2)"),
                HasSubstr("settings.map-size must be"));
    EXPECT_THAT(
        errorFrom([] { parseCase("custom,shader=" + (fixtureFolder() / "export-5c3d65e").string()); }),
        HasSubstr("runs in examples/minimal"));
    EXPECT_THAT(errorFrom([] { parseCase("custom,shader=" + fixtureFolder().string()); }),
                HasSubstr("has no passes.json"));
}

TEST(Hlsl, IsRespelledWithoutMacros) {
    EXPECT_EQ(
        exporting::respellAsHlsl(
            "const vec3 a = vec3(-1.5);\nshared uint b[4];\nfloat c = 0.0;\n"
            "bool f(vec2 x) { const float y = mix(x.x, 1.0, 0.5); return all(equal(x, x)); }"),
        "static const float3 a = float3(-1.5, -1.5, -1.5);\ngroupshared uint b[4];\nstatic float c = 0.0;\n"
        "bool f(float2 x) { const float y = lerp(x.x, 1.0, 0.5); return all(x == x); }");
    EXPECT_EQ(exporting::translateUsersShader("vec2 f(float point) { return vec2(atan(point, 1.0)); }",
                                              "mine.glsl"),
              "float2 f(float point_) { return ((float2)(atan2(point_, 1.0))); }");
    EXPECT_THAT(errorFrom([] { exporting::translateUsersShader("mat2 m;", "mine.glsl"); }),
                HasSubstr("mine.glsl uses mat2"));
}

TEST(ExportedFiles, EachPassReadsOnlyWhatAnEarlierOneWrote) {
    for (const Case& each : allCases({})) {
        const FileSet files = makeExport(each.settings, ShaderLanguage::Hlsl, shaderDirectory());
        const nlohmann::json plan = nlohmann::json::parse(files.at("passes.json"));
        std::set<std::string> written;
        for (const nlohmann::json& pass : plan.at("passes")) {
            EXPECT_TRUE(files.contains(pass.at("file")));
            for (const nlohmann::json& input : pass.at("inputs")) {
                EXPECT_TRUE(written.contains(input.at("source"))) << each.name;
            }
            for (const nlohmann::json& output : pass.at("outputs")) {
                written.insert(output.at("name"));
            }
        }
        EXPECT_TRUE(written.contains("mask"));
    }
}

TEST(ExportedFiles, TheReferenceHasNone) {
    EXPECT_THAT(errorFrom([] { exportOf("reference"); }), HasSubstr("no shader"));
}

TEST(ExportFolder, ReplacesItsOwnFilesAndKeepsOthers) {
    const TemporaryFolder folder;
    folder.write("notes.txt", "mine");
    writeExport({{"a.glsl", "1"}, {"b.glsl", "2"}, {"c.glsl", "3"}}, folder.path());
    folder.write("c.glsl", "edited");
    writeExport({{"a.glsl", "4"}}, folder.path());
    FileSet files = contentsOf(folder.path());
    files.erase(".penumbra-export");
    EXPECT_EQ(files, (FileSet{{"a.glsl", "4"}, {"c.glsl", "edited"}, {"notes.txt", "mine"}}));
}

TEST(ExportFolder, IsStillOursWithOtherLineEnds) {
    const TemporaryFolder folder;
    writeExport({{"a.glsl", "1\n"}, {"b.glsl", "2\n"}}, folder.path());
    for (const auto& [name, text] : contentsOf(folder.path())) {
        folder.write(name, replaced(text, "\n", "\r\n"));
    }
    writeExport({{"a.glsl", "3\n"}}, folder.path());
    EXPECT_EQ(folder.read("a.glsl"), "3\n");
    EXPECT_FALSE(exists(folder / "b.glsl"));
}

// Two processes write different exports over and over, and are killed at any moment.
TEST(ExportFolder, IsWholeWheneverItsWritersAreKilledAndTheNextRunClearsUp) {
    const TemporaryFolder parent;
    const std::filesystem::path folder = parent / "shadows";
    parent.write("shadows/mine/notes.txt", "mine");
    std::array<FileSet, 2> exports;
    std::array<FileSet, 2> wholes;
    for (std::size_t which = 0; which < 2; ++which) {
        for (std::size_t file = 0; file < 8; ++file) {
            exports.at(which)[std::to_string(file + 4 * which)] = std::to_string(which);
        }
        writeExport(exports.at(which), folder);
        wholes.at(which) = contentsOf(folder);
    }
    for (int round = 0; round < 40; ++round) {
        std::vector<pid_t> writers;
        for (const FileSet& files : exports) {
            if (writers.emplace_back(fork()) != 0) {
                continue;
            }
            while (errorFrom([&] { writeExport(files, folder); }) == "no error") {
            }
            _exit(1);
        }
        std::this_thread::sleep_for(std::chrono::microseconds(3000 + 371 * round));
        for (const pid_t writer : writers) {
            int status = 0;
            kill(writer, SIGKILL);
            waitpid(writer, &status, 0);
            EXPECT_TRUE(WIFSIGNALED(status));
        }
        EXPECT_THAT(wholes, testing::Contains(contentsOf(folder))) << round;
    }
    writeExport(exports[0], folder);
    EXPECT_EQ(contentsOf(folder), wholes[0]);
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(parent.path()), {}), 1);
}

TEST(ExportFolder, IsLeftAsItWasWhenAFileIsInTheWayOrAWriteFails) {
    const TemporaryFolder folder;
    writeExport({{"a.glsl", "1"}, {"host.glsl", "2"}}, folder.path());
    folder.write("host.glsl", "edited");
    folder.write("README.md", "mine");
    folder.write("folder/file", "mine");
    std::filesystem::create_symlink(folder / "a.glsl", folder / "link");
    const FileSet before = contentsOf(folder.path());
    for (const std::string& name :
         std::vector<std::string>{"host.glsl", "README.md", "folder", "link", "no/such/folder"}) {
        EXPECT_THAT(errorFrom([&] {
                        writeExport({{"a.glsl", "3"}, {name, "3"}}, folder.path());
                    }),
                    HasSubstr(name));
        EXPECT_EQ(contentsOf(folder.path()), before) << name;
    }
    EXPECT_NE(errorFrom([&] { writeExport({{"no/such/folder", "3"}}, folder / "new/deeper"); }), "no error");
    EXPECT_THAT(errorFrom([&] {
                    writeExport({{"a", "3"}}, folder / "README.md");
                }),
                HasSubstr("it is a file"));
    EXPECT_EQ(contentsOf(folder.path()), before);
}

}  // namespace
}  // namespace penumbra::test
