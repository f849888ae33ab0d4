#pragma once

#include <string>

#include <fmt/format.h>

namespace penumbra {

// Three significant digits, or none after the point: "0.74", "17.2", "172".
inline std::string formatMs(double ms) {
    const int decimals = static_cast<int>(ms < 10) + static_cast<int>(ms < 100);
    return fmt::format("{:.{}f}", ms, decimals);
}

}  // namespace penumbra
