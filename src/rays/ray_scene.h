#pragma once

#include <cstdint>
#include <memory>
#include <stop_token>

#include "rays/box_tree.h"
#include "rays/bvh.h"

namespace penumbra {

// What a ray finds.
struct SurfacePoint {
    glm::vec3 position{0};
    glm::vec3 normal{0};  // the triangle's, on the ray's side
    float clearance = 0;  // how far off the surface a ray must start, for rounding not to put it behind
    TriangleHit hit;
    bool cutOut = false;  // the ray met a cut-out material, at its leaf or through a hole

    bool isSky() const { return hit.distance == 0; }
};

// The sums over the rays of a fan that nothing stops.
struct ArrivingRays {
    int count = 0;
    glm::vec3 tints{0};
};

// The one way to cast rays on the CPU: for finding views, for ambient light and for the reference. Any
// thread may use it.
class RayScene {
public:
    enum class Build : std::uint8_t { ForManyRays, ForFewRays, WithoutEmbree };

    // Shares the scene's vertices and textures, so the scene must outlive it. Throws Error. Once a stop is
    // asked for, the next ray throws Cancelled, which ends any search.
    explicit RayScene(const Scene& scene, Build build = Build::ForManyRays, Moment moment = {},
                      std::stop_token stop = {});

    const Scene& scene() const { return scene_; }

    // No other thread may be casting rays.
    void pose(Moment moment);
    // Of the instances that move, until the next pose.
    void leaveOut(std::span<const std::size_t> instances);

    SurfacePoint firstHit(const Ray& ray) const;
    int countUnblocked(RayFan fan) const;
    ArrivingRays traceThroughGlass(RayFan fan) const;
    glm::vec3 albedoAt(const TriangleHit& hit) const;  // linear
    // The colour that a translucent surface lets through. It is black for any other.
    glm::vec3 translucencyAt(const TriangleHit& hit) const;

private:
    struct PlacedShape {
        const Bvh* bvh = nullptr;
        glm::dmat4 worldFromShape{1};
        glm::mat4 shapeFromWorld{1};
        std::unique_ptr<Shape> deformed;  // in the world
        std::unique_ptr<Bvh> ownBvh;
    };

    void stopIfAsked() const;
    void keepUnblocked(RayFan& fan, HitFilter& filter) const;
    glm::vec3 tintAlong(Ray unblocked) const;
    std::unique_ptr<Bvh> makeBvh(const Shape& shape) const;
    Bounds place(const Instance& instance, const Pose& pose, PlacedShape& placed);

    const Scene& scene_;
    Build build_;
    std::stop_token stop_;
    std::unique_ptr<Bvh> still_;
    std::vector<std::unique_ptr<Bvh>> models_;  // each is built when an instance first needs it
    std::vector<PlacedShape> instances_;
    std::vector<Bounds> instanceBounds_;
    BoxTree instanceTree_;
    std::optional<Moment> moment_;
};

}  // namespace penumbra
