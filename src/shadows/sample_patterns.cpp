#include "shadows/sample_patterns.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include <glm/geometric.hpp>

#include "base/random.h"

namespace penumbra {
namespace {

using Points = std::vector<glm::vec2>;

constexpr float fullTurn = 2 * std::numbers::pi_v<float>;

glm::vec2 polar(float radius, float angle) {
    return radius * glm::vec2(std::cos(angle), std::sin(angle));
}

constexpr unsigned patternSeed = 2018;

glm::vec2 randomInDisc(SeededRandom& random) {
    const float radius = std::sqrt(random.next());
    return polar(radius, fullTurn * random.next());
}

float gapTo(const Points& points, glm::vec2 candidate) {
    float gap = std::numeric_limits<float>::max();
    for (const glm::vec2 point : points) {
        gap = std::min(gap, glm::distance(point, candidate));
    }
    return gap;
}

Points vogelDisc(int count) {
    const float goldenAngle = fullTurn * (2 - std::numbers::phi_v<float>);
    Points points;
    for (int i = 0; i < count; ++i) {
        const auto index = static_cast<float>(i);
        points.push_back(polar(std::sqrt((index + 0.5F) / static_cast<float>(count)), index * goldenAngle));
    }
    return points;
}

// With a disc's centre and spread. Darts crowd the rim, which would shift and widen every penumbra.
Points balanced(Points points) {
    const auto count = static_cast<float>(points.size());
    const glm::vec2 center = std::accumulate(points.begin(), points.end(), glm::vec2(0)) / count;
    float meanSquare = 0;
    for (glm::vec2& point : points) {
        point -= center;
        meanSquare += glm::dot(point, point) / count;
    }
    for (glm::vec2& point : points) {
        point /= std::max(std::sqrt(2 * meanSquare), 1.0F);
    }
    return points;
}

// Dart throwing, with the least distance relaxed whenever the disc is full.
Points poissonDisc(int count) {
    SeededRandom random(patternSeed);
    Points points;
    float leastGap = 1.7F / std::sqrt(static_cast<float>(count));
    for (int misses = 0; std::ssize(points) < count;) {
        const glm::vec2 dart = randomInDisc(random);
        if (gapTo(points, dart) >= leastGap) {
            points.push_back(dart);
        } else if (++misses % 500 == 0) {
            leastGap *= 0.97F;
        }
    }
    return balanced(points);
}

// Lloyd's relaxation of a Poisson disc: each point moves to the middle of the area nearest to it.
Points blueNoiseDisc(int count) {
    Points points = poissonDisc(count);
    const Points area = vogelDisc(32 * count);
    for (int round = 0; round < 8; ++round) {
        std::vector<glm::vec3> sums(points.size(), glm::vec3(0));
        for (const glm::vec2 spot : area) {
            const auto nearest = std::ranges::min_element(
                points, {}, [&](glm::vec2 point) { return glm::dot(point - spot, point - spot); });
            sums[nearest - points.begin()] += glm::vec3(spot, 1);
        }
        for (std::size_t i = 0; i < points.size(); ++i) {
            points[i] = sums[i].z > 0 ? glm::vec2(sums[i]) / sums[i].z : points[i];
        }
    }
    return points;
}

Points squareGrid(int count) {
    const auto side = static_cast<int>(std::lround(std::sqrt(count)));
    const float width = std::numbers::sqrt3_v<float>;
    Points points;
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            points.push_back(width * ((glm::vec2(x, y) + 0.5F) / static_cast<float>(side) - 0.5F));
        }
    }
    return points;
}

Points unsortedPattern(Pattern pattern, int count) {
    switch (pattern) {
        case Pattern::Poisson:
            return poissonDisc(count);
        case Pattern::BlueNoise:
            return blueNoiseDisc(count);
        case Pattern::Grid:
            return squareGrid(count);
        case Pattern::Vogel:
            break;
    }
    return vogelDisc(count);
}

}  // namespace

std::vector<glm::vec2> samplePattern(Pattern pattern, int count) {
    Points points = unsortedPattern(pattern, count);
    std::ranges::stable_sort(points, {}, [](glm::vec2 point) { return glm::dot(point, point); });
    return points;
}

}  // namespace penumbra
