// The building: floors, two storeys of arcades, cornices, outer walls and roof.

#include <cmath>

#include "atrium/atrium.h"
#include "atrium/masonry.h"
#include "atrium/noise.h"

namespace penumbra::atrium {
namespace {

static_assert(springLevel == aisleLevel + columnHeight);

constexpr float halfBay = bayWidth / 2;
constexpr float lowerCeiling = 5.3F;
constexpr float upperScale = 0.72F;
constexpr float upperSpring = galleryLevel + upperScale * columnHeight;
constexpr float upperCeiling = 9.3F;
constexpr float outerFace = bayWidth + 0.5F;  // from the colonnade
constexpr glm::vec2 roofEdge{-0.72F, eavesLevel + 0.04F};
constexpr glm::vec2 roofRidge{outerFace + 0.3F, eavesLevel + 1.6F};

void addJoists(const Pen& bay, float ceiling) {
    for (int i = 0; i < 4; ++i) {
        bay.in(Finish::Wood)
            .at({0.85F * (static_cast<float>(i) - 1.5F), ceiling, 0})
            .box({-0.07F, -0.17F, -bayWidth - 0.1F}, {0.07F, 0.05F, 0});
    }
}

// An arch across the aisle, from a column to a pilaster.
void addCrossArch(const Pen& column) {
    addArchedWall(column.in(Finish::Plaster).at({0, springLevel, -halfBay}).turned(90),
                  {halfBay, halfBay - 0.3F, lowerCeiling - springLevel, 0.18F, 20});
    const Pen pilaster = column.at({0, 0, -bayWidth});
    pilaster.block(0.33F, aisleLevel, aisleLevel + 0.3F);
    pilaster.in(Finish::Ashlar).block(0.27F, aisleLevel + 0.3F, springLevel - 0.16F);
    pilaster.block(0.35F, springLevel - 0.16F, springLevel);
}

void addLowerBay(const Bay& bay) {
    const Pen& pen = bay.pen;
    addArchedWall(pen.in(Finish::Ashlar).at({0, springLevel, 0}),
                  {halfBay, halfBay - 0.3F, lowerCeiling - springLevel, 0.27F, 32});
    pen.box({-0.11F, 4.9F, -0.37F}, {0.11F, lowerCeiling, 0.37F});  // keystone
    addCrossArch(pen.at({-halfBay, 0, 0}));
    if (bay.index == bay.count - 1) {
        addCrossArch(pen.at({halfBay, 0, 0}));
    }
    if (bay.index > 0) {
        addColumn(pen.at({-halfBay, aisleLevel, 0}), 32, true);
        const Pen roundel = pen.at({-halfBay, 4.83F, 0.27F}).turned(90, {1, 0, 0});
        roundel.hoop(0.27F, 0.09F, 20);
        roundel.in(Finish::Glaze).lathe({{0.26F, 0}, {0.15F, 0.035F}, {0, 0.05F}}, 20);
    }
    if (bay.index % 2 == 1) {
        addDoor(pen.at({0, aisleLevel, -bayWidth}), 2.6F);
    }
    addJoists(pen, lowerCeiling);
}

void addUpperBay(const Bay& bay) {
    for (const float side : {-1.0F, 1.0F}) {
        const Pen half = bay.pen.at({side * halfBay / 2, 0, 0});
        addArchedWall(half.in(Finish::Ashlar).at({0, upperSpring, 0}),
                      {halfBay / 2, halfBay / 2 - 0.2F, upperCeiling - upperSpring, 0.19F, 16});
        addBalustrade(half.at({0, galleryLevel, 0}), halfBay / 2);
        if (bay.index > 0 || side > 0) {
            addColumn(half.at({-halfBay / 2, galleryLevel, 0}).scaled(upperScale), 18, false);
        }
    }
    if (bay.index % 2 == 1) {
        addDoor(bay.pen.at({0, galleryLevel, -bayWidth}), 2.2F);
    }
    addJoists(bay.pen, upperCeiling);
    for (int i = 0; i < 8; ++i) {  // brackets under both cornices
        const float x = bayWidth * (static_cast<float>(i) - 3.5F) / 8;
        if (std::abs(x +
                     bayWidth * (static_cast<float>(bay.index) - 0.5F * static_cast<float>(bay.count - 1))) <
            halfBay * static_cast<float>(bay.count) - 0.6F) {
            bay.pen.at({x, 0, 0}).box({-0.07F, 5.55F, 0.2F}, {0.07F, 5.69F, 0.47F});
            bay.pen.at({x, 0, 0}).box({-0.07F, 9.47F, 0.2F}, {0.07F, 9.66F, 0.52F});
        }
    }
}

void addStreetBay(const Bay& bay) {
    const Pen wall = bay.pen.at({0, 0, -outerFace}).turned(180);
    if (bay.index % 2 == 1) {
        addDoor(wall, 2.9F);
    } else {
        addWindow(wall.at({0, 1.7F, 0}));
    }
    addWindow(wall.at({0, galleryLevel + 1, 0}));
}

void addCornerPier(const Pen& pen) {
    pen.in(Finish::Ashlar).block(0.36F, aisleLevel, lowerCeiling);
    pen.block(0.43F, aisleLevel, aisleLevel + 0.35F);
    pen.block(0.44F, springLevel - 0.18F, springLevel);
    pen.in(Finish::Ashlar).block(0.28F, galleryLevel, upperCeiling);
    pen.block(0.34F, upperSpring - 0.13F, upperSpring);
}

void addFloorsAndWalls(const Pen& pen) {
    const glm::vec3 plot{colonnade.x + outerFace + 3, 0, colonnade.y + outerFace + 3};
    pen.in(Finish::Paving).box(-plot - glm::vec3(0, 0.3F, 0), plot);
    pen.frame(colonnade,
              {{0.5F, aisleLevel}, {-0.52F, aisleLevel}, {-0.52F, 0.15F}, {-0.88F, 0.15F}, {-0.88F, 0}});
    pen.in(Finish::FloorTile).frame(colonnade, {{bayWidth, aisleLevel}, {0.5F, aisleLevel}});
    pen.in(Finish::FloorTile).frame(colonnade, {{bayWidth, galleryLevel}, {0.35F, galleryLevel}});

    const Pen plaster = pen.in(Finish::Plaster);
    plaster.frame(colonnade, {{0.3F, lowerCeiling}, {bayWidth, lowerCeiling}, {bayWidth, 1.75F}});
    plaster.frame(colonnade, {{0.25F, upperCeiling}, {bayWidth, upperCeiling}, {bayWidth, galleryLevel}});
    pen.frame(colonnade,
              {{bayWidth, 1.75F}, {bayWidth - 0.04F, 1.75F}, {bayWidth - 0.04F, 1.7F}, {bayWidth, 1.7F}});
    pen.in(Finish::WallTile).frame(colonnade, {{bayWidth, 1.7F}, {bayWidth, aisleLevel}});
    pen.in(Finish::Ashlar).frame(colonnade, {{outerFace, 0}, {outerFace, roofRidge.y - 0.2F}});
}

void addCornices(const Pen& pen) {
    for (const float level : {galleryLevel, eavesLevel}) {
        pen.at({0, level, 0})
            .frame(colonnade + outerFace,
                   {{0, -0.3F}, {0.06F, -0.3F}, {0.06F, -0.12F}, {0.22F, -0.12F}, {0.22F, 0}, {0, 0}});
    }
    pen.frame(colonnade, {{0.35F, galleryLevel},
                          {-0.56F, galleryLevel},
                          {-0.56F, 5.79F},
                          {-0.51F, 5.74F},
                          {-0.51F, 5.68F},
                          {-0.34F, 5.68F},
                          {-0.34F, 5.52F},
                          {-0.39F, 5.5F},
                          {-0.39F, 5.45F},
                          {-0.33F, 5.42F},
                          {-0.33F, lowerCeiling},
                          {0.3F, lowerCeiling}});
    pen.frame(colonnade, {{-0.66F, eavesLevel},
                          {-0.66F, 9.76F},
                          {-0.58F, 9.7F},
                          {-0.58F, 9.65F},
                          {-0.27F, 9.65F},
                          {-0.27F, 9.44F},
                          {-0.31F, 9.42F},
                          {-0.31F, 9.38F},
                          {-0.25F, 9.35F},
                          {-0.25F, upperCeiling},
                          {0.25F, upperCeiling}});
}

// Rows of half-round tiles, whose ends scallop the edge of the roof's shadow.
void addRoof(const Pen& pen) {
    const Pen clay = pen.in(Finish::Terracotta);
    clay.frame(colonnade, {{outerFace, roofRidge.y - 0.2F},
                           {roofRidge.x, roofRidge.y - 0.2F},
                           roofRidge,
                           roofEdge,
                           {roofEdge.x, eavesLevel},
                           {-0.66F, eavesLevel}});
    for (int side = 0; side < 4; ++side) {
        const float halfLength = colonnade[side % 2];
        const Pen slope = clay.turned(90 * static_cast<float>(side)).at({0, 0, -colonnade[1 - side % 2]});
        const int rows = static_cast<int>((halfLength + roofRidge.x - 0.2F) / 0.34F);
        for (int row = -rows; row <= rows; ++row) {
            const float x = 0.34F * static_cast<float>(row);
            // Near the corners a row starts in the valley between two slopes.
            const float valley = (std::abs(x) - halfLength - roofEdge.x) / (roofRidge.x - roofEdge.x);
            const glm::vec2 start =
                glm::mix(roofEdge, roofRidge, std::max(valley, -0.015F - 0.008F * chance(row, side)));
            slope.rod({x, start.y, -start.x}, {x, roofRidge.y, -roofRidge.x}, 0.09F, 8);
        }
    }
}

}  // namespace

std::vector<Bay> allBays(const Pen& pen) {
    std::vector<Bay> bays;
    for (int side = 0; side < 4; ++side) {
        const int count = bayCount[side % 2];
        for (int index = 0; index < count; ++index) {
            const float x = halfBay * static_cast<float>(2 * index + 1 - count);
            bays.push_back({pen.turned(90 * static_cast<float>(side)).at({x, 0, -colonnade[1 - side % 2]}),
                            side, index, count});
        }
    }
    return bays;
}

void addArchitecture(const Pen& pen) {
    addFloorsAndWalls(pen);
    addCornices(pen);
    addRoof(pen);
    for (const Bay& bay : allBays(pen)) {
        addLowerBay(bay);
        addUpperBay(bay);
        addStreetBay(bay);
        if (bay.index == 0) {
            addCornerPier(bay.pen.at({-halfBay, 0, 0}));
        }
    }
}

Model buildAtrium() {
    Model model;
    addArchitecture(Pen(model));
    addFurnishings(Pen(model));
    return model;
}

}  // namespace penumbra::atrium
