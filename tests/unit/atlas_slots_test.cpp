#include "shadows/lights/atlas_slots.h"

#include <algorithm>
#include <cmath>
#include <random>

#include <gtest/gtest.h>

#include "base/image.h"

namespace penumbra {
namespace {

// Every face in view has a slot, within the atlas and apart from all the others.
void expectSoundSlots(const AtlasSlots& slots, const std::vector<SlotRequest>& requests) {
    constexpr int grain = 8;
    Image<int> owners(slots.size() / grain);
    for (std::size_t face = 0; face < requests.size(); ++face) {
        const AtlasSlot slot = slots.slot(face);
        ASSERT_TRUE(requests[face].side == 0 || (slot.size > 0 && slot.hasTwin >= requests[face].needsTwin));
        const glm::ivec2 end = slot.corner + slot.size * glm::ivec2(slot.hasTwin ? 2 : 1, 1);
        ASSERT_TRUE(end.x <= slots.size().x && end.y <= slots.size().y);
        for (int y = slot.corner.y; y < end.y; y += grain) {
            for (int x = slot.corner.x; x < end.x; x += grain) {
                ++owners.at(x / grain, y / grain);
            }
        }
    }
    EXPECT_LE(std::ranges::max(owners.pixels), 1);
}

TEST(AtlasSlots, NoFaceEverLosesItsSlotHoweverTheNeedsChange) {
    constexpr std::size_t budget = 5'500'000;
    AtlasSlots slots(budget, 2048);
    std::mt19937 random(1);
    std::vector<SlotRequest> requests;
    for (const std::size_t faces : {6, 300, 300, 290, 6144, 6144, 40, 900, 900}) {
        requests.resize(faces);
        for (SlotRequest& request : requests) {
            if (random() % 3 == 0) {
                request = {random() % 5 == 0 ? 0 : std::exp2(static_cast<float>(random() % 1300) / 100),
                           random() % 4 == 0};
            }
        }
        slots.update(requests);
        expectSoundSlots(slots, requests);
        EXPECT_LE(static_cast<std::size_t>(slots.size().x) * slots.size().y, budget);
    }
    requests.assign(6144, {2048, true});
    slots.update(requests);
    expectSoundSlots(slots, requests);
    // This budget allows no slot over 512, and 6,144 twins of 32 would not fit.
    EXPECT_EQ(slots.slot(0).size, 16);
    EXPECT_NEAR(std::log2(slots.sharpness() * 512), 4, 0.5);
}

TEST(AtlasSlots, StayPutWhileTheirSizesWillDo) {
    AtlasSlots slots(1 << 24, 1024);
    std::vector<SlotRequest> requests(50, {200});
    slots.update(requests);
    EXPECT_EQ(slots.sharpness(), 1);
    std::vector<AtlasSlot> before;
    for (std::size_t face = 0; face < requests.size(); ++face) {
        before.push_back(slots.slot(face));
        requests[face].side = face % 3 == 0 ? 0 : face % 3 == 1 ? 150 : 400;
    }
    requests[7].side = 60;
    slots.update(requests);
    for (std::size_t face = 0; face < requests.size(); ++face) {
        EXPECT_EQ(slots.slot(face) == before[face], face != 7) << face;
    }
    EXPECT_EQ(slots.slot(7).size, 64);
}

}  // namespace
}  // namespace penumbra
