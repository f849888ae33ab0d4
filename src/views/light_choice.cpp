#include "views/light_choice.h"

#include <algorithm>
#include <cmath>

#include "base/parallel.h"

namespace penumbra {
namespace {

// With less of the picture in the sun than this, a room needs a lamp.
constexpr float leastSunlit = 0.025F;

struct LightCandidate {
    glm::vec4 light{0};
    float grace = 1;
    Preview::Lighting lighting;

    float merit() const {
        constexpr float enoughLight = 0.5F;
        constexpr float enoughEdges = 0.12F;
        return grace * (1e-3F + std::min(lighting.litFraction / enoughLight, 1.0F)) *
               std::sqrt(0.01F + std::min(lighting.shadowEdges / enoughEdges, 1.0F));
    }
};

LightCandidate bestLight(const Preview& preview, std::vector<LightCandidate> candidates, float share) {
    // An even sample of them.
    const auto wanted = static_cast<std::size_t>(std::ceil(share * static_cast<float>(candidates.size())));
    for (std::size_t i = 0; i < wanted; ++i) {
        candidates[i] = candidates[i * candidates.size() / wanted];
    }
    candidates.resize(wanted);
    parallelFor(candidates.size(),
                [&](std::size_t i) { candidates[i].lighting = preview.under(candidates[i].light); });
    return std::ranges::max(candidates, {}, &LightCandidate::merit);
}

// Other things being equal, shadows show best under a sun that is halfway up and to one side.
std::vector<LightCandidate> sunCandidates(const Viewpoint& pose) {
    std::vector<LightCandidate> suns;
    for (const float elevation : {42.0F, 30.0F, 55.0F, 65.0F, 74.0F, 81.0F, 20.0F}) {
        for (const float turn :
             {-60.0F, 60.0F, -85.0F, 85.0F, -35.0F, 35.0F, -115.0F, 115.0F, -155.0F, 155.0F}) {
            suns.push_back(
                {glm::vec4(compassDirection(azimuthOf(pose.eye - pose.target) + turn, elevation), 0),
                 1 - std::abs(elevation - 42) / (elevation < 42 ? 50.0F : 120.0F) -
                     std::abs(std::abs(turn) - 60) / 500});
        }
    }
    return suns;
}

// Places in the open, in sight of the camera and well under the ceiling.
std::vector<LightCandidate> lampCandidates(const Scout& scout, const Viewpoint& pose) {
    const auto freeRun = [&](glm::vec3 from, glm::vec3 direction) {
        const auto wall = scout.cast(from, direction);
        return wall ? wall->hit.distance : 0.3F * scout.box.diagonal();
    };
    const float headroom = std::min(freeRun(pose.eye, zenith), 0.35F * scout.box.diagonal());
    const glm::vec3 start = pose.eye + 0.45F * headroom * zenith;
    std::vector<LightCandidate> lamps;
    for (const float turn : {-18.0F, 18.0F, -36.0F, 36.0F, 0.0F}) {
        const glm::vec3 direction = compassDirection(azimuthOf(pose.target - pose.eye) + turn);
        for (const float along : {0.5F, 0.35F, 0.65F}) {
            const glm::vec3 position = start + along * freeRun(start, direction) * direction;
            float clearance = freeRun(position, -zenith);
            for (const glm::vec3 side : {zenith, {1, 0, 0}, {-1, 0, 0}, {0, 0, 1}, {0, 0, -1}}) {
                clearance = std::min(clearance, freeRun(position, side));
            }
            lamps.push_back({glm::vec4(position, 1), std::min(clearance / (0.5F * headroom), 1.0F)});
        }
    }
    return lamps;
}

// It is as bright as the sun at its target, which is put as far off as most of what it lights.
Assignments lampSettings(const Scout& scout, const Preview& preview, glm::vec3 position) {
    std::vector<float> distances{0.1F * scout.box.diagonal()};
    for (const glm::vec3 seen : preview.positions()) {
        distances.push_back(glm::distance(seen, position));
    }
    std::ranges::sort(distances);
    const double distance = distances[distances.size() / 8];
    const glm::dvec3 inFile = scout.scene.origin + glm::dvec3(position);
    return {{findSetting("light"), std::string("point")},
            {findSetting("light-position"), inFile},
            {findSetting("light-target"), inFile - glm::dvec3(0, 0.8 * distance, 0)},
            {findSetting("light-radius"), distance / 20}};
}

}  // namespace

LitView chooseLight(const Scout& scout, const Preview& preview, float share) {
    const LightCandidate sun = bestLight(preview, sunCandidates(preview.pose), share);
    LitView lit{scout.viewFrom(preview.pose, sun.light), sun.merit()};
    if (preview.pose.indoors && sun.lighting.litFraction < leastSunlit) {
        const LightCandidate lamp = bestLight(preview, lampCandidates(scout, preview.pose), share);
        lit.view.lamp = lampSettings(scout, preview, lamp.light);
        lit.merit = 0.02F * lamp.merit();  // any view that has sun is preferred
    }
    return lit;
}

}  // namespace penumbra
