#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include <glm/vec4.hpp>

#include "scene/gltf_model.h"

namespace penumbra::gltf {

// Reads the elements of an accessor in place, whatever their type, stride or sparse replacements.
class Accessor {
public:
    // Throws Error unless every element lies inside its buffer and has at least this many components.
    Accessor(const tinygltf::Model& model, int index, int leastComponents);

    std::size_t size() const { return size_; }
    // Components that it lacks are 0. Throws Error for an element past the end.
    glm::dvec4 at(std::size_t index, int matrixColumn = 0) const;

private:
    std::string_view region(const tinygltf::Model& model, int view, std::size_t offset, std::size_t count,
                            std::size_t stride, std::size_t elementBytes) const;
    void readSparse(const tinygltf::Model& model, const tinygltf::Accessor& source);

    int index_;
    std::size_t size_ = 0;
    int componentType_ = 0;
    int components_ = 0;
    std::size_t componentBytes_ = 0;
    std::size_t stride_ = 0;
    bool normalized_ = false;
    std::string_view values_;  // empty when all are zero
    std::vector<std::size_t> sparseIndices_;
    std::string_view sparseValues_;
};

}  // namespace penumbra::gltf
