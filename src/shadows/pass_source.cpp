#include "shadows/pass_source.h"

#include <set>

#include <fmt/format.h>

#include "base/text.h"
#include "bindings.h"

namespace penumbra {
namespace {

std::string declareTexture(const PassInput& input, TargetFormat format, ShaderLanguage language) {
    const bool integers = holdsIntegers(format);
    return language == ShaderLanguage::Hlsl
               ? fmt::format("Texture2D{} {} : register(t{});\n", integers ? "<uint4>" : "", input.texture,
                             input.binding)
               : fmt::format("layout(binding = {}) uniform {}sampler2D {};\n", input.binding,
                             integers ? "u" : "", input.texture);
}

std::string declareImage(const PassOutput& output, ShaderLanguage language) {
    const bool integers = holdsIntegers(output.format);
    return language == ShaderLanguage::Hlsl
               ? fmt::format("RWTexture2D<{}> {} : register(u{});\n", integers ? "uint4" : "float4",
                             output.image, OUTPUT_IMAGE_UNIT)
               : fmt::format("layout(binding = {}, {}) writeonly uniform {}image2D {};\n", OUTPUT_IMAGE_UNIT,
                             lowerCase(nameOf(output.format)), integers ? "u" : "", output.image);
}

std::string computeEntry(const ShadowPass& pass, const PassList& list, ShaderLanguage language) {
    const bool hlsl = language == ShaderLanguage::Hlsl;
    const char* id = hlsl ? "id" : "gl_GlobalInvocationID";
    const bool overLampTiles = list.ofListedLamp && pass.invocation == Invocation::Block;
    const std::string invocation = overLampTiles ? fmt::format("invocationOnScreen({}, {})", id, pass.block.x)
                                                 : fmt::format("ivec2({}.xy)", id);
    const std::string head =
        hlsl ? fmt::format("[numthreads({}, {}, 1)]\nvoid main(uint3 id : SV_DispatchThreadID)", pass.group.x,
                           pass.group.y)
             : fmt::format("layout(local_size_x = {}, local_size_y = {}) in;\n\nvoid main()", pass.group.x,
                           pass.group.y);
    return fmt::format("{} {{\n    {}({});\n}}\n", head, pass.function, invocation);
}

}  // namespace

std::string declareResources(const PassList& list, ShaderLanguage language) {
    std::string text;
    std::set<std::string> declared;
    for (const ShadowPass* pass : list.all()) {
        for (const PassInput& input : pass->inputs) {
            if (declared.insert(input.texture).second) {
                const bool isGiven = list.writerOf(input.target) == nullptr;
                text += declareTexture(
                    input, isGiven ? TargetFormat::R8 : list.outputNamed(input.target).format, language);
            }
        }
        if (pass->isCompute() && !pass->outputs.empty() &&
            declared.insert(pass->outputs.front().image).second) {
            text += declareImage(pass->outputs.front(), language);
        }
    }
    return text;
}

std::string entryPointOf(const ShadowPass& pass, const PassList& list, ShaderLanguage language) {
    if (pass.isCompute()) {
        return computeEntry(pass, list, language);
    }
    const bool hlsl = language == ShaderLanguage::Hlsl;
    std::string declarations;
    std::string arguments = hlsl ? "ivec2(position.xy)" : "ivec2(gl_FragCoord.xy)";
    arguments += pass.arguments.empty() ? "" : ", " + pass.arguments;
    for (std::size_t i = 0; i < pass.outputs.size(); ++i) {
        const char* type = holdsIntegers(pass.outputs[i].format) ? "uvec4" : "vec4";
        declarations += hlsl ? fmt::format(", out {0} target{1} : SV_Target{1}", type, i)
                             : fmt::format("layout(location = {1}) out {0} target{1};\n", type, i);
        arguments += pass.outputs.size() > 1 ? fmt::format(", target{}", i) : "";
    }
    const std::string call =
        fmt::format("{}{}({});", pass.outputs.size() > 1 ? "" : "target0 = ", pass.function, arguments);
    return hlsl ? fmt::format("void main(vec4 position : SV_Position{}) {{\n    {}\n}}\n", declarations, call)
                : fmt::format("{}\nvoid main() {{\n    {}\n}}\n", declarations, call);
}

}  // namespace penumbra
