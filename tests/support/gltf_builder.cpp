#include "support/gltf_builder.h"

#include <map>

#include "support/scene_files.h"

namespace penumbra::test {

int GltfBuilder::add(const char* list, Part part) {
    json[list].push_back(std::move(part));
    return static_cast<int>(json[list].size() - 1);
}

int GltfBuilder::accessor(const std::vector<float>& numbers, const std::string& type) {
    const std::map<std::string, std::size_t> widths{
        {"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}};
    const std::string bytes = bytesOf(numbers) + "pad!";
    const int view =
        add("bufferViews", {{"buffer", 0}, {"byteOffset", bytes_.size()}, {"byteLength", bytes.size()}});
    bytes_ += bytes;
    return add("accessors", {{"bufferView", view},
                             {"componentType", 5126},
                             {"count", numbers.size() / widths.at(type)},
                             {"type", type}});
}

int GltfBuilder::box(const Bounds& bounds, int cuts) {
    corners_.clear();
    std::vector<float> numbers;
    for (int face = 0; face < 6; ++face) {
        const int axis = face / 2;
        for (int cell = 0; cell < cuts * cuts; ++cell) {
            for (const glm::ivec2 corner : {glm::ivec2(0, 0), {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}}) {
                const glm::vec2 across =
                    glm::vec2(glm::ivec2(cell % cuts, cell / cuts) + corner) / static_cast<float>(cuts);
                glm::vec3 place(static_cast<float>(face % 2));
                place[(axis + 2 - face % 2) % 3] = across.x;
                place[(axis + 1 + face % 2) % 3] = across.y;
                const glm::vec3 point = corners_.emplace_back(glm::mix(bounds.min, bounds.max, place));
                numbers.insert(numbers.end(), {point.x, point.y, point.z});
            }
        }
    }
    Part mesh;
    mesh["primitives"][0]["attributes"]["POSITION"] = accessor(numbers, "VEC3");
    return add("meshes", mesh);
}

void GltfBuilder::animate(int node, const std::string& path, const std::vector<float>& times,
                          const std::vector<float>& keys, const std::string& interpolation, int clip) {
    const Part sampler{{"input", accessor(times, "SCALAR")},
                       {"output", accessor(keys, path == "weights"    ? "SCALAR"
                                                 : path == "rotation" ? "VEC4"
                                                                      : "VEC3")},
                       {"interpolation", interpolation}};
    Part& animation = json["animations"][clip];
    animation["channels"].push_back(
        {{"sampler", animation["samplers"].size()}, {"target", {{"node", node}, {"path", path}}}});
    animation["samplers"].push_back(sampler);
}

void GltfBuilder::skinLastBox(float height) {
    std::vector<float> joints;
    std::vector<float> weights;
    for (const glm::vec3 corner : corners_) {
        const float upper = corner.y > height ? 1.0F : corner.y == height ? 0.5F : 0.0F;
        joints.insert(joints.end(), {0, 1, 0, 0});
        weights.insert(weights.end(), {1 - upper, upper, 0, 0});
    }
    const Part attributes{{"JOINTS_0", accessor(joints, "VEC4")}, {"WEIGHTS_0", accessor(weights, "VEC4")}};
    json["meshes"].back()["primitives"][0]["attributes"].update(attributes);
}

std::filesystem::path GltfBuilder::write(const TemporaryFolder& folder) const {
    Part whole = json;
    whole["buffers"][0] = {{"uri", "data.bin"}, {"byteLength", bytes_.size()}};
    folder.write("data.bin", bytes_);
    return folder.write("scene.gltf", whole.dump());
}

Scene GltfBuilder::load() const {
    return loadScene(write(TemporaryFolder()));
}

}  // namespace penumbra::test
