// Exports, as --shader DIR runs them.
#include <gmock/gmock.h>

#include "base/platform.h"
#include "bench/cases.h"
#include "export/export.h"
#include "support/fixtures.h"
#include "support/gl_rig.h"
#include "support/scene_files.h"
#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

using testing::HasSubstr;

class FolderRig {
public:
    explicit FolderRig(std::string_view changes) {
        rig.settings = with(rig.settings, "map-size=512,size=161x99");
        original = with(rig.settings, changes);
        writeExport(makeExport(original, ShaderLanguage::Glsl, shaderDirectory()), folder.path());
        fromFolder = parseCase("custom,shader=" + folder.path().string()).over(rig.settings).settings;
    }

    void edit(const std::string& file, const std::string& from, const std::string& to) const {
        std::string text = folder.read(file);
        folder.write(file, text.replace(text.find(from), from.size(), to));
    }

    Rig rig{"fence"};
    TemporaryFolder folder;
    Settings original;
    Settings fromFolder;
};

class FromItsFolder : public testing::TestWithParam<std::string> {};

TEST_P(FromItsFolder, AnExportGivesThePixelsAndCountsOfItsOriginal) {
    FolderRig both(GetParam());
    const auto draw = [&](const Settings& settings) {
        both.rig.mask(settings, settlingFrames(settings));
        both.rig.renderer.draw(settings, {.redrawAll = true, .countWork = true});
        return std::pair(both.rig.renderer.visibility().readFloat(), both.rig.renderer.stats().work.value());
    };
    const auto [originalMask, originalWork] = draw(both.original);
    const auto [mask, work] = draw(both.fromFolder);
    EXPECT_LT(darkest(mask), 0.5);
    EXPECT_LT(rmsDifference(mask, originalMask), 0.002);
    EXPECT_NEAR(work.reads.map, originalWork.reads.map, 0.01);
    EXPECT_NEAR(work.reads.other, originalWork.reads.other, 0.01);
    // On a GPU, the order of a list depends on timing, and so does which items share a wave.
    EXPECT_NEAR(work.reads.byWave, originalWork.reads.byWave, 0.01 + 0.002 * originalWork.reads.byWave);
    EXPECT_EQ(work.mapTexels, originalWork.mapTexels);
    const gl::CommandCounts& commands = originalWork.commands;
    EXPECT_THAT(work.commands, testing::FieldsAre(commands.draws, commands.dispatches, commands.barriers));
}

INSTANTIATE_TEST_SUITE_P(, FromItsFolder,
                         testing::Values("adaptive", "layered,light=point,map-size=256",
                                         "pcss,light=spot,filter-taps=8",
                                         "penumbra-mask,mask-resolution=interleaved,checkerboard=temporal",
                                         "moments,cascade-splits=auto", "traced", "hybrid,light=spot",
                                         "evsm,mip-hardening=on,map-format=rgba8"),
                         [](const auto& each) { return testName(each.param); });

TEST(ExportFromItsFolder, OfAUsersShaderGivesThatShadersPixels) {
    FolderRig both("custom,user-value=0.7,shader=" +
                   (fixtureFolder() / "user-shader-version-1.glsl").string());
    EXPECT_LT(rmsDifference(both.rig.mask(both.fromFolder), both.rig.mask(both.original)), 0.002);
}

TEST(ExportFromItsFolder, ReloadsAnEditAndSurvivesABrokenOne) {
    FolderRig both("hard");
    gl::Programs programs(shaderDirectory());
    Renderer renderer(programs, both.rig.gpuScene);
    const auto darkestPixel = [&] {
        programs.reload();
        renderer.draw(both.fromFolder);
        return darkest(renderer.visibility().readFloat());
    };
    EXPECT_EQ(darkestPixel(), 0);
    both.edit("mask.frag.glsl", "pnMaskPass(ivec2(gl_FragCoord.xy))", "vec4(0.5)");
    EXPECT_NEAR(darkestPixel(), 0.5, 0.01);

    both.edit("hard.glsl", "return", "oops");
    both.edit("passes.json", "\"R8\"", "\"R9\"");
    EXPECT_NEAR(darkestPixel(), 0.5, 0.01);
    EXPECT_THAT(programs.errors(),
                testing::UnorderedElementsAre(HasSubstr("hard.glsl:"),
                                              HasSubstr("passes.json: passes[0].outputs[0].format must be")));
}

TEST(ExportFromItsFolder, RunsAPassThatTheUserHasAdded) {
    FolderRig both("hard");
    both.folder.write("grey.frag.glsl", "out vec4 grey;\nvoid main() { grey = vec4(0.25); }\n");
    both.edit("passes.json", "\"passes\": [", R"("passes": [
        {"name": "grey", "file": "grey.frag.glsl", "stage": "fragment", "size": {"of": "screen", "divisor": 2},
         "outputs": [{"name": "grey", "format": "R8"}]},)");
    both.edit("passes.json", "\"inputs\": []",
              R"("inputs": [{"source": "grey", "binding": 8, "sampler": "pointClamp"}])");
    both.folder.write("mask.frag.glsl",
                      "layout(binding = 8) uniform sampler2D grey;\nout vec4 mask;\n"
                      "void main() { mask = texelFetch(grey, ivec2(gl_FragCoord.xy) / 2, 0); }\n");
    const FloatImage mask = both.rig.mask(both.fromFolder);
    EXPECT_NEAR(darkest(mask), 0.25, 0.01);
    EXPECT_NEAR(lightest(mask), 0.25, 0.01);
    EXPECT_EQ(std::ranges::count(both.rig.renderer.times().passes, "grey", &gl::PassTime::name), 1);
}

TEST(ExportFromItsFolder, RefusesAnotherKindOfLight) {
    FolderRig both("hard");
    EXPECT_THAT(errorFrom([&] { both.rig.mask(with(both.fromFolder, "light=point")); }),
                HasSubstr("export it again with --light point"));
}

}  // namespace
}  // namespace penumbra::test
