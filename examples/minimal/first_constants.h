// The uniform block of version 1, so that one build also runs the exports that were written with that.
// An engine needs only the penumbra_constants.h of its own export.
#pragma once

#include <algorithm>
#include <cmath>

#include "penumbra_constants.h"

namespace minimal {

struct FirstConstants {  // light space has the camera at its origin
    float axes[3][4], rays[3][4], cascadeScales[4][4], cascadeOffsets[4][4], descentPlane[4], layerStarts[4];
    float screenSize[2], mapSize[2], mapTiles[2], inverseDistanceFromNdc[2];
    float spread, maxRadius, pixelAngle, cascadeCount;
};

inline FirstConstants firstConstants(const PenumbraInputs& in) {
    const auto dot = [](auto* a, auto* b, int s = 1) { return a[0] * b[0] + a[1] * b[s] + a[2] * b[2 * s]; };
    const float *v = in.view, *p = in.projection,
                eye[3] = {-dot(v, v + 12), -dot(v + 4, v + 12), -dot(v + 8, v + 12)};
    const float tiles[2] = {in.cascadeCount > 1 ? 2.0F : 1.0F, in.cascadeCount > 2 ? 2.0F : 1.0F};
    const float spread = std::max(std::tan(in.lightDiameterDegrees * 0.00872665F), 1e-5F);
    const float sine =
        std::max(dot(in.up, in.towardLight) / std::sqrt(dot(in.towardLight, in.towardLight)), 1e-3F);
    FirstConstants out = {{},
                          {},
                          {},
                          {},
                          {0, 0, 0, (in.layerTops[0] - dot(in.up, eye)) / sine},
                          {},
                          {float(in.screenWidth), float(in.screenHeight)},
                          {tiles[0] * in.cascadeSize, tiles[1] * in.cascadeSize},
                          {tiles[0], tiles[1]},
                          {1 / p[14], -p[10] / (p[11] * p[14])},
                          spread,
                          spread * in.maxBlockerDistance,
                          2 / std::abs(p[5] * in.screenHeight),
                          float(in.cascadeCount)};
    for (int axis = 0; axis < 3; ++axis) {
        float *a = out.axes[axis], *ray = out.rays[axis];
        for (int i = 0; i < 3; ++i)
            a[i] = axis < 2 ? in.cascades[0][4 * i + axis] : -in.towardLight[i];
        std::transform(a, a + 3, a, [length = std::sqrt(dot(a, a))](float x) { return x / length; });
        for (int i = 0; i < 2; ++i)
            ray[i] = dot(a, v + i, 4) / p[5 * i];
        ray[2] = (dot(a, v + 2, 4) - ray[0] * p[8] - ray[1] * p[9]) / p[11];
        out.descentPlane[axis] = -dot(a, in.up) / sine;
        out.layerStarts[axis + 1] = (in.layerTops[0] - in.layerTops[axis + 1]) / sine;
        for (int c = 0; c < in.cascadeCount; ++c) {
            out.cascadeScales[c][axis] = dot(a, in.cascades[c] + axis, 4);
            out.cascadeOffsets[c][axis] = dot(eye, in.cascades[c] + axis, 4) + in.cascades[c][12 + axis];
        }
    }
    return out;
}

}  // namespace minimal
