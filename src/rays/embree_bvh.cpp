#include <algorithm>
#include <cstddef>
#include <mutex>

#include <fmt/format.h>

#include "base/error.h"
#include "rays/bvh.h"

#if PENUMBRA_EMBREE == 4
#include <embree4/rtcore.h>
#elif PENUMBRA_EMBREE == 3
#include <embree3/rtcore.h>
#endif

namespace penumbra {

bool hasEmbree() {
    return PENUMBRA_EMBREE != 0;
}

#if PENUMBRA_EMBREE == 0

std::unique_ptr<Bvh> makeEmbreeBvh(const Shape& /*shape*/, const std::vector<Material>& /*materials*/,
                                   bool /*quickBuild*/) {
    return nullptr;
}

#else

namespace {

// Embree hands the context to its filter function, and our filter travels behind it.
struct Query {
#if PENUMBRA_EMBREE == 4
    RTCRayQueryContext context{};
#else
    RTCIntersectContext context{};
#endif
    HitFilter* filter = nullptr;
};

void intersectOne(RTCScene scene, Query& query, RTCRayHit& ray) {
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

void occludePacket(RTCScene scene, Query& query, const int* valid, RTCRay16& rays) {
#if PENUMBRA_EMBREE == 4
    rtcInitRayQueryContext(&query.context);
    RTCOccludedArguments arguments;
    rtcInitOccludedArguments(&arguments);
    arguments.context = &query.context;
    arguments.flags = RTC_RAY_QUERY_FLAG_COHERENT;
    rtcOccluded16(valid, scene, &rays, &arguments);
#else
    rtcInitIntersectContext(&query.context);
    query.context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
    rtcOccluded16(valid, scene, &query.context, &rays);
#endif
}

// All the triangles of one material: one geometry of Embree's.
struct MaterialRun {
    const Shape* shape = nullptr;
    std::uint32_t material = 0;
    std::uint32_t firstTriangle = 0;
    std::uint32_t triangles = 0;

    TriangleHit describe(const RTCRay& ray, const RTCHit& hit) const {
        const bool front = hit.Ng_x * ray.dir_x + hit.Ng_y * ray.dir_y + hit.Ng_z * ray.dir_z <= 0;
        return {shape, firstTriangle + hit.primID, material, {hit.u, hit.v}, ray.tfar, front};
    }
};

void filterHits(const RTCFilterFunctionNArguments* hits) {
    const auto& run = *static_cast<const MaterialRun*>(hits->geometryUserPtr);
    HitFilter& filter = *reinterpret_cast<Query*>(hits->context)->filter;
    for (unsigned i = 0; i < hits->N; ++i) {
        if (hits->valid[i] != 0 && !filter.stopsAt(run.describe(rtcGetRayFromRayN(hits->ray, hits->N, i),
                                                                rtcGetHitFromHitN(hits->hit, hits->N, i)))) {
            hits->valid[i] = 0;
        }
    }
}

// A device has threads of its own, so all the shapes that are alive share one.
std::shared_ptr<RTCDeviceTy> sharedDevice() {
    static std::mutex mutex;
    static std::weak_ptr<RTCDeviceTy> last;
    const std::scoped_lock lock(mutex);
    std::shared_ptr<RTCDeviceTy> device = last.lock();
    if (!device) {
        last = device = {rtcNewDevice(nullptr), rtcReleaseDevice};
    }
    return device;
}

class EmbreeBvh : public Bvh {
public:
    EmbreeBvh(const Shape& shape, const std::vector<Material>& materials, bool quickBuild) {
        check();
        for (const Mesh& mesh : shape.meshes) {
            if (runs_.empty() || runs_.back().material != mesh.material) {
                runs_.push_back({&shape, mesh.material, mesh.firstIndex / 3});
            }
            runs_.back().triangles += mesh.indexCount / 3;
        }
        tree_.reset(rtcNewScene(device_.get()));
        // Watertight: no ray slips between two triangles that share an edge.
        rtcSetSceneFlags(tree_.get(), RTC_SCENE_FLAG_ROBUST);
        rtcSetSceneBuildQuality(tree_.get(), quickBuild ? RTC_BUILD_QUALITY_LOW : RTC_BUILD_QUALITY_MEDIUM);
        for (unsigned id = 0; id < runs_.size(); ++id) {
            attach(id, materials[runs_[id].material]);
        }
        rtcCommitScene(tree_.get());
        check();
    }

    std::optional<TriangleHit> closestHit(const Ray& ray, HitFilter& filter) const override {
        RTCRayHit found{};
        found.ray = {.org_x = ray.origin.x,
                     .org_y = ray.origin.y,
                     .org_z = ray.origin.z,
                     .tnear = ray.minDistance,
                     .dir_x = ray.direction.x,
                     .dir_y = ray.direction.y,
                     .dir_z = ray.direction.z,
                     .tfar = ray.maxDistance,
                     .mask = ~0U};
        found.hit.geomID = RTC_INVALID_GEOMETRY_ID;
        Query query{.filter = &filter};
        intersectOne(tree_.get(), query, found);
        if (found.hit.geomID == RTC_INVALID_GEOMETRY_ID) {
            return std::nullopt;
        }
        return runs_[found.hit.geomID].describe(found.ray, found.hit);
    }

    unsigned blockedRays(const RayFan& fan, HitFilter& filter) const override {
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
            rays.tfar[i] = fan.maxDistance;
            rays.mask[i] = ~0U;
        }
        Query query{.filter = &filter};
        occludePacket(tree_.get(), query, valid.data(), rays);
        // Embree marks a blocked ray by making its far distance negative.
        unsigned blocked = 0;
        for (int i = 0; i < fan.count; ++i) {
            blocked |= rays.tfar[i] < 0 ? 1U << i : 0;
        }
        return blocked;
    }

private:
    void check() const {
        const RTCError error = rtcGetDeviceError(device_.get());
        if (error == RTC_ERROR_OUT_OF_MEMORY) {
            throw Error("Embree ran out of memory: close other programs, or open a smaller scene");
        }
        if (error != RTC_ERROR_NONE) {
            throw Error(fmt::format("Embree failed with error {}", static_cast<int>(error)));
        }
    }

    void attach(unsigned id, const Material& material) {
        MaterialRun& run = runs_[id];
        RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
        rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                   run.shape->vertices.data(), offsetof(Vertex, position), sizeof(Vertex),
                                   run.shape->vertices.size());
        rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                   &run.shape->indices[std::size_t{3} * run.firstTriangle], 0,
                                   3 * sizeof(std::uint32_t), run.triangles);
        rtcSetGeometryUserData(geometry, &run);
        const bool passesLight = material.isCutOut() || material.isGlass();
        rtcSetGeometryIntersectFilterFunction(geometry,
                                              passesLight || material.hidesBack ? filterHits : nullptr);
        rtcSetGeometryOccludedFilterFunction(geometry, passesLight ? filterHits : nullptr);
        rtcCommitGeometry(geometry);
        rtcAttachGeometryByID(tree_.get(), geometry, id);
        rtcReleaseGeometry(geometry);
    }

    std::shared_ptr<RTCDeviceTy> device_ = sharedDevice();
    std::unique_ptr<RTCSceneTy, void (*)(RTCScene)> tree_{nullptr, rtcReleaseScene};
    std::vector<MaterialRun> runs_;  // by geometry ID
};

}  // namespace

std::unique_ptr<Bvh> makeEmbreeBvh(const Shape& shape, const std::vector<Material>& materials,
                                   bool quickBuild) {
    return std::make_unique<EmbreeBvh>(shape, materials, quickBuild);
}

#endif

}  // namespace penumbra
