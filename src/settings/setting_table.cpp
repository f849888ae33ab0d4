#include "settings/setting_table.h"

#include <algorithm>
#include <tuple>
#include <type_traits>

namespace penumbra {
namespace {

// The field that `member` names, in whichever part of the settings has it.
template <typename Part, typename Value>
auto& fieldIn(auto& settings, Value Part::*member) {
    auto& [scene, camera, light, animation, display, technique, map] = settings;
    using Wanted =
        std::conditional_t<std::is_const_v<std::remove_reference_t<decltype(settings)>>, const Part, Part>;
    return std::get<Wanted&>(std::tie(scene, camera, light, animation, display, technique, map)).*member;
}

template <auto Member>
SettingValue readField(const Setting& setting, const Settings& settings) {
    const auto& value = fieldIn(settings, Member);
    using Type = std::remove_cvref_t<decltype(value)>;
    if constexpr (std::is_enum_v<Type>) {
        return std::string(setting.choices.at(static_cast<std::size_t>(value)));
    } else if constexpr (std::is_same_v<Type, std::optional<glm::dvec3>>) {
        return value ? SettingValue(*value) : SettingValue();
    } else {
        return value;
    }
}

template <auto Member>
void writeField(const Setting& setting, Settings& settings, const SettingValue& value) {
    auto& destination = fieldIn(settings, Member);
    using Type = std::remove_cvref_t<decltype(destination)>;
    if constexpr (std::is_enum_v<Type>) {
        const auto found = std::ranges::find(setting.choices, std::get<std::string>(value));
        destination = static_cast<Type>(found - setting.choices.begin());
    } else if constexpr (std::is_same_v<Type, std::optional<glm::dvec3>>) {
        const glm::dvec3* point = std::get_if<glm::dvec3>(&value);
        destination = point != nullptr ? Type(*point) : std::nullopt;
    } else {
        destination = std::get<Type>(value);
    }
}

template <auto Member>
constexpr SettingField field{readField<Member>, writeField<Member>};

bool withList(const Settings& settings) {
    return settings.light.list.isOn();
}
bool withOneLight(const Settings& settings) {
    return !withList(settings);
}
bool withOne(LightKind kind, const Settings& settings) {
    return withOneLight(settings) && settings.light.kind == kind;
}
bool withOneSun(const Settings& settings) {
    return withOne(LightKind::Sun, settings);
}
// A list may have suns, which take the map of a single one.
bool withSun(const Settings& settings) {
    return withOneSun(settings) || withList(settings);
}
bool withSpot(const Settings& settings) {
    return withOne(LightKind::Spot, settings);
}
bool withRect(const Settings& settings) {
    return withOne(LightKind::Rect, settings);
}
bool withRoundLamp(const Settings& settings) {
    return withSpot(settings) || withOne(LightKind::Point, settings) || settings.light.list.isOfScene();
}
bool withSunOfNoSize(const Settings& settings) {
    return withOneSun(settings) || settings.light.list.isOfScene() ||
           std::ranges::any_of(settings.light.list.lights(), [](const ListedLight& light) {
               return light.kind == LightKind::Sun && light.angle < 0;
           });
}
bool withPlacedLamp(const Settings& settings) {
    return !withSun(settings) && settings.light.sceneLight.empty();
}
bool withFittedMap(const Settings& settings) {
    return !settings.map.isPlain();
}
bool withPlainCascades(const Settings& settings) {
    return withSun(settings) && settings.map.isPlain();
}
bool withCascadeCount(const Settings& settings) {
    return withSun(settings) && (withFittedMap(settings) || settings.map.splits == "auto");
}
bool withFittedCascades(const Settings& settings) {
    return withSun(settings) && withFittedMap(settings) && settings.map.cascades > 1;
}
bool withChoiceOfCascades(const Settings& settings) {
    return withFittedCascades(settings) || (!withSun(settings) && withFittedMap(settings));
}
bool withSeams(const Settings& settings) {
    return withChoiceOfCascades(settings) ||
           (withPlainCascades(settings) && settings.map.choice == CascadeChoice::Distance);
}
bool withEarlyOuts(const Settings& settings) {
    return settings.technique.earlyOut;
}
bool withMaskBlur(const Settings& settings) {
    return settings.technique.maskBlur;
}

using enum SettingKind;
using Group = SettingGroup;
using Method = TechniqueSettings;

// clang-format off
std::vector<Setting> viewSettings() { return {
    {.key = "up", .label = "Up axis", .group = Group::Scene, .kind = Choice, .field = field<&SceneSettings::up>,
     .choices = {"y", "z"},
     .help = "The file's up axis. With z, its (x, y, z) becomes (x, z, -y), and positions are given after that rotation."},
    {.key = "ground", .label = "Ground plane", .group = Group::Scene, .field = field<&SceneSettings::ground>,
     .help = "Put a plane under the scene, for a lone object to cast on."},

    {.key = "size", .label = "Size", .group = Group::Camera, .kind = Size, .field = field<&CameraSettings::size>,
     .min = 1, .max = 8192, .unit = "pixels", .help = "Image size."},
    {.key = "eye", .label = "Eye", .group = Group::Camera, .kind = Point, .field = field<&CameraSettings::eye>,
     .help = "Camera position, in the scene file's coordinates."},
    {.key = "target", .label = "Target", .group = Group::Camera, .kind = Point, .field = field<&CameraSettings::target>,
     .help = "The point that the camera looks at."},
    {.key = "fov", .label = "Field of view", .group = Group::Camera, .kind = Real, .field = field<&CameraSettings::fov>,
     .min = 1, .max = 150, .unit = "degrees", .help = "Vertical field of view."},

    {.key = "light", .label = "Light", .group = Group::Light, .kind = Choice, .field = field<&LightSettings::kind>,
     .choices = {"sun", "spot", "point", "rect"},
     .help = "A distant sun, or a lamp: a disc with a cone, a sphere that shines all round, or a one-sided rectangle.",
     .matters = withOneLight},
    {.key = "lights", .label = "Lights", .group = Group::Light, .kind = Lights, .field = field<&LightSettings::list>,
     .help = "All the lights of a JSON file, or with scene those of a glTF, in place of the one light."},
    {.key = "solo", .label = "Solo", .group = Group::Light, .kind = Integer, .field = field<&LightSettings::solo>,
     .min = 0, .max = mostLights, .help = "The number of the only light of --lights that shines, or 0 for all.", .matters = withList},
    {.key = "clearance", .label = "Least clearance", .group = Group::Light, .kind = Real, .field = field<&LightSettings::clearance>,
     .min = 0, .max = 1e6, .unit = "scene units",
     .help = "Nothing this near a lamp of --lights casts a shadow from it, so that a bulb can shine out of its fixture.",
     .advanced = true, .matters = withList},
    {.key = "scene-light", .label = "Scene's light", .group = Group::Light, .kind = Text, .field = field<&LightSettings::sceneLight>,
     .help = "The name or number of one of a glTF's own lights. The light takes its kind and follows its place.",
     .matters = withOneLight},
    {.key = "sun-dir", .label = "Direction", .group = Group::Light, .kind = Direction, .field = field<&LightSettings::sunDir>,
     .help = "Direction toward the sun, of any length.", .matters = withOneSun},
    {.key = "sun-angle", .label = "Sun diameter", .group = Group::Light, .kind = Real, .field = field<&LightSettings::sunAngle>,
     .min = 0, .max = 30, .unit = "degrees",
     .help = "The sun's angular diameter. The real one's is 0.53; 0 gives hard shadows.", .matters = withSunOfNoSize},
    {.key = "light-position", .label = "Position", .group = Group::Light, .kind = Point, .field = field<&LightSettings::position>,
     .help = "The lamp's centre.", .matters = withPlacedLamp, .spotKey = "spot-position"},
    {.key = "light-target", .label = "Aim", .group = Group::Light, .kind = Point, .field = field<&LightSettings::target>,
     .help = "The point that the lamp faces, and where it is as bright as the sun.", .matters = withPlacedLamp,
     .spotKey = "spot-target"},
    {.key = "spot-cone", .label = "Cone", .group = Group::Light, .kind = Real, .field = field<&LightSettings::spotCone>,
     .min = 1, .max = 140, .unit = "degrees", .help = "Full angle of the spot light's cone.", .matters = withSpot},
    {.key = "light-radius", .label = "Radius", .group = Group::Light, .kind = Real, .field = field<&LightSettings::radius>,
     .min = -1, .max = 1e6, .unit = "scene units",
     .help = "Radius of the disc or sphere; 0 gives hard shadows, and -1 a fortieth of the distance to its target.",
     .matters = withRoundLamp, .spotKey = "spot-radius"},
    {.key = "light-width", .label = "Width", .group = Group::Light, .kind = Real, .field = field<&LightSettings::width>,
     .min = -1, .max = 1e6, .unit = "scene units",
     .help = "The rectangle's level side, which runs along x if it faces straight down; -1 is a quarter of the distance to its target.",
     .matters = withRect},
    {.key = "light-height", .label = "Height", .group = Group::Light, .kind = Real, .field = field<&LightSettings::height>,
     .min = -1, .max = 1e6, .unit = "scene units",
     .help = "Its other side; -1 is a fortieth of the distance to its target.", .matters = withRect},

    {.key = "time", .label = "Time", .group = Group::Animation, .kind = Real, .field = field<&AnimationSettings::time>,
     .min = -1, .max = 1e7, .unit = "seconds", .help = "Poses the scene's animation; -1 leaves it at rest."},
    {.key = "clip", .label = "Clip", .group = Group::Animation, .kind = Text, .field = field<&AnimationSettings::clip>,
     .help = "The name or number of the animation clip, or all. The default is the first."},

    {.key = "show", .label = "Show", .group = Group::Display, .kind = Choice, .field = field<&DisplaySettings::show>,
     .choices = {"lit", "shadow", "penumbra", "shadow-map", "error", "cascades", "cost", "lights", "transmittance"},
     .help = "The lit scene, the light's visibility as linear grey, the penumbra's width, the map, the error "
             "against the reference, which cascade serves each pixel, the texture reads that each pixel costs, how many "
             "lights of a list reach it, or the visibility times the colour that glass and leaves let through, as linear RGB."},
    {.key = "exposure", .label = "Exposure", .group = Group::Display, .kind = Real, .field = field<&DisplaySettings::exposure>,
     .min = -6, .max = 6, .unit = "stops", .help = "Brightness of the lit picture."},
    {.key = "auto-exposure", .label = "Adapt the exposure", .group = Group::Display, .field = field<&DisplaySettings::autoExposure>,
     .help = "Raises the exposure by up to three stops while the view is dim, and lowers it while a list of lights burns "
             "the view out. It is on when the first view is left to Penumbra."},
    {.key = "bloom", .label = "Bloom", .group = Group::Display, .field = field<&DisplaySettings::bloom>,
     .help = "Lamps and highlights that are too bright to show glow into the pixels around them."},
    {.key = "glass-shadows", .label = "Glass tints light", .group = Group::Display, .field = field<&DisplaySettings::glassShadows>,
     .help = "Light takes the colour of the glass that it passes. An export has these passes only if you give it this flag."},
    {.key = "taa", .label = "Temporal anti-aliasing", .group = Group::Display, .field = field<&DisplaySettings::taa>,
     .help = "Jitter the camera and blend each frame into a clamped history, as most engines do. Noise then changes from frame "
             "to frame, and the reference is the mean over each pixel's area."},
}; }

std::vector<Setting> techniqueSettings() { return {
    {.key = "technique", .label = "Technique", .kind = Text, .field = field<&Method::name>,
     .help = "How shadows are made. The window starts with layered."},
    {.key = "shader", .label = "Shader", .kind = File, .field = field<&Method::shader>,
     .help = "A GLSL file with your own visibility function, or the folder of a GLSL export: the technique named custom."},
    {.key = "checkerboard", .label = "Checkerboard", .kind = Choice, .field = field<&Method::checkerboard>,
     .choices = {"off", "spatial", "temporal"},
     .help = "Shade every other pixel, and fill the rest from their neighbours or from the last frame.",
     .matters = withOneLight, .tuned = {"off", "spatial"}},
    {.key = "refine", .label = "Refine at rest", .field = field<&Method::refine>,
     .help = "While camera and light rest, average maps drawn from all over the light's disc.", .matters = withOneLight},
    {.key = "early-out", .label = "Early-outs", .field = field<&Method::earlyOut>,
     .help = "Skip what faces away from the light, and the filter outside penumbrae. Off takes every tap at every pixel, as the papers do.",
     .advanced = true,
     .ofPaper = true},
    {.key = "tile-list", .label = "Tile list", .field = field<&Method::tileList>,
     .help = "List the tiles that need a filter, and shade only those, in an indirect dispatch. Off, one pass branches at each pixel.",
     .advanced = true, .matters = withEarlyOuts},
    {.key = "rays", .label = "Rays", .kind = Integer, .field = field<&Method::rays>, .min = 1, .max = 16384,
     .unit = "rays a pixel", .help = "Shadow rays of the reference."},
    {.key = "assumed-distance", .label = "Blocker distance", .kind = Real, .field = field<&Method::assumedDistance>,
     .min = 0, .max = 1,
     .help = "Where a filter of one width takes every blocker to be, as a fraction of the farthest that one can be.",
     .tuned = {"0.03", "0.06", "0.12", "0.25", "0.5"}},
    {.key = "penumbra-curve", .label = "Penumbra curve", .kind = Choice, .field = field<&Method::penumbraCurve>,
     .choices = {"physical", "sterna"},
     .help = "Radius from blocker distance: in proportion, as in nature, or by Sterna's squared and saturated curve.",
     .advanced = true,
     .ofPaper = true},
    {.key = "search-shape", .label = "Search shape", .kind = Choice, .field = field<&Method::searchShape>,
     .choices = {"cone", "disc"},
     .help = "Count only blockers in the cone toward the light, with taps crowded to its middle, or all in an even disc, as Fernando does.",
     .advanced = true,
     .ofPaper = true},
    {.key = "cone-compare", .label = "Compare on cone", .field = field<&Method::coneCompare>,
     .help = "Compare filter taps along the cone from the receiver toward the light, as Unity's HDRP does.", .advanced = true,
     .tuned = {"off", "on"}},
    {.key = "scale-taps", .label = "Scale filter taps", .field = field<&Method::scaleTaps>,
     .help = "Take fewer filter taps where the penumbra is only a few texels wide.", .advanced = true,
     .tuned = {"off", "on"}},
    {.key = "mask-resolution", .label = "Mask resolution", .kind = Choice, .field = field<&Method::maskResolution>,
     .choices = {"half", "quarter", "interleaved"},
     .help = "Search at half or a quarter of the width and height, or at full size for one pixel of each 2x2 a frame.",
     .tuned = {"half", "quarter"}},
    {.key = "mask-blur", .label = "Blur the mask", .field = field<&Method::maskBlur>,
     .help = "A separable 7x7 Gaussian, sigma 3, over the penumbra mask. Without it the search's noise shows as bubbles.",
     .ofPaper = true},
    {.key = "kernel-scale", .label = "Kernel scale", .kind = Real, .field = field<&Method::kernelScale>,
     .min = 1, .max = 1.6,
     .help = "Widens the search, so that a blurred penumbra does not end abruptly.", .advanced = true,
     .ofPaper = true},
    {.key = "unblocked", .label = "Where unblocked", .kind = Choice, .field = field<&Method::unblocked>,
     .choices = {"ignore", "zero", "one"},
     .help = "What the mask holds where nothing blocks: no vote in the blur, no penumbra, or the widest.", .advanced = true,
     .ofPaper = true},
    {.key = "blur-by-distance", .label = "Blur by distance", .field = field<&Method::blurByDistance>,
     .help = "Narrow the blur far from the camera, where it would span too much of the world.", .advanced = true,
     .matters = withMaskBlur,
     .ofPaper = true},
    {.key = "depth-aware-blur", .label = "Depth-aware blur", .field = field<&Method::depthAwareBlur>,
     .help = "Keep the blur from mixing near and far surfaces.", .advanced = true,
     .matters = withMaskBlur,
     .ofPaper = true},
    {.key = "max-filter", .label = "Max filter", .field = field<&Method::maxFilter>,
     .help = "A 7x7 maximum before the blur, so that penumbrae only ever widen.", .advanced = true,
     .ofPaper = true},
    {.key = "small-search-map", .label = "Small search map", .field = field<&Method::smallSearchMap>,
     .help = "Search a half-size copy of the map.", .advanced = true, .matters = withOneLight,
     .ofPaper = true},
    {.key = "pcf-size", .label = "Kernel", .kind = Choice, .field = field<&Method::pcfSize>,
     .choices = {"3x3", "5x5", "7x7"},
     .help = "The filter's size in texels.",
     .tuned = {"3x3", "5x5", "7x7"}},
    {.key = "pcf-method", .label = "Method", .kind = Choice, .field = field<&Method::pcfMethod>,
     .choices = {"optimized", "plain", "gather"},
     .help = "The same filter in 4, 9 or 16 comparison taps, in one tap a texel, or in gathers.",
     .ofPaper = true},
    {.key = "gradient-bias", .label = "Slope-scaled bias", .field = field<&Method::gradientBias>,
     .help = "Bias in proportion to the map's gradient.",
     .ofPaper = true},
    {.key = "fuzzy-compare", .label = "Fuzzy comparison", .field = field<&Method::fuzzyCompare>,
     .help = "Fade over a band as deep as the gradient, so that a small error in depth is a small error in light.",
     .ofPaper = true},
    {.key = "linear-depth", .label = "Filtered depth", .field = field<&Method::linearDepth>,
     .help = "Interpolate depths, which rebuilds a plane exactly.",
     .ofPaper = true},
    {.key = "follow-gradient", .label = "Follow gradient", .field = field<&Method::followGradient>,
     .help = "Tilt the kernel along the gradient. Without this, half of it sinks into a sloping surface.",
     .ofPaper = true},
    {.key = "regression-gradient", .label = "Regression", .field = field<&Method::regressionGradient>,
     .help = "Fit the gradient to all eight taps, rather than take differences at the middle, which draws dark lines in hollows.",
     .ofPaper = true},
    {.key = "bleed-reduction", .label = "Bleed reduction", .kind = Real, .field = field<&Method::bleedReduction>,
     .min = 0, .max = 0.95,
     .help = "Visibility below this becomes 0, which hides light bleeding and thickens shadows."},
    {.key = "mip-hardening", .label = "Contact hardening", .field = field<&Method::mipHardening>,
     .help = "Size the penumbra from one fetch of the moments' mip chain and filter it with five, as Filament does.",
     .tuned = {"off", "on"}},
    {.key = "march-steps", .label = "Steps", .kind = Integer, .field = field<&Method::marchSteps>, .min = 1, .max = 32,
     .help = "Map reads along each ray. --filter-taps is the number of rays.",
     .tuned = {"2", "4", "8"}},
    {.key = "march-cells", .label = "March wide cells", .field = field<&Method::marchCells>,
     .help = "It has no effect, and is accepted so that older commands and presets keep working.",
     .advanced = true},
    {.key = "user-value", .label = "Your value", .kind = Real, .field = field<&Method::userValue>, .min = 0, .max = 1,
     .help = "The uniform userValue, for your shader to use as it likes."},
}; }

std::vector<Setting> sharedShadowSettings() { return {
    {.key = "search-taps", .label = "Search taps", .group = Group::Sampling, .kind = Integer,
     .field = field<&Method::searchTaps>, .min = 1, .max = 256, .help = "Map reads that look for blockers.",
     .tuned = {"4", "8", "16", "32", "64"}},
    {.key = "filter-taps", .label = "Filter taps", .group = Group::Sampling, .kind = Integer,
     .field = field<&Method::filterTaps>, .min = 1, .max = 256, .help = "Comparison taps that measure visibility.",
     .tuned = {"4", "8", "16", "32", "64"}},
    {.key = "traced-rays", .label = "Rays in a filter", .group = Group::Sampling, .kind = Integer,
     .field = field<&Method::tracedRays>, .min = 1, .max = 256,
     .help = "About how many rays decide each pixel of a penumbra in traced, with its neighbours' rays. It casts at most half itself.",
     .tuned = {"7", "14", "28", "56"}},
    {.key = "hybrid-rays", .label = "Rays in a filter", .group = Group::Sampling, .kind = Integer,
     .field = field<&Method::hybridRays>, .min = 1, .max = 256,
     .help = "About how many rays decide each pixel that the map leaves to them in hybrid, with its neighbours' rays.",
     .tuned = {"4", "8", "16", "32"}},
    {.key = "pattern", .label = "Pattern", .group = Group::Sampling, .kind = Choice, .field = field<&Method::pattern>,
     .choices = {"vogel", "poisson", "blue-noise", "grid"},
     .help = "Where taps lie. A grid is the nearest square to the tap count: 121 taps give 11x11."},
    {.key = "rotation", .label = "Noise", .group = Group::Sampling, .kind = Choice, .field = field<&Method::rotation>,
     .choices = {"none", "ign", "texture", "world"},
     .help = "What rotates the pattern at each pixel: nothing (banding), interleaved gradient noise, white "
             "noise tiled over the screen, or white noise fixed in the world."},
    {.key = "far-tap-mips", .label = "Mip for far taps", .group = Group::Sampling, .field = field<&Method::farTapMips>,
     .help = "Read taps far from the kernel's centre from the map's second mip level.", .advanced = true, .matters = withOneLight,
     .ofPaper = true},

    {.key = "map-size", .label = "Map size", .group = Group::Map, .kind = Integer, .field = field<&MapSettings::size>,
     .min = 64, .max = 8192, .unit = "texels", .help = "Side of each cascade's shadow map; in a shared atlas, of the room for it.",
     .tuned = {"256", "384", "512", "768", "1024", "1536", "2048", "3072", "4096"}},
    {.key = "map-budget", .label = "Map budget", .group = Group::Map, .kind = Integer, .field = field<&MapSettings::budgetMib>,
     .min = 64, .max = 2048, .unit = "MiB", .help = "The most memory that the maps of --lights take together. When it is short, they get coarser.",
     .matters = withList},
    {.key = "cascades", .label = "Cascades", .group = Group::Map, .kind = Integer, .field = field<&MapSettings::cascades>,
     .min = 1, .max = 4, .help = "Maps that share the view, from near to far.", .matters = withCascadeCount,
     .tuned = {"1", "2", "4"}},
    {.key = "share-atlas", .label = "Share the atlas", .group = Group::Map, .field = field<&MapSettings::shareAtlas>,
     .help = "Use only the cascades that a view needs, each with as much of the atlas as it needs. Off, all have one size, "
             "and a lamp has no close-ups.",
     .advanced = true, .matters = withChoiceOfCascades},
    {.key = "cascade-fit", .label = "Fit", .group = Group::Map, .kind = Choice, .field = field<&MapSettings::fit>,
     .choices = {"stable", "visible"},
     .help = "Size the cascades around what is visible in fixed steps, so that texels hold still, or as tightly as possible.",
     .matters = withFittedMap},
    {.key = "caster-culling", .label = "Cull casters", .group = Group::Map, .field = field<&MapSettings::culling>,
     .help = "Draw only the casters that can shade what is visible, simplified where that cannot be seen.", .advanced = true,
     .matters = withFittedMap},
    {.key = "search-bounds", .label = "Bound the search", .group = Group::Map, .field = field<&MapSettings::searchBounds>,
     .help = "Narrow each blocker search by the casters that are near it. Off, only the highest caster bounds it.",
     .advanced = true, .matters = withFittedMap},
    {.key = "cascade-splits", .label = "Plain splits", .group = Group::Map, .kind = Distances, .field = field<&MapSettings::splits>,
     .help = "Plain cascades, as most engines have them, that end at these view distances; auto spreads --cascades of them over "
             "the scene. Under a lamp, any value gives plain faces. With none, the map is fitted and culled on the GPU.",
     .advanced = true},
    {.key = "cascade-choice", .label = "Choose by", .group = Group::Map, .kind = Choice, .field = field<&MapSettings::choice>,
     .choices = {"distance", "bounds"},
     .help = "A pixel takes the plain cascade of its view distance, or the first that has room for its search.",
     .advanced = true, .matters = withPlainCascades,
     .tuned = {"distance", "bounds"}},
    {.key = "cascade-blend", .label = "Seam blend", .group = Group::Map, .kind = Real,
     .field = field<&MapSettings::blend>, .min = 0, .max = 0.5,
     .help = "The fraction of a cascade's far distance over which it fades into the next.", .advanced = true, .matters = withSeams},
    {.key = "map-format", .label = "Storage", .group = Group::Map, .kind = Choice, .field = field<&MapSettings::format>,
     .choices = {"depth16", "depth24", "depth32", "r32f", "r16f", "rgba8"},
     .help = "How the map stores depth. The last three are colour targets, compared in the shader.", .advanced = true,
     .tuned = {"depth16", "depth32"}},

    {.key = "bias-constant", .label = "Constant", .group = Group::Bias, .kind = Real, .field = field<&Method::biasConstant>,
     .min = 0, .max = 16, .unit = "texels", .help = "Moves every receiver toward the light.", .advanced = true,
     .tuned = {"0.25", "0.5", "1"}},
    {.key = "bias-slope", .label = "Slope-scaled", .group = Group::Bias, .kind = Real, .field = field<&Method::biasSlope>,
     .min = 0, .max = 8, .unit = "texels",
     .help = "Moves it by the tangent of the light's angle; without the receiver plane, more for far taps.", .advanced = true},
    {.key = "bias-slope-cap", .label = "Slope cap", .group = Group::Bias, .kind = Real, .field = field<&Method::biasSlopeCap>,
     .min = 0.1, .max = 64, .help = "The largest tangent that the slope bias and the receiver plane follow.", .advanced = true},
    {.key = "bias-normal", .label = "Normal offset", .group = Group::Bias, .kind = Real, .field = field<&Method::biasNormal>,
     .min = 0, .max = 4, .unit = "texels",
     .help = "Lifts it off its surface by the sine of the light's angle. This also shifts shadows.", .advanced = true},
    {.key = "bias-cone", .label = "Kernel cone", .group = Group::Bias, .kind = Real, .field = field<&Method::biasCone>,
     .min = 0, .max = 16,
     .help = "Depth bias for each unit that a tap lies from its kernel's middle, so that hollows do not shade themselves.",
     .advanced = true,
     .tuned = {"1", "2", "4"}},
    {.key = "receiver-plane", .label = "Receiver plane", .group = Group::Bias, .field = field<&Method::receiverPlane>,
     .help = "Compare each tap with the receiver's plane where the tap lies (Isidoro).", .advanced = true},
    {.key = "contact-trace", .label = "Check contacts", .group = Group::Bias, .field = field<&Method::contactTrace>,
     .help = "Look again for blockers that the bias would pass over: in the camera's depth, and texel by texel on steep slopes.",
     .advanced = true,
     .tuned = {"off", "on"}},
    {.key = "face-normals", .label = "Face normals", .group = Group::Bias, .field = field<&Method::faceNormals>,
     .help = "Read each triangle's normal from a texture. Off, normals are worked out from depth.", .advanced = true},
    {.key = "back-faces", .label = "Back faces only", .group = Group::Bias, .field = field<&MapSettings::backFaces>,
     .help = "Draw only the far sides of casters. It cures acne on closed meshes, and leaks through open ones.",
     .advanced = true},
    {.key = "terminator-dither", .label = "Dither terminator", .group = Group::Bias,
     .field = field<&Method::terminatorDither>,
     .help = "Fade to dark with the pattern's noise as N.L falls from 0.2 to 0.", .advanced = true,
     .ofPaper = true},
}; }
// clang-format on

std::vector<Setting> declareSettings() {
    std::vector<Setting> all;
    for (const auto& part : {viewSettings(), techniqueSettings(), sharedShadowSettings()}) {
        all.insert(all.end(), part.begin(), part.end());
    }
    return all;
}

}  // namespace

std::span<const Setting> allSettings() {
    static const std::vector<Setting> table = declareSettings();
    return table;
}

const Setting* findSetting(std::string_view key) {
    const std::span<const Setting> table = allSettings();
    const auto found = std::ranges::find_if(
        table, [&](const Setting& each) { return each.key == key || (!key.empty() && each.spotKey == key); });
    return found == table.end() ? nullptr : &*found;
}

}  // namespace penumbra
