#pragma once

#include "atrium/pen.h"

// The parts that the building repeats. Each stands on the pen's origin and faces +z.
namespace penumbra::atrium {

constexpr float columnHeight = 3.25F;

void addColumn(const Pen& pen, int segments, bool carved);

struct ArchShape {
    float halfSpan;
    float radius;
    float height;
    float halfDepth;
    int segments;
};

// A wall from the springing up, with a round opening and a moulding about it on both faces.
void addArchedWall(const Pen& pen, const ArchShape& shape);

void addBalustrade(const Pen& pen, float halfSpan);
void addDoor(const Pen& wall, float height);
void addWindow(const Pen& wall);

}  // namespace penumbra::atrium
