#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "settings/light_list.h"

namespace penumbra {

// The order of each enumeration is the order of its names in setting_table.cpp.
enum class UpAxis : std::uint8_t { Y, Z };
enum class Show : std::uint8_t {
    Lit,
    Shadow,
    Penumbra,
    ShadowMap,
    Error,
    Cascades,
    Cost,
    Lights,
    Transmittance
};
enum class Checkerboard : std::uint8_t { Off, Spatial, Temporal };
enum class CascadeFit : std::uint8_t { Stable, Visible };
enum class CascadeChoice : std::uint8_t { Distance, Bounds };
enum class MapFormat : std::uint8_t { Depth16, Depth24, Depth32, R32f, R16f, Packed };
enum class Pattern : std::uint8_t { Vogel, Poisson, BlueNoise, Grid };
enum class Rotation : std::uint8_t { None, Gradient, Texture, World };
enum class MaskResolution : std::uint8_t { Half, Quarter, Interleaved };
enum class Unblocked : std::uint8_t { Ignore, Zero, One };
enum class SearchShape : std::uint8_t { Cone, Disc };
enum class PenumbraCurve : std::uint8_t { Physical, Sterna };
enum class PcfSize : std::uint8_t { Three, Five, Seven };
enum class PcfMethod : std::uint8_t { Optimized, Plain, Gather };

// Each field has its default here, and its meaning in setting_table.cpp. Positions are in the scene file's
// coordinates; an empty one is chosen to suit the scene.
struct SceneSettings {
    UpAxis up = UpAxis::Y;
    bool ground = false;

    bool operator==(const SceneSettings&) const = default;
};

struct CameraSettings {
    glm::ivec2 size{1280, 720};
    std::optional<glm::dvec3> eye;
    std::optional<glm::dvec3> target;
    double fov = 60;

    bool operator==(const CameraSettings&) const = default;
};

struct LightSettings {
    LightKind kind = LightKind::Sun;
    std::optional<glm::dvec3> sunDir;
    double sunAngle = 2;
    std::optional<glm::dvec3> position;  // from here on, a lamp's
    std::optional<glm::dvec3> target;
    double spotCone = 70;
    double radius = -1;
    double width = -1;
    double height = -1;
    std::string sceneLight;
    LightList list;  // when it is on, it takes the place of the one light
    int solo = 0;
    double clearance = 0;

    bool operator==(const LightSettings&) const = default;
};

struct AnimationSettings {
    double time = -1;
    std::string clip;

    bool operator==(const AnimationSettings&) const = default;
};

struct DisplaySettings {
    Show show = Show::Lit;
    double exposure = 0;
    bool autoExposure = false;
    bool taa = false;
    bool bloom = true;
    bool glassShadows = true;

    bool operator==(const DisplaySettings&) const = default;
};

// How the map becomes a mask: the method, its sampling and its bias.
struct TechniqueSettings {
    std::string name = "penumbra-mask";
    std::string shader;
    Checkerboard checkerboard = Checkerboard::Off;
    bool refine = false;
    bool earlyOut = true;
    bool tileList = true;
    int rays = 128;

    double assumedDistance = 0.25;
    PenumbraCurve penumbraCurve = PenumbraCurve::Physical;
    SearchShape searchShape = SearchShape::Cone;
    bool coneCompare = false;
    bool scaleTaps = false;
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
    int marchSteps = 4;
    bool marchCells = false;
    double userValue = 0.5;

    int searchTaps = 32;
    int filterTaps = 16;
    int tracedRays = 28;
    int hybridRays = 8;
    Pattern pattern = Pattern::Vogel;
    Rotation rotation = Rotation::Gradient;
    bool farTapMips = false;

    double biasConstant = 0.5;
    double biasSlope = 1;
    double biasSlopeCap = 64;
    double biasNormal = 0;
    double biasCone = 2;
    bool receiverPlane = true;
    bool contactTrace = true;
    bool terminatorDither = false;
    bool faceNormals = true;

    bool operator==(const TechniqueSettings&) const = default;
};

struct MapSettings {
    int size = 2048;
    int cascades = 4;
    bool shareAtlas = true;
    CascadeFit fit = CascadeFit::Stable;
    double blend = 0.1;
    MapFormat format = MapFormat::Depth32;
    bool backFaces = false;
    bool culling = true;
    bool searchBounds = true;
    std::string splits;  // empty for the fitted map; see parseDistances()
    CascadeChoice choice = CascadeChoice::Distance;
    int budgetMib = 256;

    bool isPlain() const { return !splits.empty(); }

    bool operator==(const MapSettings&) const = default;
};

// Everything that decides a picture.
struct Settings {
    SceneSettings scene;
    CameraSettings camera;
    LightSettings light;
    AnimationSettings animation;
    DisplaySettings display;
    TechniqueSettings technique;
    MapSettings map;

    bool operator==(const Settings&) const = default;
};

// The scene, camera, light and display of the first, with the technique and the map of the second.
inline Settings withShadowsOf(Settings shared, const Settings& shadows) {
    shared.technique = shadows.technique;
    shared.map = shadows.map;
    return shared;
}

}  // namespace penumbra
