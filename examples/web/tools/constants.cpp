// An export's penumbra_constants.h as WebAssembly, so that a page needs no copy of its arithmetic.
// src/penumbra/constants.ts calls it.
#include <cstddef>

#include "penumbra_constants.h"

namespace {

PenumbraInputs inputs;
PenumbraConstants constants;
float matrix[16];

}  // namespace

// Each field is exported as a function that gives its address, under a name such as "float lamp.radius".
#define JOIN(a, b) a##b
#define NUMBERED(name, number) JOIN(name, number)
#define EXPORT(name) extern "C" __attribute__((export_name(name)))
#define FIELD(type, name)                                          \
    EXPORT(#type " " #name) void* NUMBERED(field, __COUNTER__)() { \
        return &inputs.name;                                       \
    }

FIELD(float, view)
FIELD(float, projection)
FIELD(float, cascades)
FIELD(int, cascadeCount)
FIELD(int, cascadeSize)
FIELD(float, towardLight)
FIELD(float, lightDiameterDegrees)
FIELD(float, up)
FIELD(float, layerTops)
FIELD(float, maxBlockerDistance)
FIELD(int, screenWidth)
FIELD(int, screenHeight)
FIELD(float, cascadeSplits)
FIELD(float, cascadeBlend)
FIELD(int, atlasColumns)
FIELD(int, depthBits)
FIELD(float, normalScale)
FIELD(float, normalOffset)
FIELD(int, lamp.kind)
FIELD(float, lamp.position)
FIELD(float, lamp.forward)
FIELD(float, lamp.right)
FIELD(float, lamp.radius)
FIELD(float, lamp.width)
FIELD(float, lamp.height)
FIELD(float, lamp.coneDegrees)
FIELD(float, lamp.targetDistance)
FIELD(float, lamp.nearDistance)
FIELD(float, lamp.farDistance)
FIELD(float, lamp.layerDistances)
FIELD(bool, history.valid)
FIELD(bool, history.viewIsStill)
FIELD(bool, history.objectsMoved)
FIELD(int, history.frameIndex)
FIELD(float, history.view)
FIELD(float, history.projection)

EXPORT("constantsBytes") std::size_t constantsBytes() {
    return sizeof constants;
}

EXPORT("constants") void* fillConstants() {
    constants = penumbraConstants(inputs);
    return &constants;
}

EXPORT("lampMatrix") void* fillLampMatrix(int view, bool zeroToOne, bool reversed) {
    penumbraLampMatrix(inputs.lamp, view, zeroToOne, reversed, matrix);
    return matrix;
}
