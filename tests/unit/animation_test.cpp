#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "placement/resolve_view.h"
#include "placement/scene_choices.h"
#include "rays/ray_scene.h"
#include "support/gltf_builder.h"
#include "support/scene_files.h"

namespace penumbra::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr float halfRoot = std::numbers::sqrt2_v<float> / 2;

class Animation : public testing::Test {
protected:
    Animation() { gltf.node({{"mesh", gltf.box({glm::vec3(0), {1, 2, 1}}, 2)}}); }

    // Of the first instance's vertices, in the file's coordinates.
    static Bounds boundsAt(const Scene& scene, double time, const std::string& clip = "") {
        const Placement placement(scene.assembly, scene.assembly.instances.at(0),
                                  Pose(scene.assembly.rig, resolveMoment({time, clip}, scene)));
        Bounds bounds;
        const Bounds loose = placement.bounds();
        for (std::size_t i = 0; i < placement.model.vertices.size(); ++i) {
            const glm::vec3 position = placement.position(i);
            EXPECT_LT(glm::distance(position, glm::clamp(position, loose.min, loose.max)), 1e-5);
            bounds.add(position + glm::vec3(scene.origin));
        }
        return bounds;
    }

    // Joints at the box's foot and halfway up it; returns the upper one.
    int addSkin() {
        gltf.skinLastBox(1);
        const int upper = gltf.node({{"translation", {0, 1, 0}}});
        const int lower = gltf.node({{"children", {upper}}});
        const int binds = gltf.accessor(
            {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -1, 0, 1},
            "MAT4");
        gltf.json["nodes"][0]["skin"] =
            gltf.add("skins", {{"name", "Arm"}, {"joints", {lower, upper}}, {"inverseBindMatrices", binds}});
        return upper;
    }

    std::string refusal() const {
        return errorFrom([&] { gltf.load(); });
    }

    GltfBuilder gltf;
};

TEST_F(Animation, KeysAreInterpolatedAsTheSpecificationSays) {
    gltf.json["nodes"][0]["translation"] = {-5, 0, 0};
    gltf.animate(0, "translation", {1, 3}, {2, 0, 0, 6, 0, 0}, "STEP", 0);
    gltf.animate(0, "translation", {1, 3}, {2, 0, 0, 6, 0, 0}, "LINEAR", 1);
    // x = t^3, whose slopes at 1 and 3 are 3 and 27.
    gltf.animate(0, "translation", {1, 3}, {9, 9, 9, 1, 0, 0, 3, 0, 0, 27, 0, 0, 27, 0, 0, 9, 9, 9},
                 "CUBICSPLINE", 2);
    const Scene scene = gltf.load();
    EXPECT_FLOAT_EQ(boundsAt(scene, -1).min.x, -5) << "at rest";
    EXPECT_FLOAT_EQ(boundsAt(scene, 2.9, "1").min.x, 2);
    EXPECT_FLOAT_EQ(boundsAt(scene, 3, "1").min.x, 6);
    EXPECT_FLOAT_EQ(boundsAt(scene, 1.5, "2").min.x, 3);
    EXPECT_FLOAT_EQ(boundsAt(scene, 1.5, "3").min.x, 3.375);
    EXPECT_FLOAT_EQ(boundsAt(scene, 0, "3").min.x, 1) << "before the first key";
    EXPECT_FLOAT_EQ(boundsAt(scene, 1e6, "3").min.x, 27) << "past the end";
}

TEST_F(Animation, ARotationTakesTheShortWayAtAnEvenSpeedAndCarriesItsChildren) {
    const int parent = gltf.node({{"children", {0}}, {"scale", {2, 2, 2}}});
    gltf.animate(parent, "rotation", {0, 3}, {0, 0, 0, 1, 0, 0, -halfRoot, -halfRoot});
    const Bounds turned = boundsAt(gltf.load(), 1);  // by 30 degrees about z
    EXPECT_NEAR(turned.min.x, -2, 1e-5);
    EXPECT_NEAR(turned.max.x, std::numbers::sqrt3, 1e-5);
}

TEST_F(Animation, ClipsAreChosenByNameOrNumberOrAllAtOnce) {
    gltf.animate(0, "translation", {0, 1}, {0, 0, 0, 4, 0, 0}, "LINEAR", 0);
    gltf.animate(0, "scale", {0, 2}, {1, 1, 1, 1, 3, 1}, "LINEAR", 1);
    gltf.animate(0, "scale", {}, {}, "LINEAR", 2);
    gltf.json["animations"][1]["name"] = "Grow";
    const Scene scene = gltf.load();
    EXPECT_THAT(clipNames(scene), ElementsAre("1", "Grow", "3", "all"));
    EXPECT_EQ(boundsAt(scene, 2), (Bounds{{4, 0, 0}, {5, 2, 1}}));
    EXPECT_EQ(boundsAt(scene, 2, "grow"), (Bounds{{0, 0, 0}, {1, 6, 1}}));
    EXPECT_EQ(boundsAt(scene, 2, "all"), (Bounds{{4, 0, 0}, {5, 6, 1}}));
    EXPECT_EQ(boundsAt(scene, 2, "3"), boundsAt(scene, -1)) << "a clip with no keys";
    EXPECT_THAT(errorFrom([&] { findClip(scene, "Run"); }), AllOf(HasSubstr("Run"), HasSubstr("Grow")));
}

TEST_F(Animation, ASkinFollowsItsJointsAndNotItsNode) {
    gltf.animate(addSkin(), "rotation", {0, 1}, {0, 0, 0, 1, 0, 0, halfRoot, halfRoot});
    gltf.json["nodes"][0]["translation"] = {100, 0, 0};
    const Scene scene = gltf.load();
    EXPECT_EQ(scene.origin, glm::dvec3(0.5, 1, 0.5));
    const Bounds bent = boundsAt(scene, 1);
    EXPECT_NEAR(bent.min.x, -1, 1e-5);
    EXPECT_NEAR(bent.max.y, 2, 1e-5);
}

TEST_F(Animation, MorphTargetsTakeTheirDefaultWeightsAtRestAndComeBeforeTheSkin) {
    std::vector<float> deltas;
    for (const glm::vec3 corner : gltf.corners()) {
        deltas.insert(deltas.end(), {0, corner.y == 2 ? 2.0F : 0.0F, 0});
    }
    gltf.primitive(0)["targets"][0]["POSITION"] = gltf.accessor(deltas, "VEC3");
    gltf.json["meshes"][0]["weights"] = {0.5};
    EXPECT_FLOAT_EQ(gltf.load().bounds.extent().y, 3);
    gltf.animate(0, "weights", {0, 1}, {0, 1});
    EXPECT_FLOAT_EQ(boundsAt(gltf.load(), 0.25).max.y, 2.5);
    gltf.animate(addSkin(), "rotation", {0}, {0, 0, halfRoot, halfRoot});
    EXPECT_NEAR(boundsAt(gltf.load(), 1).min.x, -3, 1e-5);
}

TEST_F(Animation, RaysFollowThePoseOfRigidAndSkinnedInstances) {
    gltf.animate(addSkin(), "translation", {0, 1}, {0, 1, 0, 0, 3, 0});
    const int mirrored = gltf.node({{"mesh", gltf.box({glm::vec3(0), glm::vec3(1)})}, {"scale", {-2, 1, 1}}});
    gltf.animate(mirrored, "translation", {0, 1}, {-1, 0, 0, -1, 4, 0});
    const Scene scene = gltf.load();
    for (const auto build : {RayScene::Build::ForFewRays, RayScene::Build::WithoutEmbree}) {
        RayScene rays(scene, build);
        rays.pose({0, 0.5});
        for (const auto& [x, height] : {std::pair(0.4, 3.0), std::pair(-2.5, 3.0)}) {
            const glm::vec3 above = glm::dvec3(x, 10, 0.3) - scene.origin;
            const SurfacePoint top = rays.firstHit({.origin = above, .direction = {0, -1, 0}});
            EXPECT_NEAR(top.position.y + scene.origin.y, height, 1e-5);
            EXPECT_TRUE(top.hit.front);
            EXPECT_EQ(rays.countUnblocked({above, 20, 3, {{{0, -1, 0}, {0, 1, 0}, {0, -0.3F, 0}}}}), 2);
        }
    }
}

TEST_F(Animation, AForestHoldsOneTree) {
    const int tree = gltf.box({glm::vec3(0), glm::vec3(1)}, 10);
    for (int i = 0; i < 500; ++i) {
        gltf.node({{"mesh", tree}, {"translation", {2 * i, 0, 5}}});
    }
    const Scene scene = gltf.load();
    EXPECT_EQ(scene.triangleCount(), 48 + 500 * 1200);
    EXPECT_EQ(scene.indices.size(), 3 * 48);
    ASSERT_EQ(scene.assembly.models.size(), 1);
    EXPECT_EQ(scene.assembly.models[0].indices.size(), 3 * 1200);
    EXPECT_FLOAT_EQ(scene.bounds.extent().x, 999);
}

TEST_F(Animation, ALightFollowsTheScenesOwn) {
    gltf.json["extensions"]["KHR_lights_punctual"]["lights"] = {
        {{"type", "spot"}, {"name", "Torch"}, {"spot", {{"outerConeAngle", 0.5}}}}};
    GltfBuilder::Part holder{{"rotation", {0, halfRoot, 0, halfRoot}}};
    holder["extensions"]["KHR_lights_punctual"]["light"] = 0;
    gltf.animate(gltf.node(holder), "translation", {0, 1}, {0, 3, 0, 8, 3, 0});
    const Scene scene = gltf.load();
    Settings settings{.camera = {.eye = glm::dvec3(5), .target = glm::dvec3(0)},
                      .light = {.sunDir = glm::dvec3(1)},
                      .animation = {.time = 0.5}};
    chooseSceneLight(settings.light, scene, "torch");
    const Light light = resolveView(settings, scene).light;
    EXPECT_EQ(light.kind, LightKind::Spot);
    EXPECT_NEAR(light.tanHalfCone, std::tan(0.5), 1e-5);
    EXPECT_EQ(glm::dvec3(light.position) + scene.origin, glm::dvec3(4, 3, 0));
    EXPECT_NEAR(light.towardLight.x, 1, 1e-5);
}

TEST_F(Animation, ADamagedSkinOrClipIsRefusedByName) {
    const int upper = addSkin();
    gltf.animate(upper, "translation", {0, 1}, {0, 0, 0, 1, 1, 1});
    gltf.json["animations"][0]["name"] = "Wave";
    const GltfBuilder good = gltf;
    const auto expectRefusal = [&](const char* part, const char* cause) {
        EXPECT_THAT(refusal(), AllOf(HasSubstr(part), HasSubstr(cause)));
        gltf = good;
    };
    gltf.json["skins"][0]["joints"][1] = 9;
    expectRefusal("skin 0 \"Arm\"", "node 9");
    gltf.json["skins"][0]["joints"].erase(1);
    expectRefusal("skin 0 has 1 joints", "joint index 1");
    gltf.json["nodes"][0]["skin"] = 4;
    expectRefusal("mesh 0", "skin 4");
    gltf.json["nodes"][upper]["children"] = {upper + 1};
    expectRefusal("cycle", "node");
    gltf.json["animations"][0]["channels"][0]["target"]["node"] = 9;
    expectRefusal("animation 0 \"Wave\"", "node 9");
    gltf.json["animations"][0]["channels"][0]["sampler"] = 3;
    expectRefusal("Wave", "sampler 3");
    gltf.animate(upper, "scale", {0, 1}, {1, 1, 1, 1, NAN, 1});
    expectRefusal("Wave", "NaN");
    gltf.animate(upper, "scale", {1, 0}, {1, 1, 1, 1, 1, 1});
    expectRefusal("Wave", "backward");
    gltf.animate(upper, "scale", {0, 1}, {1, 1, 1, 1, 1, 1}, "CUBICSPLINE");
    expectRefusal("Wave", "need 18 numbers");
    EXPECT_EQ(refusal(), "no error");
}

}  // namespace
}  // namespace penumbra::test
