#include "bench/swimming.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <utility>

namespace penumbra {
namespace {

// In pixels. A point between the last frame's pixel centres was never shaded, and guessing its value would
// make every sharp edge seem to swim: so a point counts by how nearly it falls on a centre.
constexpr float centreTolerance = 0.1F;
constexpr float depthTolerance = 0.002F;
constexpr float steepestBend = 0.25F;  // as a change of slope toward the camera

double medianDistance(const SeenFrame& frame) {
    std::vector<float> depths;
    std::ranges::copy_if(frame.depth.pixels, std::back_inserter(depths),
                         [](float depth) { return depth > 0; });
    if (depths.empty()) {
        return 0;
    }
    const auto middle = depths.begin() + std::ssize(depths) / 2;
    std::ranges::nth_element(depths, middle);
    return frame.camera.nearDistance / *middle;
}

// Beyond the outermost centres it extrapolates.
float bilinearAt(const FloatImage& image, glm::vec2 pixel) {
    const glm::ivec2 low = glm::clamp(glm::ivec2(glm::floor(pixel)), glm::ivec2(0), image.size - 2);
    const glm::vec2 weight = pixel - glm::vec2(low);
    const auto along = [&](int y) { return glm::mix(image.at(low.x, y), image.at(low.x + 1, y), weight.x); };
    return glm::mix(along(low.y), along(low.y + 1), weight.y);
}

float depthAt(const SeenFrame& frame, glm::vec2 pixel) {
    return bilinearAt(frame.depth, pixel - frame.depthJitter);
}

// On a plane this kind of depth is linear in the image. It bends at a crease and jumps at a silhouette, where
// the least movement would put a pixel on another surface.
bool isOnSmoothSurface(const SeenFrame& frame, glm::ivec2 pixel) {
    const FloatImage& depth = frame.depth;
    const auto [x, y] = std::pair(pixel.x, pixel.y);
    if (x < 1 || y < 1 || x + 1 >= depth.size.x || y + 1 >= depth.size.y || depth.at(x, y) <= 0) {
        return false;
    }
    const float pixelSlope = 2 * frame.camera.tanHalfFov.y / static_cast<float>(depth.size.y);
    const float bend = std::max(std::abs(depth.at(x - 1, y) + depth.at(x + 1, y) - 2 * depth.at(x, y)),
                                std::abs(depth.at(x, y - 1) + depth.at(x, y + 1) - 2 * depth.at(x, y)));
    return bend <= steepestBend * pixelSlope * depth.at(x, y);
}

// Where a frame saw the point at this offset from its eye, with pixel centres at whole numbers.
std::optional<glm::vec2> whereSeen(const SeenFrame& frame, glm::vec3 fromEye) {
    const Camera& camera = frame.camera;
    const float distance = glm::dot(fromEye, camera.forward);
    const glm::vec2 slope =
        glm::vec2(glm::dot(fromEye, camera.right), glm::dot(fromEye, camera.up)) / distance;
    const glm::vec2 pixel = 0.5F * (slope / camera.tanHalfFov + 1.0F) * glm::vec2(camera.size) - 0.5F;
    const glm::vec2 last = camera.size - 1;
    if (!(distance > 0 && pixel.x >= 0 && pixel.y >= 0 && pixel.x < last.x && pixel.y < last.y)) {
        return std::nullopt;
    }
    const float expected = camera.nearDistance / distance;
    const bool sameSurface = std::abs(depthAt(frame, pixel) - expected) <= depthTolerance * expected;
    return sameSurface && isOnSmoothSurface(frame, glm::round(pixel)) ? std::optional(pixel) : std::nullopt;
}

}  // namespace

Settings alongSwimmingPath(const Settings& start, const SeenFrame& first, int step) {
    const glm::dvec3 right = first.camera.right;
    const glm::dvec3 forward = first.camera.forward;
    const double travelled = step * 0.01 * first.camera.tanHalfFov.y;
    const double gaze = glm::distance(start.camera.eye.value(), start.camera.target.value());
    Settings moved = start;
    moved.camera.eye = *start.camera.eye + travelled * medianDistance(first) * (0.8 * right + 0.6 * forward);
    moved.camera.target = *moved.camera.eye + gaze * (forward - 0.4 * travelled * right);
    return moved;
}

void SwimmingMeter::add(const SeenFrame& before, const SeenFrame& after) {
    const glm::vec3 eyeStep = after.camera.eye - before.camera.eye;
    for (int y = 0; y < after.depth.size.y; ++y) {
        for (int x = 0; x < after.depth.size.x; ++x) {
            if (!isOnSmoothSurface(after, {x, y})) {
                continue;
            }
            const float distance = after.camera.nearDistance / depthAt(after, {x, y});
            const std::optional<glm::vec2> pixel =
                whereSeen(before, eyeStep + distance * after.camera.rayThrough(glm::vec2(x, y) + 0.5F));
            if (!pixel) {
                continue;
            }
            const glm::vec2 offCentre = (*pixel - glm::round(*pixel)) / centreTolerance;
            const double weight = std::exp(-0.5F * glm::dot(offCentre, offCentre));
            const double change = after.visibility.at(x, y) - bilinearAt(before.visibility, *pixel);
            changes_ += weight * (std::isfinite(change) ? std::abs(change) : 1);
            weights_ += weight;
        }
    }
}

double SwimmingMeter::value() const {
    return weights_ > 0 ? changes_ / weights_ : 0;
}

}  // namespace penumbra
