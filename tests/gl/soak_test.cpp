#include <malloc.h>

#include <algorithm>
#include <random>

#include <gtest/gtest.h>

#include "shadows/technique_list.h"
#include "support/gl_rig.h"

namespace penumbra {
namespace {

std::size_t heapBytes() {
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

// A technique, and now and then one setting that needs shaders of its own: a software renderer takes up
// to a second to compile each, so they come from a short list.
Settings randomSettings(std::mt19937& random, Settings settings) {
    const auto among = [&](const auto& list) { return *(std::begin(list) + random() % std::size(list)); };
    const auto between = [&](double low, double high) {
        return low + (high - low) * (random() % 1000) / 999.0;
    };
    constexpr std::array variants{"pcss,checkerboard=temporal",
                                  "penumbra-mask,mask-resolution=interleaved",
                                  "pcss,map-format=r16f",
                                  "pcss,far-tap-mips=on",
                                  "adaptive,light=spot",
                                  "hard,refine=on",
                                  "evsm,mip-hardening=on",
                                  "moments",
                                  "marched",
                                  "penumbra-mask,show=lit",
                                  "pcss,show=penumbra",
                                  "hard,show=error"};
    const std::string_view technique = among(allTechniques()).name;
    settings = test::with(settings, random() % 3 == 0 || technique == "custom" ? among(variants) : technique);
    settings.camera.size = {1 + random() % 160, 1 + random() % 120};
    settings.map.size = static_cast<int>(between(64, 200));
    settings.map.fit = among(std::array{CascadeFit::Stable, CascadeFit::Visible});
    settings.light.sunAngle = between(0, 30);
    settings.light.sunDir = {between(-1, 1), between(-0.2, 1), between(-1, 1)};
    settings.camera.fov = between(1, 150);
    settings.technique.biasNormal = between(0.1, 4);  // 0 would be one more variant
    settings.map.blend = between(0, 0.5);
    return settings;
}

TEST(Soak, AThousandRandomChangesLeaveObjectsAndMemoryFlat) {
    std::mt19937 random(6);
    std::unique_ptr<test::Rig> rig;
    std::vector<long> objects;
    std::vector<std::size_t> bytes;
    for (int round = 0; round < 10; ++round) {
        for (int change = 0; change < 100; ++change) {
            if (change % 25 == 0) {
                rig = std::make_unique<test::Rig>(change % 50 == 0 ? "fence" : "contact");
            }
            if (change % 10 == 9) {
                test::sharedPrograms().reload();
            }
            const Settings settings = randomSettings(random, rig->settings);
            ASSERT_EQ(rig->mask(settings, 2).size, settings.camera.size);
        }
        // Each round ends with the same things in use, the ray tree and the ambient light among them.
        rig->mask("hybrid,map-size=64,size=16x16,show=lit");
        rig->mask("map-size=64");
        glFinish();
        objects.push_back(gl::objectCounts().alive);
        bytes.push_back(heapBytes());
    }
    // The first rounds compile the shaders.
    EXPECT_EQ(std::count(objects.begin() + 3, objects.end(), objects[3]), 7)
        << testing::PrintToString(objects);
    EXPECT_LT(bytes.back(), bytes[3] + (16U << 20U));
}

}  // namespace
}  // namespace penumbra
