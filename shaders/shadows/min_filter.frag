// Sterna's min filter: the nearest depth around a texel, found once in the map, stands in for the search.
#include "lib/disc_filter.glsl"
#include "lib/penumbra.glsl"
#include "lib/technique.glsl"

uniform sampler2D nearestDepths;

float visibility(Receiver receiver) {
    float blockerDepth = frame.depthRange * textureLod(nearestDepths, receiver.uv, 0.0).r;
    shownPenumbra = penumbraRadius(receiver, clamp(receiver.position.z - blockerDepth, 0.0, receiver.reach));
    return filterDisc(receiver, shownPenumbra);
}
