#pragma once

#include "base/platform.h"

namespace penumbra::test {

// Files as earlier releases wrote or took them, and the scenes that the tests draw.
inline std::filesystem::path fixtureFolder() {
    return assetDirectory().parent_path() / "tests" / "fixtures";
}

}  // namespace penumbra::test
