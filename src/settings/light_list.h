#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <glm/vec3.hpp>

namespace penumbra {

enum class LightKind : std::uint8_t { Sun, Spot, Point, Rect };

inline constexpr std::size_t mostLights = 1024;

// One light of a list, in the scene file's coordinates. A size under 0 is left to suit the scene.
struct ListedLight {
    LightKind kind = LightKind::Point;
    std::string name;
    glm::dvec3 position{0};
    std::optional<glm::dvec3> target;  // of a spot or a rectangle; with none, it faces down
    glm::dvec3 direction{0, 1, 0};     // toward a sun
    int follows = 0;                   // the number of the scene's light whose place it takes, or 0

    glm::dvec3 color{1};
    double intensity = 1;  // candela, or lux for a sun
    double range = 0;      // 0 for no limit
    double clearance = 0;  // nothing this near its centre casts a shadow from it

    double angle = -1;  // a sun's diameter, in degrees
    double radius = -1;
    double width = -1;
    double height = -1;
    double cone = 70;       // a spot's full angle, in degrees
    double innerCone = -1;  // and the angle at which it begins to fade

    bool operator==(const ListedLight&) const = default;
};

// The value of --lights: no list, the scene's own lights, or those of a file. Copies share their lights.
class LightList {
public:
    static constexpr std::string_view offName = "off";
    static constexpr std::string_view sceneName = "scene";

    LightList() = default;
    // `file` is empty for lights that no file holds as they are.
    explicit LightList(std::vector<ListedLight> lights, std::string file = {},
                       std::vector<std::string> warnings = {})
        : contents_(std::make_shared<Contents>(
              Contents{false, std::move(lights), std::move(file), std::move(warnings)})) {}
    static LightList ofScene() {
        LightList list;
        list.contents_ = std::make_shared<Contents>(Contents{.ofScene = true});
        return list;
    }

    bool isOn() const { return contents_ != nullptr; }
    bool isOfScene() const { return isOn() && contents_->ofScene; }
    bool isUnsaved() const { return isOn() && !isOfScene() && contents_->file.empty(); }
    // Empty for the scene's.
    std::span<const ListedLight> lights() const {
        return isOn() ? contents_->lights : std::span<const ListedLight>();
    }
    std::span<const std::string> warnings() const {
        return isOn() ? contents_->warnings : std::span<const std::string>();
    }
    // As the flag takes it. It is empty if the list is unsaved.
    std::string source() const {
        return isOn() && !isOfScene() ? contents_->file : std::string(isOn() ? sceneName : offName);
    }

    bool operator==(const LightList& other) const {
        return contents_ == other.contents_ || (isOn() && other.isOn() && source() == other.source() &&
                                                contents_->lights == other.contents_->lights);
    }

private:
    struct Contents {
        bool ofScene = false;
        std::vector<ListedLight> lights;
        std::string file;
        std::vector<std::string> warnings;
    };

    std::shared_ptr<const Contents> contents_;
};

}  // namespace penumbra
