#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <glm/vec2.hpp>

#include "gl/shader_source.h"
#include "settings/settings.h"

// A technique as data: its passes, their targets, and what it needs of the map. PassRunner runs such a list,
// and an export writes it out.
namespace penumbra {

// What a technique needs of the map, beyond the casters in the cone toward the light.
struct MapNeeds {
    float spreadScale = 1;     // its cone is this much wider
    float kernelFraction = 0;  // it reads this far from any receiver, as a fraction of the widest penumbra
    bool keepsGround = false;  // it reads the receivers' own depths
    bool mayShareAtlas = false;
    bool layered = false;
    bool secondLevel = false;
    MapFormat format = MapFormat::Depth32;
    bool drawn = true;  // otherwise it needs only the constants

    bool operator==(const MapNeeds&) const = default;
};

enum class TargetFormat : std::uint8_t { R8, Rg8, Rg16f, Rgba16f, R32f, Rg32f, Rgba32f, R32ui, Rgba32ui };

// As in "RGBA16F".
std::string_view nameOf(TargetFormat format);
inline bool holdsIntegers(TargetFormat format) {
    return format >= TargetFormat::R32ui;
}

// A pass's targets have one texel for each `divisor` pixels, or texels of the map, rounded up.
struct PassSize {
    glm::ivec2 divisor{1};
    bool ofMap = false;

    bool operator==(const PassSize&) const = default;
};

struct PassOutput {
    std::string target;
    TargetFormat format = TargetFormat::R8;
    bool withMips = false;
    bool withHistory = false;  // the last frame's is kept too
    std::string image;         // the shader's name for it, if a compute pass writes it
};

struct PassInput {
    std::string texture;  // the shader's name for it
    std::string target;
    bool linear = false;
    bool ofLastFrame = false;
    int binding = 0;
};

// What one invocation of a pass stands for. All but the first are compute passes.
enum class Invocation : std::uint8_t { Fragment, Row, Column, Block, ListedPixel };

struct ShadowPass {
    std::string name;      // of its file
    std::string label;     // of its time; passes of one label add up
    std::string function;  // takes the texel, then `arguments`, and then the outputs if there are several
    std::string arguments;
    std::string source;  // the file that has that function, unless it is the technique's own
    PassSize size;
    std::vector<PassInput> inputs;
    std::vector<PassOutput> outputs;
    std::string looks;  // what its first target should look like, for someone who is porting it

    Invocation invocation = Invocation::Fragment;
    glm::ivec2 group{1};  // invocations
    glm::ivec2 block{1};  // the texels of one, for Invocation::Block
    bool writesTileList = false;

    std::filesystem::path file;  // of a pass from a folder, which has no function or source

    bool isCompute() const { return invocation != Invocation::Fragment; }
};

// A setting that is a uniform in Penumbra, so that a slider can change it, and a constant in an export.
struct Tunable {
    std::string name;
    double value = 0;
    std::string meaning;
};

struct PassList {
    std::string technique;
    LightKind light = LightKind::Sun;
    MapNeeds needs;
    bool castsRays = false;     // through the ray tree
    bool ofListedLamp = false;  // its passes run over one lamp's tiles; see shaders/host/lamp_tiles.h
    bool tints = false;    // it follows a technique, reads `givenTarget`, and casts through the tree of glass
    int marginPixels = 0;  // a pixel depends on what the earlier passes found this far from it

    std::string source;    // the technique's file; empty for a list from a folder
    std::string userFile;  // comes after that, if the technique is a user's
    gl::Defines defines;
    std::vector<Tunable> tunables;

    // Any host can run these. The last is a fragment pass that writes the target named "mask".
    std::vector<ShadowPass> passes;
    // A host that can runs these in place of that last pass.
    std::vector<ShadowPass> preferred;

    // Those of `passes`, and then the preferred ones.
    std::vector<const ShadowPass*> all() const;
    // The passes of a host that can run the preferred ones.
    std::vector<const ShadowPass*> chosen() const;
    // The first pass that writes it, or null.
    const ShadowPass* writerOf(std::string_view target) const;
    const PassOutput& outputNamed(std::string_view target) const;
};

inline constexpr std::string_view maskTarget = "mask";
// The technique's mask, as the passes that tint it know it.
inline constexpr std::string_view givenTarget = "visibility";

// The tile list's first four words before each frame, and the most that it can need: see
// shaders/host/passes/tile_list.h.
inline constexpr std::array<std::uint32_t, 4> emptyTileList{64, 0, 1, 0};
std::size_t tileListWords(glm::ivec2 screenSize);

// The macros that tell shaders the light's kind and the map's.
gl::Defines lightAndMapDefines(LightKind light, const MapNeeds& needs, bool ofListedLamp = false);

}  // namespace penumbra
