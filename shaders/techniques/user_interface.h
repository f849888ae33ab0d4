// A user's own shader, behind the interface that Penumbra's manual describes. The names here are fixed.
//
//   shadow map --> [the user's visibility, each pixel] --> mask
#include "parts/blocker_search.h"

// The user's file calls this a Receiver.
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

// The cosine and the sine of the golden angle.
const vec2 goldenTurn = vec2(-0.7373688, 0.6754904);

vec2 turned(vec2 offset, vec2 turn) {
    return rotate(offset, turn);
}

// With whatever the user has changed. A user's z begins at the scene's nearest point to the light.
Receiver hostReceiver(UserReceiver user) {
    Receiver receiver = user.host;
    receiver.mapPosition.z = storedFromDepth(receiver, user.position.z + sceneDepthRange().x);
    receiver.position.z = user.position.z;
    receiver.maxBlockerDistance = user.reach;
    receiver.maxKernelRadius = user.room;
    receiver.rotation = user.turn;
    return receiver;
}

// To a user every light is a disc, and offsets are bent to its true shape.
Tap hostTap(UserReceiver user, vec2 offset) {
    Tap tap = {offset, length(offset)};
#if CUBE_MAP
    tap.offset = shapedOffset(user.host.kernelAxes, offset);
#endif
    return tap;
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
    BlockerSearch search = searchForBlockers(hostReceiver(user), scale * frame.spread);
    float mean = meanBlockerDistance(search);
    Blockers blockers = {mean, search.weight > 0.0, inUmbra(search, search.spread * mean, SEARCH_TAPS)};
    return blockers;
}

float filterDisc(UserReceiver user, float radius) {
    return filterDisc(hostReceiver(user), radius, FILTER_TAPS);
}

float visibility(UserReceiver user);

float visibility(Receiver receiver) {
    UserReceiver user;
    user.position = receiver.position - vec3(0.0, 0.0, sceneDepthRange().x);
    user.surface.pixel = receiver.pixel;
    user.surface.viewDistance = receiver.viewDistance;
    user.surface.position = user.position;
    user.surface.normal = receiver.normal;
    user.surface.face = LAMP == 1 ? faceOfCascade(receiver.cascade) : receiver.cascade;
    user.surface.aboveHorizon = receiver.maxVisibility;
    user.texel = receiver.texelSize;
    user.reach = receiver.maxBlockerDistance;
    user.room = receiver.maxKernelRadius;
    user.turn = receiver.rotation;
    user.host = receiver;
    return visibility(user);
}
