#pragma once

#include <string_view>

namespace penumbra::test {

// A plate above a floor, as an OBJ file of four triangles.
inline constexpr std::string_view plateOverFloorObj = R"(
v -4 0 -4
v -4 0 4
v 4 0 4
v 4 0 -4
v -1 2 -1
v -1 2 1
v 1 2 1
v 1 2 -1
f 1 2 3 4
f 5 6 7 8
)";

}  // namespace penumbra::test
