// Exports, as another engine runs them: examples/minimal stands for that engine.
#include <gmock/gmock.h>

#include "support/fixtures.h"
#include "support/gl_export_rig.h"

namespace penumbra::test {
namespace {

using enum ShaderLanguage;

class Exported : public testing::TestWithParam<std::string> {
protected:
    ExampleRig example{GetParam()};
};

class ExportedMain : public Exported {};
class ExportedLamp : public Exported {};
class ExportedRays : public Exported {};
class ExportedWithAdditions : public Exported {};

TEST_P(ExportedMain, HasPenumbrasErrorUnderEveryConvention) {
    for (const Conventions& conventions : std::vector<Conventions>{
             {},
             {{"DEPTH_ZERO_TO_ONE", true}, {"MAP_IS_ARRAY", true}},
             {{"REVERSED_Z", true}, {"MAP_REVERSED_Z", true}, {"FACE_NORMALS", true}},
             {{"REVERSED_Z", true}, {"DEPTH_ZERO_TO_ONE", true}, {"Y_DOWN", true}, {"FACE_NORMALS", true}}}) {
        const double error = example.errorOf(example.maskOf(example.exported(Glsl, conventions)));
        EXPECT_LT(error, 1.1 * example.ownError(conventions)) << testing::PrintToString(conventions);
    }
}

TEST_P(ExportedMain, ItsHlslGivesThePixelsOfItsGlsl) {
    for (const bool direct3d : {true, false}) {
        const Conventions conventions{
            {"DEPTH_ZERO_TO_ONE", direct3d}, {"Y_DOWN", direct3d}, {"MAP_IS_ARRAY", direct3d}};
        const FloatImage glsl = example.maskOf(example.exported(Glsl, conventions));
        EXPECT_EQ(darkest(glsl), 0);
        EXPECT_LT(largestDifference(example.maskOf(example.exported(Hlsl, conventions)), glsl), 2.5 / 255);
    }
}

TEST_P(ExportedMain, RunsInTheReleasedExample) {
    for (const ShaderLanguage language : {Glsl, Hlsl}) {
        const FloatImage mask = example.maskOf(example.exported(language), {}, "minimal_5c3d65e");
        EXPECT_LT(example.errorOf(mask), 1.1 * example.ownError());
    }
}

// Those that blend their cascades or filter the whole map are served a little differently here.
TEST_P(Exported, RunsInBothLanguagesAndBothExamplesWithAboutPenumbrasError) {
    const double limit = 1.25 * example.ownError();
    EXPECT_LT(example.errorOf(example.maskOf(example.exported(Glsl), {}, "minimal_5c3d65e")), limit);
    EXPECT_LT(example.errorOf(example.maskOf(example.exported(Hlsl, {{"MAP_REVERSED_Z", true}}))), limit);
}

TEST_P(ExportedLamp, RunsInBothLanguagesWithAboutPenumbrasError) {
    const double limit = 1.25 * example.ownError();
    EXPECT_LT(example.errorOf(example.maskOf(example.exported(Glsl))), limit);
    const Conventions reversed{{"MAP_REVERSED_Z", true}, {"MAP_IS_ARRAY", true}, {"FACE_NORMALS", true}};
    EXPECT_LT(example.errorOf(example.maskOf(example.exported(Hlsl, reversed))), limit);
}

TEST_P(ExportedWithAdditions, RunsWithThemAndInAHostThatKnowsNone) {
    const double limit = 1.25 * example.ownError();
    EXPECT_LT(example.errorOf(example.maskOf(example.exported(Hlsl), {"--frames", "4"})), limit);
    EXPECT_LT(example.errorOf(example.maskOf(example.exported(Glsl), {}, "minimal_5c3d65e")), limit);
}

// Every box of the example is an instance of one cube.
TEST_P(ExportedRays, RunInBothLanguagesWithAboutPenumbrasError) {
    const double limit = 1.25 * example.ownError();
    EXPECT_LT(example.errorOf(example.maskOf(example.exported(Glsl))), limit);
    const Conventions reversed{{"REVERSED_Z", true}, {"FACE_NORMALS", true}};
    EXPECT_LT(example.errorOf(example.maskOf(example.exported(Hlsl, reversed))), limit);
}

TEST(ReleasedExport, RunsInTodaysExampleWhicheverHeaderThatWasBuiltWith) {
    const ExampleRig example("adaptive");
    const FloatImage mask = example.maskOf(fixtureFolder() / "export-5c3d65e");
    EXPECT_LT(example.errorOf(mask), 1.1 * example.ownError());
    EXPECT_LT(
        rmsDifference(example.maskOf(fixtureFolder() / "export-5c3d65e", {}, "minimal_on_5c3d65e"), mask),
        0.001);
}

TEST(ExportedUsersShader, RunsInBothLanguages) {
    ExampleRig example("custom,shader=" + (fixtureFolder() / "user-shader-version-1.glsl").string());
    for (const ShaderLanguage language : {Glsl, Hlsl}) {
        EXPECT_LT(example.errorOf(example.maskOf(example.exported(language))), 1.1 * example.ownError());
    }
}

const auto nameOfCase = [](const auto& each) { return testName(each.param); };
INSTANTIATE_TEST_SUITE_P(, ExportedMain, testing::Values("pcss", "penumbra-mask", "adaptive", "layered"),
                         nameOfCase);
INSTANTIATE_TEST_SUITE_P(
    , Exported,
    testing::Values("hard", "pcf", "min-filter", "optimized-pcf,pcf-method=gather", "gradient", "moments",
                    "marched", "vsm", "evsm,mip-hardening=on",
                    "pcss,pattern=poisson,search-shape=disc,scale-taps=on,receiver-plane=off,bias-normal=1",
                    "pcf,map-format=rgba8,rotation=world,far-tap-mips=on,terminator-dither=on",
                    "penumbra-mask,mask-resolution=half,early-out=off,max-filter=on,unblocked=one,rotation="
                    "none,small-search-map=on"),
    nameOfCase);
INSTANTIATE_TEST_SUITE_P(, ExportedLamp,
                         testing::Values("pcss,light=spot", "layered,light=point", "adaptive,light=rect"),
                         nameOfCase);
INSTANTIATE_TEST_SUITE_P(, ExportedRays, testing::Values("traced", "hybrid", "traced,light=point"),
                         nameOfCase);
INSTANTIATE_TEST_SUITE_P(, ExportedWithAdditions,
                         testing::Values("pcss,checkerboard=spatial", "adaptive,checkerboard=temporal",
                                         "penumbra-mask,mask-resolution=interleaved"),
                         nameOfCase);

}  // namespace
}  // namespace penumbra::test
