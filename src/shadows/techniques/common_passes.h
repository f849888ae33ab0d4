#pragma once

#include "shadows/host_passes.h"

// What several techniques declare alike.
namespace penumbra::techniques {

inline constexpr PassSize cellGrid{.divisor = {4, 4}};

// That of shaders/techniques/parts/cell_classes.h.
ShadowPass classifyingPass();

// The passes of `adaptive` and `layered`.
void addCellPasses(Declaration& declared);

// A filter of the last pass's target, along x and then along y.
struct SeparableFilter {
    std::string name;
    std::string label;
    std::string function;   // takes the texel, the direction, and then `arguments`
    std::string texture;    // the shader's name for what it reads
    std::string looks;      // to be followed by the direction
    std::string arguments;  // with a comma before each
    std::vector<PassInput> otherInputs;
};

// The mask then reads its result, through the same texture.
void addSeparableFilter(Declaration& declared, const SeparableFilter& filter);

// For a filter of one width.
void assumeBlockerDistance(Declaration& declared, const TechniqueSettings& settings);

}  // namespace penumbra::techniques
