// The project's own parsers, for libFuzzer. Each may throw Error, and must do nothing worse.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>

#include "base/error.h"
#include "gl/shader_source.h"
#include "scene/load_scene.h"
#include "settings/preset.h"
#include "support/temporary_folder.h"

namespace penumbra {
namespace {

// An input is one file, or two with a line of %% between them. Returns the first one's path.
std::filesystem::path writeFiles(std::string_view input, std::string_view first, std::string_view second) {
    static const test::TemporaryFolder folder;
    const std::size_t cut = std::min(input.find("\n%%\n"), input.size());
    folder.write(second, input.substr(std::min(cut + 4, input.size())));
    return folder.write(first, input.substr(0, cut));
}

void fuzzObj(std::string_view input) {
    loadScene(writeFiles(input, "scene.obj", "scene.mtl"), {.guessUp = true});
}

void fuzzGltf(std::string_view input) {
    const Scene scene = loadScene(writeFiles(input, "scene.gltf", "data.bin"));
    const Rig& rig = scene.assembly.rig;
    for (int clip = 0; clip < std::ssize(rig.clips); ++clip) {
        const Pose pose(rig, {clip, 0.4 * durationOf(rig, clip)});
        for (const Instance& instance : scene.assembly.instances) {
            const Placement placement(scene.assembly, instance, pose);
            placement.bounds();
            placement.position(placement.model.vertices.size() - 1);
        }
    }
}

// What was read must also survive being saved and read again.
void fuzzPreset(std::string_view input) {
    constexpr std::array<std::string_view, 2> techniques{"pcss", "penumbra-mask"};
    Settings settings;
    assign(settings, parsePreset(input, "fuzzed", techniques).values);
    Settings again;
    try {
        assign(again, parsePreset(formatPreset(settings, "saved"), "saved", techniques).values);
    } catch (const Error&) {
        std::abort();
    }
    if (again != settings) {
        std::abort();
    }
}

void fuzzShader(std::string_view input) {
    const std::filesystem::path file = writeFiles(input, "main.glsl", "other.glsl");
    gl::ShaderSource source;
    source.append(file.parent_path() / "other.glsl", file.parent_path());
    source.appendUsers(file, file, file.parent_path());
    source.compose({{"TAPS", "4"}});
    source.locateErrors(input, {});
}

auto chosenTarget() {
    const std::map<std::string, void (*)(std::string_view)> targets{{"obj", fuzzObj},
                                                                    {"accessors", fuzzGltf},
                                                                    {"animation", fuzzGltf},
                                                                    {"presets", fuzzPreset},
                                                                    {"shaders", fuzzShader}};
    const char* name = std::getenv("PENUMBRA_FUZZ_TARGET");  // NOLINT(concurrency-mt-unsafe)
    return targets.at(name != nullptr ? name : "obj");
}

}  // namespace
}  // namespace penumbra

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    static const auto target = penumbra::chosenTarget();
    try {
        target({bytes, size});
    } catch (const penumbra::Error&) {
        return 0;
    }
    return 0;
}
