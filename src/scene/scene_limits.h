#pragma once

#include <cstddef>

// What a scene may hold. Each is checked before the memory for it is taken.
namespace penumbra::limits {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;

constexpr std::size_t sceneFileBytes = 4000 * mebibyte;    // also each buffer of a glTF
constexpr std::size_t decompressedBytes = sceneFileBytes;  // of all meshopt streams together
constexpr std::size_t materialFileBytes = 64 * mebibyte;
constexpr std::size_t imageFileBytes = 1100 * mebibyte;  // the largest texture, uncompressed
constexpr std::size_t texels = std::size_t{1} << 30U;    // of all textures together

constexpr std::size_t triangles = 100'000'000;  // after instancing
constexpr std::size_t polygonCorners = 20'000;
constexpr std::size_t placedNodes = 4'000'000;
constexpr int nodeDepth = 1000;
constexpr int jsonDepth = 100;

constexpr std::size_t joints = 65'536;                // of one skin
constexpr std::size_t influenceSets = 4;              // of four joints for a vertex
constexpr std::size_t morphTargets = 1024;            // of one mesh
constexpr std::size_t morphDeltas = 40'000'000;       // vertices times targets, of all meshes
constexpr std::size_t morphWeights = 40'000'000;      // instances times targets
constexpr std::size_t keyValues = 100'000'000;        // the numbers in the keys of all clips
constexpr std::size_t deformedVertices = 20'000'000;  // after instancing; a driver may hold fewer
constexpr double largestKey = 1e12;
constexpr double emission = 1000;  // brighter surfaces are held to this

// Of the scene's diagonal. Beyond these, squared lengths and areas leave the range of a float.
constexpr double smallestScene = 1e-6;
constexpr double largestScene = 1e9;

}  // namespace penumbra::limits
