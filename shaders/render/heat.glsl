// The colours of a heat map, and its legend.
#include "legend.glsl"

vec3 barColor(float place) {
    const vec3 stops[5] = vec3[](vec3(0.03, 0.03, 0.12), vec3(0.2, 0.18, 0.55), vec3(0.7, 0.2, 0.45),
                                 vec3(0.98, 0.55, 0.12), vec3(1.0, 0.98, 0.7));
    float along = clamp(place, 0.0, 1.0) * 4.0;
    int stop = min(int(along), 3);
    return mix(stops[stop], stops[stop + 1], along - float(stop));
}
