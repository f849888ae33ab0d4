// The geometry of an OBJ file. tinyobjloader reads the materials but not this, because it takes "nan" or
// a damaged number for zero without a word, and miscounts polygons of more than 255 corners.

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include <fmt/format.h>
#include <glm/gtc/color_space.hpp>

#include "base/error.h"
#include "base/text.h"
#include "scene/obj_materials.h"
#include "scene/obj_words.h"
#include "scene/scene_limits.h"
#include "scene/up_axis.h"

namespace penumbra {
namespace {

// Statements of the format that describe nothing that we draw.
constexpr std::array<std::string_view, 11> ignoredStatements{
    "l", "p", "vp", "vw", "mg", "lod", "bevel", "c_interp", "d_interp", "usemap", "maplib"};

// A face may point ahead to a vertex, so the highest index is checked when the file ends.
struct HighestIndex {
    std::size_t value = 0;
    std::size_t line = 0;
};

struct ObjFace {
    std::uint32_t cornerCount;
    std::uint32_t material;
    std::uint32_t smoothing;
};

class ObjReader {
public:
    explicit ObjReader(SceneDraft& draft) : draft_(draft) {}

    const std::vector<std::string>& libraryLines() const { return libraryLines_; }

    void read(std::string_view text, const StageProgress& progress) {
        std::string joined;
        for (std::string_view rest = text; !rest.empty();) {
            std::string_view line = takeLine(rest);
            if (++line_ % 65536 == 0) {
                progress(1 - static_cast<float>(rest.size()) / static_cast<float>(text.size()));
            }
            unfinishedLine_ = rest.empty() && !text.ends_with('\n');
            if (line.ends_with('\\') && line.find('#') == std::string_view::npos) {
                joined.append(line).back() = ' ';  // it continues on the next line
                continue;
            }
            readStatement(joined.empty() ? line : joined.append(line));
            joined.clear();
        }
        readStatement(joined);
    }

    void finish() {
        if (faces_.empty()) {
            throw Error(
                draft_.positions.empty()
                    ? "it has no vertices or faces; check that it is an OBJ, glTF or GLB file"
                    : "it has vertices but no faces; it is cut short, or a point cloud to be meshed first");
        }
        unfinishedLine_ = false;
        requireInRange(highestPosition_, draft_.positions.size(), "vertex");
        forgetIfAbsent(highestUv_, draft_.uvs.size(), &Corner::uv, "texture coordinate");
        forgetIfAbsent(highestNormal_, draft_.normals.size(), &Corner::normal, "normal");
        draft_.triangles.reserve(triangleCount_);
        std::span<const Corner> corners = corners_;
        for (const ObjFace& face : faces_) {
            draft_.addFace(corners.first(face.cornerCount), face.material, face.smoothing);
            corners = corners.subspan(face.cornerCount);
        }
        convertColors();
    }

private:
    [[noreturn]] void fail(const std::string& cause) const {
        throw Error(fmt::format("line {}: {}; {}", line_, cause,
                                unfinishedLine_ ? "the file is cut short, so copy or export it again"
                                                : "mend that line or export the model again"));
    }

    void readStatement(std::string_view line) {
        const std::string_view keyword = takeWord(line);
        if (keyword == "v") {
            readPosition(line);
        } else if (keyword == "vt") {
            draft_.uvs.emplace_back(readAttribute(line, 1));
        } else if (keyword == "vn") {
            draft_.normals.emplace_back(readAttribute(line, 3));
        } else if (keyword == "f") {
            readFace(line);
        } else if (keyword == "s") {
            const std::string_view word = takeWord(line);
            const double group = numberFromWord(word).value_or(word == "on" ? 1 : 0);
            smoothing_ = static_cast<std::uint32_t>(std::clamp(group, 0.0, 4e9));
        } else if (keyword == "o" || keyword == "g") {
            draft_.parts.push_back({std::string(trimmed(line)), triangleCount_});
        } else if (keyword == "usemtl") {
            materialName_ = trimmed(line);
            material_.reset();
        } else if (keyword == "mtllib" && !trimmed(line).empty()) {
            libraryLines_.emplace_back(trimmed(line));
        } else if (!keyword.empty() && std::ranges::count(ignoredStatements, keyword) == 0 && !metUnknown_) {
            metUnknown_ = true;
            draft_.warnings.push_back(fmt::format(
                "line {}: \"{}\" is skipped, like all that is not a polygon mesh", line_, excerpt(keyword)));
        }
        // People leave the last line open in small files; exporters do not.
        if (unfinishedLine_ && line_ > 1000 && (keyword.starts_with('v') || keyword == "f")) {
            draft_.warnings.push_back(fmt::format("line {} has no end: the file may be cut short", line_));
        }
    }

    void readPosition(std::string_view line) {
        std::array<double, 6> numbers{};
        std::size_t count = 0;
        for (std::string_view word; count < numbers.size() && !(word = takeWord(line)).empty(); ++count) {
            const std::optional<double> number = numberFromWord(word);
            if (!number && count < 3) {
                fail(fmt::format("\"{}\" in a vertex is not a finite number", excerpt(word)));
            }
            if (!number) {
                requireNanOrInfinity(word);  // the vertex then has no colour
                break;
            }
            numbers[count] = *number;
        }
        if (count < 3) {
            fail("a vertex needs three coordinates");
        }
        if (count == 6) {
            colors_.resize(draft_.positions.size(), glm::vec3(-1));
            colors_.emplace_back(glm::clamp(glm::dvec3(numbers[3], numbers[4], numbers[5]), 0.0, 255.0));
        }
        draft_.positions.emplace_back(numbers[0], numbers[1], numbers[2]);
    }

    // Exporters write NaN normals and texture coordinates for collapsed faces. They count as absent.
    glm::dvec3 readAttribute(std::string_view line, int required) const {
        glm::dvec3 value(0);
        for (int i = 0; i < 3; ++i) {
            const std::string_view word = takeWord(line);
            if (const std::optional<double> number = numberFromWord(word)) {
                value[i] = std::clamp(*number, -1e30, 1e30);
            } else if (word.empty() && i < required) {
                fail("a number is missing");
            } else if (!word.empty()) {
                requireNanOrInfinity(word);
                return glm::dvec3(0);
            }
        }
        return value;
    }

    void requireNanOrInfinity(std::string_view word) const {
        const std::string lower = lowerCase(word);
        if (std::ranges::none_of(std::array{"nan", "inf", "1.#"},
                                 [&](const char* mark) { return lower.find(mark) != std::string::npos; })) {
            fail(fmt::format("\"{}\" is not a number", excerpt(word)));
        }
    }

    void readFace(std::string_view line) {
        const std::size_t first = corners_.size();
        for (std::string_view word; !(word = takeWord(line)).empty();) {
            corners_.push_back(readCorner(word));
            if (corners_.size() - first > limits::polygonCorners) {
                fail(fmt::format("a face has more corners than the limit of {}", limits::polygonCorners));
            }
        }
        const std::size_t count = corners_.size() - first;
        if (unfinishedLine_ && (count < 3 || !sameAttributes(corners_[first], corners_.back()))) {
            fail("the last face is incomplete");
        }
        if (count < 3) {  // a stray line or point
            corners_.resize(first);
            return;
        }
        triangleCount_ += count - 2;
        if (triangleCount_ > limits::triangles) {
            throw Error(
                fmt::format("it has more triangles than the limit of {}; simplify it", limits::triangles));
        }
        faces_.push_back({static_cast<std::uint32_t>(count), currentMaterial(), smoothing_});
    }

    static bool sameAttributes(const Corner& a, const Corner& b) {
        return (a.uv == Corner::none) == (b.uv == Corner::none) &&
               (a.normal == Corner::none) == (b.normal == Corner::none);
    }

    Corner readCorner(std::string_view word) {
        std::string_view rest = word;
        const Corner corner{.position = takeIndex(rest, draft_.positions.size(), highestPosition_),
                            .uv = takeIndex(rest, draft_.uvs.size(), highestUv_),
                            .normal = takeIndex(rest, draft_.normals.size(), highestNormal_)};
        if (corner.position == Corner::none || !rest.empty()) {
            fail(fmt::format("\"{}\" is not a valid corner: indices are whole numbers that count from 1",
                             excerpt(word)));
        }
        return corner;
    }

    // Takes one index and its slash. An empty one or 0 is none; a negative one counts back from the latest.
    std::uint32_t takeIndex(std::string_view& text, std::size_t defined, HighestIndex& highest) const {
        text.remove_prefix(text.starts_with('+') ? 1 : 0);
        std::int64_t index = 0;
        const auto [stop, failure] = std::from_chars(text.data(), text.data() + text.size(), index);
        const std::string_view digits = text.substr(0, stop - text.data());
        if (failure == std::errc::result_out_of_range || index < -static_cast<std::int64_t>(defined)) {
            fail(fmt::format("the index {} is out of range", excerpt(digits)));
        }
        text.remove_prefix(digits.size());
        if (text.starts_with('/')) {
            text.remove_prefix(1);
        } else if (!text.empty()) {
            fail(fmt::format("\"{}\" does not belong in an index", excerpt(text)));
        }
        if (index > static_cast<std::int64_t>(highest.value)) {
            highest = {static_cast<std::size_t>(index), line_};
        }
        return index == 0 ? Corner::none
                          : static_cast<std::uint32_t>(index > 0 ? index - 1 : defined + index);
    }

    std::uint32_t currentMaterial() {
        if (!material_) {
            const auto [entry, isNew] =
                materials_.try_emplace(materialName_, static_cast<std::uint32_t>(materials_.size()));
            if (isNew) {
                draft_.materials.push_back({.name = materialName_});
            }
            material_ = entry->second;
        }
        return *material_;
    }

    void requireInRange(const HighestIndex& highest, std::size_t count, std::string_view what) {
        if (highest.value > count) {
            line_ = highest.line;
            fail(fmt::format("the index {} is out of range: the last {} is number {}", highest.value, what,
                             count));
        }
    }

    // Some exporters write "1/1/1" even when they write no texture coordinates or normals at all.
    void forgetIfAbsent(const HighestIndex& highest, std::size_t count, std::uint32_t Corner::*index,
                        std::string_view what) {
        if (count > 0) {
            requireInRange(highest, count, what);
        } else if (highest.value > 0) {
            draft_.warnings.push_back(
                fmt::format("line {} uses a {}, but the file has none", highest.line, what));
            for (Corner& corner : corners_) {
                corner.*index = Corner::none;
            }
        }
    }

    // Vertex colours are sRGB, from 0 to 1 or from 0 to 255.
    void convertColors() {
        const bool bytes = std::ranges::any_of(colors_, [](glm::vec3 c) {
            return std::max({c.r, c.g, c.b}) > 2;
        });
        for (const glm::vec3 color : colors_) {
            const glm::vec3 srgb =
                color.r < 0 ? glm::vec3(1) : glm::min(color / (bytes ? 255.0F : 1.0F), 1.0F);
            draft_.colors.emplace_back(glm::round(255.0F * glm::convertSRGBToLinear(srgb)), 255);
        }
    }

    SceneDraft& draft_;
    std::vector<Corner> corners_;
    std::vector<ObjFace> faces_;
    std::vector<glm::vec3> colors_;  // negative for a vertex that has none
    std::vector<std::string> libraryLines_;
    std::map<std::string, std::uint32_t> materials_;
    std::string materialName_;
    std::optional<std::uint32_t> material_;  // made with its first face, so that unused ones cost nothing
    std::uint32_t smoothing_ = DraftTriangle::smoothUnlessCreased;
    HighestIndex highestPosition_;
    HighestIndex highestUv_;
    HighestIndex highestNormal_;
    std::size_t triangleCount_ = 0;
    std::size_t line_ = 0;
    bool unfinishedLine_ = false;
    bool metUnknown_ = false;
};

UpHint readObjText(ObjReader& reader, std::string bytes, const StageProgress& progress) {
    const std::string text = decodeText(std::move(bytes));
    if (text.find('\0') != std::string::npos) {
        throw Error("it holds binary data that is not GLB; export the scene as OBJ, glTF or GLB");
    }
    reader.read(text, progress);
    return exporterUpHint(text);
}

}  // namespace

SceneFile readObj(const std::filesystem::path& file, std::string bytes, const StageProgress& progress) {
    SceneFile scene;
    ObjReader reader(scene.draft);
    scene.draft.upHint = readObjText(reader, std::move(bytes), progress);
    reader.finish();
    readObjMaterials(file, reader.libraryLines(), scene);
    return scene;
}

}  // namespace penumbra
