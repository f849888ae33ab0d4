#pragma once

#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

namespace minimal {

constexpr glm::ivec2 screenSize{800, 450};
constexpr glm::vec3 eye{6, 3.5F, 8};
constexpr glm::vec3 target{0, 0.5F, 0};
constexpr float fovDegrees = 50;
constexpr glm::vec3 towardSun{-0.5F, 1, 0.35F};
constexpr float sunDegrees = 4;
constexpr float highestCaster = 6.2F;

constexpr glm::vec3 lampPosition{-0.5F, 4, 0.5F};
constexpr float lampRadius = 0.2F;
constexpr glm::vec2 lampSize{0.8F, 0.3F};  // of a rectangle
constexpr float spotDegrees = 100;

struct Box {
    glm::vec3 low;
    glm::vec3 high;
};

// A low fence runs under the shadow of a high roof, and posts stand on the floor.
inline std::vector<Box> boxes() {
    std::vector<Box> all{{{-12, -1, -12}, {12, 0, 12}},
                         {{-7, 6, -2}, {-3, highestCaster, 4}},
                         {{-3, 0.9F, 1.5F}, {3, 1, 1.6F}},
                         {{2, 0, -2.5F}, {3.2F, 1.2F, -1.3F}},
                         {{1.5F, 0, 3.5F}, {1.75F, 4, 3.75F}}};
    for (int i = 0; i <= 15; ++i) {
        const float x = 0.39F * static_cast<float>(i) - 3;
        all.push_back({{x, 0, 1.5F}, {x + 0.12F, 0.9F, 1.6F}});
    }
    for (const float z : {-2.0F, 3.7F}) {
        all.push_back({{-7, 0, z}, {-6.7F, 6, z + 0.3F}});
    }
    return all;
}

}  // namespace minimal
