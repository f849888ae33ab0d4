#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

namespace penumbra {

// The order of each enumeration is the order of its names in setting_table.cpp.
enum class UpAxis : std::uint8_t { Y, Z };
enum class LightKind : std::uint8_t { Sun, Spot };
enum class Show : std::uint8_t { Lit, Shadow, Penumbra, ShadowMap, Error, Cascades };
enum class Checkerboard : std::uint8_t { Off, Spatial, Temporal };
enum class CascadeFit : std::uint8_t { Stable, Visible };
enum class MapFormat : std::uint8_t { Depth16, Depth24, Depth32, R32f, R16f, Packed };
enum class Pattern : std::uint8_t { Vogel, Poisson, BlueNoise, Grid };
enum class Rotation : std::uint8_t { None, Gradient, Texture, World };
enum class MaskResolution : std::uint8_t { Half, Quarter, Interleaved };
enum class Unblocked : std::uint8_t { Ignore, Zero, One };
enum class SearchShape : std::uint8_t { Cone, Disc };
enum class PenumbraCurve : std::uint8_t { Physical, Sterna };
enum class PcfSize : std::uint8_t { Three, Five, Seven };
enum class PcfMethod : std::uint8_t { Optimized, Plain, Gather };

// Everything that decides a picture, with its default. setting_table.cpp says what each field means.
// Positions are in the scene file's coordinates; an empty one is chosen to suit the scene.
struct Settings {
    UpAxis up = UpAxis::Y;
    bool ground = false;

    glm::ivec2 size{1280, 720};
    std::optional<glm::dvec3> eye;
    std::optional<glm::dvec3> target;
    double fov = 60;

    LightKind light = LightKind::Sun;
    std::optional<glm::dvec3> sunDir;
    double sunAngle = 2;
    std::optional<glm::dvec3> spotPosition;
    std::optional<glm::dvec3> spotTarget;
    double spotCone = 70;
    double spotRadius = -1;

    Show show = Show::Lit;
    double exposure = 0;

    std::string technique = "penumbra-mask";
    std::string shader;
    Checkerboard checkerboard = Checkerboard::Off;
    bool refine = false;
    bool earlyOut = true;
    int rays = 128;

    double assumedDistance = 0.25;
    PenumbraCurve penumbraCurve = PenumbraCurve::Physical;
    SearchShape searchShape = SearchShape::Cone;
    bool coneCompare = false;
    MaskResolution maskResolution = MaskResolution::Quarter;
    bool maskBlur = true;
    double kernelScale = 1;
    Unblocked unblocked = Unblocked::Ignore;
    bool blurByDistance = false;
    bool depthAwareBlur = true;
    bool maxFilter = false;
    bool smallSearchMap = false;
    PcfSize pcfSize = PcfSize::Five;
    PcfMethod pcfMethod = PcfMethod::Optimized;
    bool gradientBias = true;
    bool fuzzyCompare = true;
    bool linearDepth = true;
    bool followGradient = true;
    bool regressionGradient = true;
    double bleedReduction = 0.2;
    bool mipHardening = false;
    double userValue = 0.5;

    int searchTaps = 32;
    int filterTaps = 16;
    Pattern pattern = Pattern::Vogel;
    Rotation rotation = Rotation::Gradient;
    bool farTapMips = false;

    int mapSize = 2048;
    int cascades = 4;
    CascadeFit cascadeFit = CascadeFit::Stable;
    double cascadeBlend = 0.1;
    MapFormat mapFormat = MapFormat::Depth32;

    double biasConstant = 0.5;
    double biasSlope = 1;
    double biasSlopeCap = 16;
    double biasNormal = 0;
    double biasCone = 2;
    bool receiverPlane = true;
    bool contactTrace = true;
    bool backFaces = false;
    bool terminatorDither = false;

    bool operator==(const Settings&) const = default;
};

}  // namespace penumbra
