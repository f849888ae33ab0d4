#include <gtest/gtest.h>

#include "base/random.h"
#include "shadows/technique_list.h"
#include "support/gl_edge_rig.h"

namespace penumbra {
namespace {

// A plate covers x < edge, 1.5 over a floor and 2.5 under the lamp. The camera looks from under it along the
// edge's shadow, which runs across several faces of the cube.
class LampEdgeRig : public test::Rig {
public:
    static constexpr float plateHeight = 1.5F;
    static constexpr float lampHeight = 4;

    LampEdgeRig(float edge, const std::string& lamp)
        : Rig(test::BoxScene()
                  .floor(30)
                  .solid({{-20, plateHeight, -25}, {edge, plateHeight + 0.001F, 25}})
                  .scene),
          edge_(edge) {
        const double shadow = edge * lampHeight / (lampHeight - plateHeight);
        settings = test::with(settings, lamp + ",fov=40");
        settings.camera.eye = {shadow, 1.4, 0};
        settings.camera.target = {shadow, 0, -3};
        settings.light.sunDir = {0, 1, 0};
        settings.light.position = {0, lampHeight, 0};
    }

    FloatImage exactMask() const {
        const View seen = view();
        FloatImage exact(seen.camera.size);
        for (int y = 0; y < exact.size.y; ++y) {
            for (int x = 0; x < exact.size.x; ++x) {
                const glm::vec3 ray = seen.camera.rayThrough(glm::vec2(x, y) + 0.5F);
                exact.at(x, y) =
                    visibilityAt(seen.camera.eye - ray * (seen.camera.eye.y / ray.y), seen.light);
            }
        }
        return exact;
    }

private:
    // The plane through the point and the edge cuts the lamp.
    float visibilityAt(glm::vec3 point, const Light& lamp) const {
        const float cut = point.x + (edge_ - point.x) * lampHeight / plateHeight;
        if (lamp.kind == LightKind::Rect) {
            return std::clamp(0.5F - 0.5F * cut / lamp.halfSize.x, 0.0F, 1.0F);
        }
        const float distance = glm::distance(point, lamp.position);
        const float fromPlane = -cut * plateHeight / std::hypot(plateHeight, edge_ - point.x);
        return test::EdgeRig::openShare(std::tan(std::asin(fromPlane / distance)) /
                                        std::tan(std::asin(lamp.radius / distance)));
    }

    float edge_;
};

class LampEdges : public testing::TestWithParam<std::string> {};

TEST_P(LampEdges, HaveTheirAnalyticPenumbraeAcrossTheCubesFaces) {
    constexpr double texelError = 0.015;  // of an edge that lies along a row of texels
    // The second shadow lies along a seam, and the third on the side faces.
    for (const float edge : {0.5F, 2.5F, 3.5F}) {
        LampEdgeRig rig(edge, GetParam());
        const FloatImage exact = rig.exactMask();
        EXPECT_LT(test::rmsDifference(rig.trace().visibility, exact), 0.006) << edge;
        const double hard = test::rmsDifference(rig.mask("hard"), exact);
        for (const char* technique : {"pcss", "penumbra-mask", "adaptive", "layered"}) {
            const FloatImage mask = rig.mask(technique);
            EXPECT_LT(test::rmsDifference(test::boxAverage(mask, 4), test::boxAverage(exact, 4)),
                      std::max(0.15 * hard, texelError))
                << technique << ", edge " << edge;
        }
    }
}

// A strip across the edge makes it wide, and one along it leaves it narrow.
INSTANTIATE_TEST_SUITE_P(Lamps, LampEdges,
                         testing::Values("light=point,light-radius=0.4",
                                         "light=rect,light-width=1.6,light-height=0.1",
                                         "light=rect,light-width=0.1,light-height=1.6"),
                         [](const auto& test) { return test::testName(test.param); });

class LampRoom : public testing::TestWithParam<std::string> {
protected:
    static Scene postsAndPlates() {
        SeededRandom random(7);
        test::BoxScene boxes;
        boxes.room({{-5, 0, -5}, {5, 4, 5}});
        for (int i = 0; i < 24; ++i) {
            const glm::vec3 low{random.between(-4, 3), i % 2 == 0 ? 0 : random.between(0.3F, 2),
                                random.between(-4, 2)};
            const glm::vec3 size = i % 2 == 0 ? glm::vec3(0.12F, random.between(0.8F, 2.4F), 0.12F)
                                              : glm::vec3(random.between(0.4F, 1), 0.04F, 0.6F);
            boxes.solid({low, low + size});
        }
        return boxes.scene;
    }

    LampRoom() {
        rig.settings = test::with(rig.settings, GetParam());
        rig.settings.camera.eye = {3.5, 3, 4.6};
        rig.settings.camera.target = {0, 0.5, 0};
        rig.settings.light.sunDir = {0, 1, 0};
        rig.settings.light.position = {-0.5, 3.1, 0.3};
    }

    test::Rig rig{postsAndPlates()};
};

TEST_P(LampRoom, EveryTechniqueWorksAndOursHaveAFractionOfAHardShadowsError) {
    rig.settings.technique.shader =
        (test::smallSceneFile("").parent_path() / "../shaders/example.glsl").string();
    const Reference truth = rig.trace();
    const double hard = score(rig.mask("hard"), truth).rmse;
    const std::map<std::string_view, double> limits{
        {"traced", 0.2}, {"hybrid", 0.3},        {"layered", 0.35}, {"adaptive", 0.55},
        {"pcss", 0.55},  {"penumbra-mask", 0.6}, {"custom", 0.6}};
    for (const Technique& technique : allTechniques()) {
        if (!technique.tracedOnCpu) {
            const double limit = limits.contains(technique.name) ? limits.at(technique.name) : 1.5;
            EXPECT_LT(score(rig.mask(technique.name), truth).rmse / hard, limit) << technique.name;
        }
    }
    EXPECT_LT(score(rig.mask("pcss,checkerboard=spatial"), truth).rmse / hard, 0.6);
    EXPECT_LT(score(rig.mask("pcss,refine=on,map-size=512", 64), truth).rmse / hard, 0.35);
    const FloatImage whole = rig.mask("pcss,caster-culling=off");
    EXPECT_LT(test::rmsDifference(rig.mask("pcss"), whole), 0.006);
}

TEST_P(LampRoom, ALampOfNoSizeOnTheCeilingOrInAPostGivesASensiblePicture) {
    const Settings usual = rig.settings;
    rig.settings = test::with(usual, "light-radius=0,light-width=0,light-height=0");
    EXPECT_LT(score(rig.mask("layered"), rig.trace()).rmse, 0.04);

    rig.settings = usual;
    rig.settings.light.position->y = 4 - std::max(usual.light.radius, 0.0);
    EXPECT_LT(score(rig.mask("layered"), rig.trace()).rmse, 0.04);
    // No map can see a ceiling that cuts a sphere in half, but it must not put the lamp out.
    rig.settings.light.position->y = 4;
    const Reference truth = rig.trace();
    EXPECT_GT(test::boxAverage(truth.visibility, 200).pixels[0], 0.4);
    EXPECT_LT(score(rig.mask("layered"), truth).falseDark, 0.005);

    test::Rig walled(test::BoxScene().floor(5).solid({{-2, 1.5F, -1}, {1, 5, 2}}).scene);
    rig.settings = usual;
    rig.settings.camera.eye = {3, 1, 3};
    rig.settings.camera.target = {2.5, 0, 2.5};
    EXPECT_EQ(test::lightest(walled.mask(test::with(rig.settings, "layered"))), 0);
}

TEST_P(LampRoom, OnlyTheFacesThatReceiversNeedAreDrawn) {
    rig.mask("pcss");
    const std::size_t wide = rig.renderer.stats().lightTriangles;
    rig.settings.camera = {
        .size = {320, 200}, .eye = glm::dvec3(-0.5, 1, 1), .target = glm::dvec3(-0.5, 0, 0.9), .fov = 20};
    rig.mask("pcss");
    EXPECT_LT(rig.renderer.stats().lightTriangles, wide / 8);
}

TEST_P(LampRoom, TheLampIsDrawnAndItsLightFallsOff) {
    test::Rig bare(test::BoxScene().floor(20).scene);
    bare.settings = test::with(rig.settings, "pcss,show=lit,light-height=0.5");
    bare.settings.camera.eye = {0, 1.5, 6};
    bare.settings.camera.target = bare.settings.light.position = {0, 2.5, 0};
    bare.mask("");
    EXPECT_GT(bare.renderer.image().readFloat().at(160, 100), 0.95);
    bare.settings.camera.eye = {0, 12, 0};
    bare.settings.camera.target = {0, 0, 0};
    bare.mask("");
    const FloatImage floor = bare.renderer.image().readFloat();
    EXPECT_GT(floor.at(160, 125), floor.at(160, 160) + 0.1);
    EXPECT_GT(floor.at(160, 160), floor.at(160, 195) + 0.03);
}

INSTANTIATE_TEST_SUITE_P(Lamps, LampRoom,
                         testing::Values("light=point,light-radius=0.2",
                                         "light=rect,light-width=1.2,light-height=0.15"),
                         [](const auto& test) { return test::testName(test.param); });

}  // namespace
}  // namespace penumbra
