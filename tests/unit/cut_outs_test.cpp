#include "geometry/cut_outs.h"

#include <gtest/gtest.h>

namespace penumbra {
namespace {

// Wires of two texels, with an alpha of 160 on a ground of 100.
ColorImage netOfPitch(int pitch) {
    ColorImage image({96, 96});
    for (int y = 0; y < image.size.y; ++y) {
        for (int x = 0; x < image.size.x; ++x) {
            image.at(x, y).a = x % pitch < 2 || y % pitch < 2 ? 160 : 100;
        }
    }
    return image;
}

TEST(CutOuts, AFeatureIsAsWideAsTheWiderOfHoleAndWire) {
    EXPECT_EQ(featureWidthOf(netOfPitch(8), 0.5F), 6);
    EXPECT_EQ(featureWidthOf(netOfPitch(3), 0.5F), 2);
    EXPECT_EQ(featureWidthOf(netOfPitch(96), 0.5F), 94) << "a hole runs on into the next repeat";
}

TEST(CutOuts, OneWithNoEdgeIsOneFeature) {
    EXPECT_EQ(featureWidthOf(netOfPitch(8), 0.1F), 96);
    EXPECT_EQ(featureWidthOf(ColorImage({1, 1}), 0.5F), 1);
}

TEST(CutOuts, HardAlphaFollowsTheCutoff) {
    const ColorImage hard = withHardAlpha(netOfPitch(8), 0.6F);
    EXPECT_EQ(hard.at(0, 4).a, 255);
    EXPECT_EQ(hard.at(4, 4).a, 0);
}

}  // namespace
}  // namespace penumbra
