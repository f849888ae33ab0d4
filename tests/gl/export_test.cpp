#include <fmt/format.h>
#include <gmock/gmock.h>
#include <glm/ext/matrix_transform.hpp>

#include "base/files.h"
#include "base/platform.h"
#include "export/export.h"
#include "minimal/scene.h"
#include "shadows/light_space.h"
#include "shadows/technique_list.h"
#include "support/box_scene.h"
#include "support/gl_rig.h"
#include "support/scene_files.h"
#include "support/x_server.h"

namespace penumbra::test {
namespace {

using Conventions = std::map<std::string, bool>;

Scene minimalScene() {
    BoxScene built;
    for (const minimal::Box& box : minimal::boxes()) {
        built.solid({box.low, box.high});
    }
    return built.scene;
}

// Runs exports in examples/minimal, on the cascades that Penumbra fitted to the same view.
class Exported : public testing::TestWithParam<std::string> {
protected:
    Exported() {
        rig.settings =
            with({.camera = {minimal::screenSize, minimal::eye, minimal::target, minimal::fovDegrees},
                  .light = {.sunDir = minimal::towardSun, .sunAngle = minimal::sunDegrees},
                  .display = {.show = Show::Shadow},
                  .map = {.size = 1024, .shareAtlas = false}},
                 GetParam());
        truth = rig.trace("", 64);
        ownError = score(rig.mask(""), truth).rmse;
        writeCascades();
    }

    void writeCascades() {
        const Technique& technique = *findTechnique(rig.settings.technique.name);
        const int size = rig.settings.map.size * technique.mapSixteenths[2] / 16;
        const glsl::MapLayout layout = rig.renderer.readMapLayout();
        // Penumbra's near planes suit only the view distances that each cascade serves.
        const float deeper = 10;
        std::string text = std::to_string(size);
        for (const glsl::Cascade& cascade : std::span(layout.cascades).first(4)) {
            const glm::vec3 scale = 1.0F / glm::vec3(0.5F * static_cast<float>(size) * cascade.texelSize,
                                                     cascade.depthRange + 2 * deeper);
            const glm::mat4 matrix = glm::translate(glm::scale(glm::mat4(1), scale),
                                                    -glm::vec3(cascade.centre, cascade.nearZ - deeper)) *
                                     makeLightSpace(rig.view().light, rig.scene.bounds).rigidFromWorld;
            for (int i = 0; i < 16; ++i) {
                text += fmt::format(" {}", matrix[i / 4][i % 4]);
            }
        }
        folder.write("cascades.txt", text);
    }

    FloatImage maskOf(ShaderLanguage language, const Conventions& conventions = {}) const {
        const bool hlsl = language == ShaderLanguage::Hlsl;
        FileSet files = makeExport(rig.settings, language, shaderDirectory()).files;
        std::string& host = files.at(hlsl ? "host.hlsl" : "host.glsl");
        for (const auto& [name, on] : conventions) {
            host.at(host.find("#define " + name) + name.size() + 9) = on ? '1' : '0';
        }
        const TemporaryFolder exported;
        writeExport(files, exported.path());
        const auto succeed = [&](const std::vector<std::string>& command) {
            const ProcessResult result = Process(command, server.onDisplay()).wait();
            if (result.status != 0) {
                throw std::runtime_error(result.out + result.err);
            }
        };
        if (hlsl) {
            succeed({shaderDirectory().parent_path() / "examples/minimal/hlsl-to-glsl.sh", exported.path()});
        } else {
            for (const auto& file : files) {
                if (std::ranges::count(file.first, '.') == 2) {
                    succeed({"glslangValidator", "-V", exported / file.first});
                }
            }
        }
        succeed({programFile().parent_path() / "minimal", exported.path(), "--cascades",
                 folder / "cascades.txt", "--out", folder / "mask.pgm"});
        return decodeGreyImage(folder.read("mask.pgm"));
    }

    XServer server;
    TemporaryFolder folder;
    Rig rig{minimalScene()};
    Reference truth;
    double ownError = 0;
};

class ExportedMain : public Exported {};

TEST_P(ExportedMain, HasPenumbrasErrorUnderEveryConvention) {
    for (const Conventions& conventions : std::vector<Conventions>{
             {},
             {{"DEPTH_ZERO_TO_ONE", true}, {"MAP_IS_ARRAY", true}},
             {{"REVERSED_Z", true}, {"MAP_REVERSED_Z", true}, {"FACE_NORMALS", true}},
             {{"REVERSED_Z", true}, {"DEPTH_ZERO_TO_ONE", true}, {"Y_DOWN", true}, {"FACE_NORMALS", true}}}) {
        const double error = score(maskOf(ShaderLanguage::Glsl, conventions), truth).rmse;
        EXPECT_LT(error, 1.1 * ownError) << testing::PrintToString(conventions);
    }
}

TEST_P(ExportedMain, ItsHlslGivesThePixelsOfItsGlsl) {
    for (const bool direct3d : {true, false}) {
        const Conventions conventions{
            {"DEPTH_ZERO_TO_ONE", direct3d}, {"Y_DOWN", direct3d}, {"MAP_IS_ARRAY", direct3d}};
        const FloatImage glsl = maskOf(ShaderLanguage::Glsl, conventions);
        EXPECT_EQ(darkest(glsl), 0);
        EXPECT_LT(largestDifference(maskOf(ShaderLanguage::Hlsl, conventions), glsl), 2.5 / 255);
    }
}

// Those that blend their cascades or filter the whole map are served a little differently here.
TEST_P(Exported, RunsInBothLanguagesWithAboutPenumbrasError) {
    for (const ShaderLanguage language : {ShaderLanguage::Glsl, ShaderLanguage::Hlsl}) {
        const double error =
            score(maskOf(language, {{"MAP_REVERSED_Z", language == ShaderLanguage::Hlsl}}), truth).rmse;
        EXPECT_LT(error, 1.25 * ownError);
    }
}

const auto nameOfCase = [](const auto& each) { return testName(each.param); };
INSTANTIATE_TEST_SUITE_P(, ExportedMain, testing::Values("pcss", "penumbra-mask", "adaptive", "layered"),
                         nameOfCase);
INSTANTIATE_TEST_SUITE_P(
    , Exported,
    testing::Values(
        "hard", "pcf", "min-filter", "optimized-pcf,pcf-method=gather", "gradient", "moments", "marched",
        "vsm", "evsm,mip-hardening=on",
        "pcss,pattern=poisson,search-shape=disc,scale-taps=on,receiver-plane=off,bias-normal=1",
        "penumbra-mask,mask-resolution=half,early-out=off,max-filter=on,unblocked=one,rotation=none"),
    nameOfCase);

}  // namespace
}  // namespace penumbra::test
