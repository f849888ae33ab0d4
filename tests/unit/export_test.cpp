#include "export/export.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "base/files.h"
#include "base/platform.h"
#include "bench/cases.h"
#include "export/source_pruner.h"
#include "support/scene_files.h"
#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

using testing::HasSubstr;
using testing::Not;

Export exportOf(std::string_view technique, ShaderLanguage language = ShaderLanguage::Glsl) {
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

TEST(ExportedFiles, StayWithinTheirLinesAt120Columns) {
    for (const auto& [technique, most] : std::map<std::string, std::size_t>{
             {"pcss", 300}, {"penumbra-mask", 500}, {"adaptive", 650}, {"layered", 800}}) {
        for (const ShaderLanguage language : {ShaderLanguage::Glsl, ShaderLanguage::Hlsl}) {
            std::string code;
            for (const auto& [name, text] : exportOf(technique, language).files) {
                code += name.ends_with("lsl") || name.ends_with(".h") ? text : "";
            }
            EXPECT_LE(exporting::splitLines(code).size(), most) << technique;
            EXPECT_THAT(exporting::splitLines(code), testing::Each(testing::SizeIs(testing::Le(120))));
        }
    }
}

TEST(ExportedFiles, KeepTheSourcesLinesAndDropWhatIsUnused) {
    std::string source;
    for (const char* file : {"common.h", "pcss.h"}) {
        source += readText(shaderDirectory() / "techniques" / file, 1U << 20U);
    }
    const FileSet files = exportOf("pcss,search-taps=20").files;
    for (const std::string& line : exporting::splitLines(files.at("pcss.glsl"))) {
        EXPECT_TRUE(line == "// ---- pcss" || source.find(line) != std::string::npos) << line;
    }
    EXPECT_THAT(files.at("pcss.glsl"), testing::AllOf(HasSubstr("addInCone"), Not(HasSubstr("addEvenly")),
                                                      Not(HasSubstr("coneCompare"))));
    EXPECT_THAT(files.at("host.glsl"), HasSubstr("{frame.spread, 20, 16,"));
    EXPECT_THAT(exportOf("pcss,search-shape=disc").files.at("pcss.glsl"),
                testing::AllOf(HasSubstr("addEvenly"), Not(HasSubstr("addInCone"))));
}

TEST(ExportedFiles, EachPassReadsOnlyWhatAnEarlierOneWrote) {
    for (const Case& each : allCases({})) {
        const FileSet files = makeExport(each.settings, ShaderLanguage::Hlsl, shaderDirectory()).files;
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

TEST(ExportedFiles, SayWhatTheyLeaveOut) {
    const Export made = exportOf("pcss,checkerboard=spatial,filter-taps=8");
    EXPECT_THAT(made.leftOut, testing::ElementsAre("--checkerboard spatial"));
    EXPECT_THAT(made.files.at("README.md"), HasSubstr("leaves out `--checkerboard spatial`"));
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
