// Comes ahead of a user's shader, and gives it the interface of docs/your-own-shader.md, whose names are
// fixed. Any other name that the user declares hides the host's.
#include "host/mask.frag"
#include "techniques/pcss.h"

uniform float userValue;

struct UserReceiver {
    Surface surface;
    vec3 position;
    vec2 texel;
    float reach;
    float room;
    vec2 turn;
    Receiver host;
};

struct Blockers {
    float distance;
    bool some;
    bool all;
};

const vec2 goldenTurn = vec2(cos(goldenAngle), sin(goldenAngle));

vec2 turned(vec2 point, vec2 turn) {
    return rotate(point, turn);
}

// With whatever the user has changed. A user's z begins at the scene's nearest point to the light.
Receiver hostReceiver(UserReceiver user) {
    Receiver receiver = user.host;
    receiver.mapPosition.z = storedFromDepth(receiver, user.position.z + frame.sceneNearZ);
    receiver.position.z = user.position.z;
    receiver.maxBlockerDistance = user.reach;
    receiver.maxKernelRadius = user.room;
    receiver.rotation = user.turn;
    return receiver;
}

// To a user every light is a disc, and offsets are bent to its true shape.
Tap hostTap(UserReceiver user, vec2 offset) {
    return Tap(shapedOffset(user.host.kernelAxes, offset), length(offset));
}

float litShare(UserReceiver user, vec2 offset) {
    return tapVisibility(hostReceiver(user), hostTap(user, offset));
}

float casterDepth(UserReceiver user, vec2 offset) {
    return casterDepth(hostReceiver(user), hostTap(user, offset).offset);
}

float receiverDepth(UserReceiver user, vec2 offset) {
    return receiverDepth(hostReceiver(user), hostTap(user, offset));
}

Blockers searchBlockers(UserReceiver user, float scale) {
    PcssParameters parameters = PcssParameters(scale * frame.spread, loopCount(SEARCH_TAPS), FILTER_TAPS, lampCrowding, CONE_SEARCH == 1, false, false, false);
    BlockerSearch search = pcssSearch(parameters, hostReceiver(user));
    float mean = meanBlockerDistance(search);
    return Blockers(mean, search.weight > 0.0, inUmbra(search, parameters.spread * mean, SEARCH_TAPS));
}

float filterDisc(UserReceiver user, float radius) {
    return filterDisc(hostReceiver(user), radius, loopCount(FILTER_TAPS));
}

float visibility(UserReceiver user);

float visibility(Receiver receiver) {
    vec3 position = receiver.position - vec3(0.0, 0.0, frame.sceneNearZ);
    Surface surface = Surface(receiver.pixel, receiver.viewDistance, position, receiver.normal, receiver.cascade, receiver.maxVisibility);
    return visibility(UserReceiver(surface, position, receiver.texelSize, receiver.maxBlockerDistance,
                                   receiver.maxKernelRadius, receiver.rotation, receiver));
}

#define Receiver UserReceiver
