#include "measure/ray_scene.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

#include <fmt/format.h>

#include "base/error.h"
#include "measure/reference.h"

#if PENUMBRA_EMBREE == 4
#include <embree4/rtcore.h>
#elif PENUMBRA_EMBREE == 3
#include <embree3/rtcore.h>
#endif

namespace penumbra {

bool referenceAvailable() {
    return PENUMBRA_EMBREE != 0;
}

void requireReference() {
    if (!referenceAvailable()) {
        throw Error(
            "this build has no Embree, which the reference and error measurement need: install it "
            "(libembree-dev), configure with -DPENUMBRA_EMBREE=ON and build again");
    }
}

#if PENUMBRA_EMBREE != 0

namespace {

constexpr float unbounded = std::numeric_limits<float>::infinity();

// Embree hands the context to the filter, which notes here the nearest hole that the ray went through.
struct CameraQuery {
#if PENUMBRA_EMBREE == 4
    RTCRayQueryContext context{};
#else
    RTCIntersectContext context{};
#endif
    float nearestHole = unbounded;
};

void intersectOne(RTCScene scene, CameraQuery& query, RTCRayHit& ray) {
#if PENUMBRA_EMBREE == 4
    rtcInitRayQueryContext(&query.context);
    RTCIntersectArguments arguments;
    rtcInitIntersectArguments(&arguments);
    arguments.context = &query.context;
    rtcIntersect1(scene, &ray, &arguments);
#else
    rtcInitIntersectContext(&query.context);
    rtcIntersect1(scene, &query.context, &ray);
#endif
}

void occludePacket(RTCScene scene, const int* valid, RTCRay16& rays) {
#if PENUMBRA_EMBREE == 4
    RTCOccludedArguments arguments;
    rtcInitOccludedArguments(&arguments);
    arguments.flags = RTC_RAY_QUERY_FLAG_COHERENT;
    rtcOccluded16(valid, scene, &rays, &arguments);
#else
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
    rtcOccluded16(valid, scene, &context, &rays);
#endif
}

// Moves a clamped or mirrored coordinate to where a repeating texture gives the same value.
float asRepeating(float coordinate, Wrap wrap, int texels) {
    if (wrap == Wrap::Mirror) {
        coordinate = 1 - std::abs(glm::mod(coordinate, 2.0F) - 1);
    }
    const float margin = 0.5F / static_cast<float>(texels);
    return wrap == Wrap::Repeat ? coordinate : std::clamp(coordinate, margin, 1 - margin);
}

// Bilinear, at the finest level.
float alphaAt(const SceneTexture& texture, glm::vec2 uv) {
    const ColorImage& image = texture.image;
    uv = {asRepeating(uv.x, texture.wrap[0], image.size.x), asRepeating(uv.y, texture.wrap[1], image.size.y)};
    const glm::vec2 repeated = std::isfinite(uv.x + uv.y) ? glm::fract(uv) : glm::vec2(0);
    const glm::vec2 texel = repeated * glm::vec2(image.size) - 0.5F;
    const glm::ivec2 low = (glm::ivec2(glm::floor(texel)) + image.size) % image.size;
    const glm::ivec2 high = (low + 1) % image.size;
    const glm::vec2 weight = glm::fract(texel);
    const auto along = [&](int y) {
        return glm::mix<float>(image.at(low.x, y).a, image.at(high.x, y).a, weight.x);
    };
    return glm::mix(along(low.y), along(high.y), weight.y) / 255;
}

// All the triangles of one material: one geometry of Embree's.
struct MaterialRun {
    const Scene* scene = nullptr;
    const Material* material = nullptr;
    std::size_t firstIndex = 0;
    std::size_t indexCount = 0;

    const Vertex& corner(std::size_t triangle, int which) const {
        return scene->vertices[scene->indices[firstIndex + 3 * triangle + which]];
    }

    bool isHole(std::size_t triangle, float u, float v) const {
        const glm::vec2 uv =
            (1 - u - v) * corner(triangle, 0).uv + u * corner(triangle, 1).uv + v * corner(triangle, 2).uv;
        return alphaAt(scene->textures[material->texture], uv) < material->alphaCutoff;
    }
};

bool isBackHit(const RTCFilterFunctionNArguments* hits, unsigned i) {
    const RTCHit hit = rtcGetHitFromHitN(hits->hit, hits->N, i);
    const RTCRay ray = rtcGetRayFromRayN(hits->ray, hits->N, i);
    return hit.Ng_x * ray.dir_x + hit.Ng_y * ray.dir_y + hit.Ng_z * ray.dir_z > 0;
}

template <bool FromCamera>
void passThroughHoles(const RTCFilterFunctionNArguments* hits) {
    const auto& run = *static_cast<const MaterialRun*>(hits->geometryUserPtr);
    for (unsigned i = 0; i < hits->N; ++i) {
        if (FromCamera && hits->valid[i] != 0 && run.material->hidesBack && isBackHit(hits, i)) {
            hits->valid[i] = 0;
        }
        if (hits->valid[i] != 0 && run.material->isCutOut() &&
            run.isHole(RTCHitN_primID(hits->hit, hits->N, i), RTCHitN_u(hits->hit, hits->N, i),
                       RTCHitN_v(hits->hit, hits->N, i))) {
            hits->valid[i] = 0;
            if constexpr (FromCamera) {
                float& nearest = reinterpret_cast<CameraQuery*>(hits->context)->nearestHole;
                nearest = std::min(nearest, RTCRayN_tfar(hits->ray, hits->N, i));
            }
        }
    }
}

// The point comes from the triangle, not from the ray, so its error depends on the corners' size alone.
SurfacePoint surfaceOf(const MaterialRun& run, const RTCRayHit& found, glm::vec3 direction) {
    const glm::dvec3 a = run.corner(found.hit.primID, 0).position;
    const glm::dvec3 b = run.corner(found.hit.primID, 1).position;
    const glm::dvec3 c = run.corner(found.hit.primID, 2).position;
    const glm::dvec3 across = glm::cross(b - a, c - a);
    const glm::vec3 normal = glm::normalize(across == glm::dvec3(0) ? glm::dvec3(direction) : across);
    const glm::dvec3 largest = glm::max(glm::abs(a), glm::max(glm::abs(b), glm::abs(c)));
    constexpr double roundingErrors = 16 * std::numeric_limits<float>::epsilon();
    return {.position = a + double{found.hit.u} * (b - a) + double{found.hit.v} * (c - a),
            .normal = glm::dot(normal, direction) > 0 ? -normal : normal,
            .distance = found.ray.tfar,
            .clearance = static_cast<float>(roundingErrors * std::max({largest.x, largest.y, largest.z})),
            .cutOut = run.material->isCutOut()};
}

}  // namespace

struct RayScene::State {
    std::unique_ptr<RTCDeviceTy, void (*)(RTCDevice)> device{rtcNewDevice(nullptr), rtcReleaseDevice};
    std::unique_ptr<RTCSceneTy, void (*)(RTCScene)> scene{nullptr, rtcReleaseScene};
    std::vector<MaterialRun> runs;  // by geometry ID

    void check() const {
        const RTCError error = rtcGetDeviceError(device.get());
        if (error == RTC_ERROR_OUT_OF_MEMORY) {
            throw Error("Embree ran out of memory: close other programs, or measure a smaller scene");
        }
        if (error != RTC_ERROR_NONE) {
            throw Error(fmt::format("Embree failed with error {}", static_cast<int>(error)));
        }
    }

    void attach(unsigned id) {
        MaterialRun& run = runs[id];
        RTCGeometry geometry = rtcNewGeometry(device.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
        rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                   run.scene->vertices.data(), offsetof(Vertex, position), sizeof(Vertex),
                                   run.scene->vertices.size());
        rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                   run.scene->indices.data() + run.firstIndex, 0, 3 * sizeof(std::uint32_t),
                                   run.indexCount / 3);
        rtcSetGeometryUserData(geometry, &run);
        if (run.material->isCutOut() || run.material->hidesBack) {
            rtcSetGeometryIntersectFilterFunction(geometry, passThroughHoles<true>);
        }
        if (run.material->isCutOut()) {
            rtcSetGeometryOccludedFilterFunction(geometry, passThroughHoles<false>);
        }
        rtcCommitGeometry(geometry);
        rtcAttachGeometryByID(scene.get(), geometry, id);
        rtcReleaseGeometry(geometry);
    }
};

RayScene::RayScene(const Scene& scene) : state_(std::make_unique<State>()) {
    state_->check();
    for (const Mesh& mesh : scene.meshes) {
        const Material* material = &scene.materials[mesh.material];
        if (state_->runs.empty() || state_->runs.back().material != material) {
            state_->runs.push_back({&scene, material, mesh.firstIndex});
        }
        state_->runs.back().indexCount += mesh.indexCount;
    }
    state_->scene.reset(rtcNewScene(state_->device.get()));
    // Watertight: no ray slips between two triangles that share an edge.
    rtcSetSceneFlags(state_->scene.get(), RTC_SCENE_FLAG_ROBUST);
    for (unsigned id = 0; id < state_->runs.size(); ++id) {
        state_->attach(id);
    }
    rtcCommitScene(state_->scene.get());
    state_->check();
}

SurfacePoint RayScene::firstHit(glm::vec3 origin, glm::vec3 direction, float nearest) const {
    RTCRayHit found{};
    found.ray = {.org_x = origin.x,
                 .org_y = origin.y,
                 .org_z = origin.z,
                 .tnear = nearest,
                 .dir_x = direction.x,
                 .dir_y = direction.y,
                 .dir_z = direction.z,
                 .tfar = unbounded,
                 .mask = ~0U};
    found.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    CameraQuery query;
    intersectOne(state_->scene.get(), query, found);
    if (found.hit.geomID == RTC_INVALID_GEOMETRY_ID) {
        return {};
    }
    SurfacePoint surface = surfaceOf(state_->runs[found.hit.geomID], found, direction);
    surface.cutOut = surface.cutOut || query.nearestHole < surface.distance;
    return surface;
}

int RayScene::countUnblocked(const RayFan& fan) const {
    alignas(64) std::array<int, RayFan::width> valid{};
    RTCRay16 rays{};
    for (int i = 0; i < RayFan::width; ++i) {
        valid[i] = i < fan.count ? -1 : 0;
        rays.org_x[i] = fan.origin.x;
        rays.org_y[i] = fan.origin.y;
        rays.org_z[i] = fan.origin.z;
        rays.dir_x[i] = fan.directions[i].x;
        rays.dir_y[i] = fan.directions[i].y;
        rays.dir_z[i] = fan.directions[i].z;
        rays.tfar[i] = fan.reach;
        rays.mask[i] = ~0U;
    }
    occludePacket(state_->scene.get(), valid.data(), rays);
    // Embree marks a blocked ray by making its reach negative.
    return static_cast<int>(std::count_if(rays.tfar, rays.tfar + fan.count, [](float t) { return t >= 0; }));
}

#else

struct RayScene::State {};

RayScene::RayScene(const Scene& /*scene*/) {
    requireReference();
}

SurfacePoint RayScene::firstHit(glm::vec3 /*origin*/, glm::vec3 /*direction*/, float /*nearest*/) const {
    return {};
}

int RayScene::countUnblocked(const RayFan& /*fan*/) const {
    return 0;
}

#endif

RayScene::~RayScene() = default;

}  // namespace penumbra
