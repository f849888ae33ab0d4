#pragma once

#include <cstdint>
#include <stop_token>

#include "render/probe_rays.h"

namespace penumbra {

// Probes are traced once, so in play they leave out whatever a clip takes from its place at rest. Its shade
// and its colour would stay behind.
enum class AmbientPose : std::uint8_t { AtRest, InPlay };

AmbientPose ambientPoseFor(const Scene& scene, Moment moment);

// The part of ambient light that is worked out on the CPU, on any thread.
struct TracedAmbient {
    AmbientPose pose;
    WallGrid grid;
    ProbeRays rays;
};

// Throws Cancelled if it is asked to stop.
TracedAmbient traceAmbient(const Scene& scene, AmbientPose pose, std::stop_token stop = {});

}  // namespace penumbra
