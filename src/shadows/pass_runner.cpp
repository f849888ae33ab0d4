#include "shadows/pass_runner.h"

#include <array>

#include <fmt/format.h>

#include "base/files.h"
#include "bindings.h"
#include "shadows/pass_source.h"

namespace penumbra {
namespace {

GLenum glFormatOf(TargetFormat format) {
    constexpr std::array<GLenum, 9> formats{GL_R8,    GL_RG8,     GL_RG16F, GL_RGBA16F, GL_R32F,
                                            GL_RG32F, GL_RGBA32F, GL_R32UI, GL_RGBA32UI};
    return formats.at(static_cast<std::size_t>(format));
}

glm::ivec2 roundedUp(glm::ivec2 count, glm::ivec2 divisor) {
    return (count + divisor - 1) / divisor;
}

glm::ivec2 mostListedGroups(std::size_t listWords) {
    constexpr int groupsPerRow = emptyTileList.front();
    constexpr int quadsPerGroup = 16;
    return {groupsPerRow, static_cast<int>(listWords) / (groupsPerRow * quadsPerGroup) + 1};
}

// An image store is not ordered after earlier draws and reads, unless a barrier says so.
GLbitfield barrierBefore(const ShadowPass* pass) {
    return pass != nullptr && pass->isCompute() && !pass->outputs.empty() ? GL_SHADER_IMAGE_ACCESS_BARRIER_BIT
                                                                          : 0;
}

// Its target may next be sampled, drawn to or read back. Its list is dispatched, read, and then reset.
GLbitfield barrierAfter(const ShadowPass& pass) {
    constexpr GLbitfield ofTarget =
        GL_TEXTURE_FETCH_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT;
    constexpr GLbitfield ofList =
        GL_COMMAND_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT;
    return (pass.outputs.empty() ? 0 : ofTarget) | (pass.writesTileList ? ofList : 0);
}

}  // namespace

PassRunner::PassRunner(gl::Passes& passes, const PassList& list, Frame frame)
    : passes_(passes), list_(list), frame_(std::move(frame)), defines_(frame_.conventions) {
    if (list_.source.empty()) {
        return;
    }
    defines_.insert(list_.defines.begin(), list_.defines.end());
    defines_["HLSL"] = "0";
    declarations_ = declareResources(list_, ShaderLanguage::Glsl);
    for (const Tunable& tunable : list_.tunables) {
        declarations_ += fmt::format("uniform float {};\n", tunable.name);
    }
}

void PassRunner::run(const LampsOfRun* lamps) {
    const std::vector<const ShadowPass*> chosen = list_.chosen();
    for (std::size_t i = 0; i < chosen.size(); ++i) {
        if (!chosen[i]->isCompute()) {
            draw(*chosen[i], lamps);
            continue;
        }
        // A compute pass ends in a barrier, which serves the next one too.
        if (const GLbitfield bits = barrierBefore(chosen[i]);
            bits != 0 && (i == 0 || !chosen[i - 1]->isCompute())) {
            passes_.barrier(bits);
        }
        dispatch(*chosen[i], i + 1 < chosen.size() ? chosen[i + 1] : nullptr, lamps);
    }
}

const gl::Texture& PassRunner::drawPenumbra(const LampsOfRun* lamps) {
    gl::Pass pass = prepare(list_.passes.back());
    pass.name = "penumbra view";
    pass.kind = gl::PassKind::Other;
    pass.program.defines["PN_SHOW_PENUMBRA"] = "1";
    const gl::Texture& view = passes_.target(pass.name, frame_.screenSize, GL_R8);
    submit(pass, {.colors = {&view}}, {1, 1}, lamps);
    return view;
}

void PassRunner::drawWithHost(gl::Pass pass, const gl::Texture& output, const LampsOfRun* lamps) {
    submit(onHost(std::move(pass)), {.colors = {&output}}, {1, 1}, lamps);
}

// A target with history is two textures, which swap each frame.
const gl::Texture& PassRunner::target(std::string_view name, bool ofLastFrame) {
    if (list_.tints && name == givenTarget) {
        return *frame_.givenMask;
    }
    const PassOutput& output = list_.outputNamed(name);
    const glm::ivec2 size = sizeOf(*list_.writerOf(name));
    const auto texture = [&](std::string_view suffix) -> const gl::Texture& {
        return passes_.target(fmt::format("{} pass: {}{}", list_.tints ? "tint" : "shadow", name, suffix),
                              size, glFormatOf(output.format), output.withMips ? gl::fullMipCount(size) : 1);
    };
    if (!output.withHistory) {
        return texture("");
    }
    return texture((frame_.phase % 2 == 0) != ofLastFrame ? ", even frames" : ", odd frames");
}

glm::ivec2 PassRunner::sizeOf(const ShadowPass& pass) const {
    return roundedUp(pass.size.ofMap ? frame_.mapSize : frame_.screenSize, pass.size.divisor);
}

gl::Pass PassRunner::onHost(gl::Pass pass) const {
    pass.program.prelude.insert(pass.program.prelude.begin(),
                                {{.text = declarations_}, {.file = hostSource}});
    pass.program.sharedDefines = &defines_;
    for (const Tunable& tunable : list_.tunables) {
        pass.uniforms.push_back({tunable.name, static_cast<float>(tunable.value)});
    }
    return pass;
}

// Binds its inputs, and describes its program.
gl::Pass PassRunner::prepare(const ShadowPass& pass) {
    for (const PassInput& input : pass.inputs) {
        const gl::Texture& texture = target(input.target, input.ofLastFrame);
        const gl::Filter linear = texture.levels() > 1 ? gl::Filter::Trilinear : gl::Filter::Linear;
        passes_.bind(input.binding, texture, input.linear ? linear : gl::Filter::Nearest);
    }
    // A tint costs the same after every technique, so it is no part of one's cost.
    gl::Pass prepared{.name = pass.label, .kind = list_.tints ? gl::PassKind::Other : gl::PassKind::Shadow};
    gl::ProgramRecipe& program = prepared.program;
    if (pass.isCompute()) {
        program.vertex.clear();
    }
    if (list_.source.empty()) {
        program.shader = utf8FromPath(pass.file);
        program.sharedDefines = &defines_;
        return prepared;
    }
    program.label = fmt::format("{}-{}", utf8FromPath(pathFromUtf8(list_.source).stem()), pass.name);
    program.prelude = {{.file = list_.source}};
    if (!pass.source.empty()) {
        program.prelude.push_back({.file = pass.source});
    }
    program.prelude.push_back({.text = entryPointOf(pass, list_, ShaderLanguage::Glsl)});
    if (!list_.userFile.empty()) {
        program.prelude.push_back({.text = "#define Receiver UserReceiver\n"});
        program.shader = list_.userFile;
        program.userInterface = list_.source;
    }
    return onHost(std::move(prepared));
}

void PassRunner::submit(const gl::Pass& pass, const gl::Attachments& output, glm::ivec2 divisor,
                        const LampsOfRun* lamps) {
    if (lamps != nullptr) {
        lamps->tiles.draw(passes_, pass, output, divisor, lamps->round, lamps->bindConstants);
    } else {
        passes_.run(pass, output);
    }
}

void PassRunner::draw(const ShadowPass& pass, const LampsOfRun* lamps) {
    gl::Attachments attachments;
    for (const PassOutput& output : pass.outputs) {
        attachments.colors.push_back(&target(output.target, false));
    }
    submit(prepare(pass), attachments, pass.size.divisor, lamps);
    for (const gl::Texture* texture : attachments.colors) {
        if (texture->levels() == 1) {
            continue;
        }
        const auto timed = passes_.scope(pass.label + " mips", gl::PassKind::Shadow);
        glGenerateTextureMipmap(texture->name());
        if (gl::ReadCounter* counter = passes_.counter()) {
            // One bilinear read for each texel of the mips.
            counter->addMapReads(texture->size().x * texture->size().y / 3.0);
        }
    }
}

void PassRunner::dispatch(const ShadowPass& pass, const ShadowPass* next, const LampsOfRun* lamps) {
    const glm::ivec2 size = sizeOf(pass);
    gl::Dispatch work{.image = pass.outputs.empty() ? nullptr : &target(pass.outputs.front().target, false),
                      .barrier = barrierAfter(pass) | barrierBefore(next)};
    if (lamps != nullptr) {
        dispatchOverLamps(pass, work, *lamps);
        return;
    }
    const std::size_t listWords = tileListWords(frame_.screenSize);
    if (pass.writesTileList || pass.invocation == Invocation::ListedPixel) {
        work.buffers = {{TILE_LIST_BINDING, &passes_.buffer("tile list", listWords * sizeof(GLuint))}};
    }
    if (pass.writesTileList) {
        glNamedBufferSubData(work.buffers.front().buffer->name(), 0, sizeof(emptyTileList),
                             emptyTileList.data());
    }
    if (pass.invocation == Invocation::ListedPixel) {
        work.groups = mostListedGroups(listWords);
        work.indirect = work.buffers.front().buffer;
        work.counted = {.footprint = pass.size.divisor, .atLastStore = true};
    } else if (pass.invocation == Invocation::Block) {
        work.groups = roundedUp(size, pass.block * pass.group);
        work.counted.footprint = pass.size.ofMap ? glm::ivec2(0) : pass.block * pass.size.divisor;
    } else {
        work.groups = roundedUp({pass.invocation == Invocation::Row ? size.y : size.x, 1}, pass.group);
    }
    passes_.dispatch(prepare(pass), work);
}

// Each lamp has a tile list of its own. They lie one after another, and share the room of one for the whole
// screen.
void PassRunner::dispatchOverLamps(const ShadowPass& pass, gl::Dispatch work, const LampsOfRun& lamps) {
    constexpr GLsizeiptr headerBytes = 256;  // the widest alignment that a driver may ask for
    constexpr GLsizeiptr bytesPerTile = 256 * sizeof(GLuint);
    const std::size_t listWords = tileListWords(frame_.screenSize);
    const bool readsList = pass.invocation == Invocation::ListedPixel;
    const gl::Object* list =
        readsList || pass.writesTileList
            ? &passes_.buffer("tile lists of lamps", listWords * sizeof(GLuint) + headerBytes * MAX_LIGHTS)
            : nullptr;
    const glm::ivec2 groupPixels = pass.block * pass.group;
    work.groups = readsList ? mostListedGroups(listWords)
                            : roundedUp(frame_.screenSize, glm::ivec2(LAMP_TILE_PIXELS)) *
                                  (LAMP_TILE_PIXELS / groupPixels);
    work.counted = {.footprint = glm::ivec2(pass.outputs.empty() ? 0 : 1), .atLastStore = true};
    GLintptr offset = 0;
    const auto submitOne = [&](std::size_t call) {
        const int lamp = lamps.round.lamps[call];
        const GLsizeiptr bytes = headerBytes + bytesPerTile * lamps.tiles.mostTilesOf(lamp);
        lamps.bindConstants(lamp);
        if (list != nullptr) {
            glBindBufferRange(GL_SHADER_STORAGE_BUFFER, TILE_LIST_BINDING, list->name(), offset, bytes);
        }
        if (pass.writesTileList) {
            glNamedBufferSubData(list->name(), offset, sizeof(emptyTileList), emptyTileList.data());
        }
        if (readsList) {
            glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, list->name());
            glDispatchComputeIndirect(offset);
        } else {
            lamps.tiles.dispatch(lamp, groupPixels.x == LAMP_TILE_PIXELS);
        }
        offset += bytes;
    };
    passes_.dispatch(prepare(pass), work, {lamps.round.lamps.size(), submitOne});
}

}  // namespace penumbra
