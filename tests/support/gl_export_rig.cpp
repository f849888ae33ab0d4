#include "support/gl_export_rig.h"

#include <fmt/format.h>
#include <glm/ext/matrix_transform.hpp>

#include "base/platform.h"
#include "bench/cases.h"
#include "minimal/scene.h"
#include "shadows/light_inputs.h"
#include "support/box_scene.h"
#include "support/scene_files.h"
#include "truth/mask_picture.h"

namespace penumbra::test {
namespace {

Scene minimalScene() {
    BoxScene built;
    for (const minimal::Box& box : minimal::boxes()) {
        built.solid({box.low, box.high});
    }
    return built.scene;
}

}  // namespace

ExampleRig::ExampleRig(std::string_view changes) : rig_(minimalScene()) {
    rig_.settings = with({.camera = {minimal::screenSize, minimal::eye, minimal::target, minimal::fovDegrees},
                          .light = {.sunDir = minimal::towardSun,
                                    .sunAngle = minimal::sunDegrees,
                                    .position = minimal::lampPosition,
                                    .target = minimal::lampPosition * glm::vec3(1, 0, 1),
                                    .spotCone = minimal::spotDegrees,
                                    .radius = minimal::lampRadius,
                                    .width = minimal::lampSize.x,
                                    .height = minimal::lampSize.y},
                          .display = {.show = Show::Shadow},
                          .map = {.size = 1024, .shareAtlas = false, .searchBounds = false}},
                         changes);
    if (rig_.settings.light.kind != LightKind::Sun) {
        rig_.settings.map.splits = "auto";  // the example's faces are plain ones
    }
    truth_ = rig_.trace("", 64);
    const int frames = settlingFrames(rig_.settings);
    errorWithNormals_ = errorOf(rig_.mask("", frames));
    errorWithoutNormals_ = errorOf(rig_.mask("face-normals=off", frames));
    writeCascades();
}

// The example runs on the cascades that Penumbra has fitted to the same view.
void ExampleRig::writeCascades() {
    const int size = rig_.settings.map.size;
    const glsl::MapLayout layout = rig_.renderer.readMapLayout();
    PenumbraInputs inputs = describeView(rig_.view(), glm::vec2(0), rig_.scene.bounds);
    inputs.cascadeCount = inputs.cascadeSize = 1;
    const glm::mat4 rigidFromWorld = matrixOf(shadowConstants(inputs).frame.rigidFromWorld);
    // Penumbra's near planes suit only the view distances that each cascade serves.
    const float deeper = 10;
    std::string text = std::to_string(size);
    for (const glsl::Cascade& cascade :
         std::span(layout.cascades).first(rig_.settings.light.kind == LightKind::Sun ? 4 : 1)) {
        const glm::vec3 scale = 1.0F / glm::vec3(0.5F * static_cast<float>(size) * cascade.texelSize,
                                                 cascade.depthRange + 2 * deeper);
        const glm::mat4 matrix = glm::translate(glm::scale(glm::mat4(1), scale),
                                                -glm::vec3(cascade.centre, cascade.nearZ - deeper)) *
                                 rigidFromWorld;
        for (int i = 0; i < 16; ++i) {
            text += fmt::format(" {}", matrix[i / 4][i % 4]);
        }
    }
    folder_.write("cascades.txt", text);
}

void ExampleRig::succeed(const std::vector<std::string>& command) const {
    const ProcessResult result = Process(command, server_.onDisplay()).wait();
    if (result.status != 0) {
        throw std::runtime_error(result.out + result.err);
    }
}

std::filesystem::path ExampleRig::exported(ShaderLanguage language, const Conventions& conventions) {
    const bool hlsl = language == ShaderLanguage::Hlsl;
    FileSet files = makeExport(rig_.settings, language, shaderDirectory());
    std::string& host = files.at(hlsl ? "host.hlsl" : "host.glsl");
    for (const auto& [name, on] : conventions) {
        host.at(host.find("#define " + name) + name.size() + 9) = on ? '1' : '0';
    }
    std::filesystem::path folder = folder_ / std::to_string(++exports_);
    writeExport(files, folder);
    if (hlsl) {
        succeed({shaderDirectory().parent_path() / "examples/minimal/hlsl-to-glsl.sh", folder});
    }
    for (const auto& file : files) {
        if (!hlsl && std::ranges::count(file.first, '.') == 2) {
            succeed({"glslangValidator", "-V", "-o", folder / "pass.spv", folder / file.first});
        }
    }
    return folder;
}

FloatImage ExampleRig::maskOf(const std::filesystem::path& folder, const std::vector<std::string>& options,
                              const char* program) const {
    std::vector<std::string> command{programFile().parent_path() / program,
                                     folder,
                                     "--cascades",
                                     folder_ / "cascades.txt",
                                     "--out",
                                     folder_ / "mask.pgm"};
    command.insert(command.end(), options.begin(), options.end());
    succeed(command);
    return readMaskPicture(folder_ / "mask.pgm");
}

}  // namespace penumbra::test
