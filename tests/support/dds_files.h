#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/scene_files.h"

namespace penumbra::test {

// `format` is the words of DDS_PIXELFORMAT that follow its size.
inline std::string ddsFile(glm::uvec2 size, std::vector<std::uint32_t> format, std::string_view data) {
    std::vector<std::uint32_t> words{124, 0x1007, size.y, size.x};
    words.resize(18);
    words.push_back(32);
    words.insert(words.end(), format.begin(), format.end());
    words.resize(31);
    return "DDS " + bytesOf(words).append(data);
}

inline std::string ddsOfFourCc(glm::uvec2 size, std::string_view code, std::string_view data) {
    return ddsFile(size, {4}, data).replace(84, 4, code);
}

inline std::string ddsOfDxgi(glm::uvec2 size, std::uint32_t format, std::string_view data) {
    return ddsOfFourCc(size, "DX10", bytesOf<std::uint32_t>({format, 3, 0, 1, 0}).append(data));
}

}  // namespace penumbra::test
