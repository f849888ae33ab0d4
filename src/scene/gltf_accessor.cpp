#include "scene/gltf_accessor.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <type_traits>

#include <fmt/format.h>

namespace penumbra::gltf {
namespace {

template <typename Stored>
double storedNumber(const char* bytes, bool normalized) {
    Stored value{};
    std::memcpy(&value, bytes, sizeof value);
    const auto number = static_cast<double>(value);
    return normalized && std::is_integral_v<Stored>
               ? std::max(number / std::numeric_limits<Stored>::max(), -1.0)
               : number;
}

double component(const char* bytes, int type, bool normalized) {
    switch (type) {
        case TINYGLTF_COMPONENT_TYPE_BYTE:
            return storedNumber<std::int8_t>(bytes, normalized);
        case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
            return storedNumber<std::uint8_t>(bytes, normalized);
        case TINYGLTF_COMPONENT_TYPE_SHORT:
            return storedNumber<std::int16_t>(bytes, normalized);
        case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
            return storedNumber<std::uint16_t>(bytes, normalized);
        case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
            return storedNumber<std::uint32_t>(bytes, normalized);
        case TINYGLTF_COMPONENT_TYPE_FLOAT:
            return storedNumber<float>(bytes, normalized);
        default:
            failAsDamaged(fmt::format("{} is not a component type of glTF", type));
    }
}

std::size_t componentSize(int type) {
    return std::max(tinygltf::GetComponentSizeInBytes(type), 1);  // `component` refuses an unknown type
}

}  // namespace

Accessor::Accessor(const tinygltf::Model& model, int index, int leastComponents) : index_(index) {
    const tinygltf::Accessor& source = element(model.accessors, index, "accessor");
    size_ = source.count;
    componentType_ = source.componentType;
    components_ = tinygltf::GetNumComponentsInType(source.type);
    componentBytes_ = componentSize(componentType_);
    normalized_ = source.normalized;
    if (components_ < leastComponents || components_ > std::max(leastComponents, 4)) {
        failAsDamaged(fmt::format("accessor {} has the wrong type for its use", index));
    }
    if (source.bufferView >= 0) {
        const std::size_t packed = components_ * componentBytes_;
        const std::size_t given = element(model.bufferViews, source.bufferView, "buffer view").byteStride;
        if (given != 0 && given < packed) {
            failAsDamaged(fmt::format("accessor {} has elements wider than its stride", index));
        }
        stride_ = std::max(given, packed);
        values_ = region(model, source.bufferView, source.byteOffset, size_, stride_, packed);
    }
    if (source.sparse.isSparse) {
        readSparse(model, source);
    }
}

glm::dvec4 Accessor::at(std::size_t index, int matrixColumn) const {
    if (index >= size_) {
        failAsDamaged(
            fmt::format("the index {} is out of range: accessor {} has {} elements", index, index_, size_));
    }
    const char* bytes = values_.empty() ? nullptr : values_.data() + index * stride_;
    if (const auto replaced = std::ranges::lower_bound(sparseIndices_, index);
        replaced != sparseIndices_.end() && *replaced == index) {
        bytes = sparseValues_.data() + (replaced - sparseIndices_.begin()) * componentBytes_ * components_;
    }
    glm::dvec4 value(0);
    for (int i = 0; bytes != nullptr && i < std::min(components_, 4); ++i) {
        value[i] = component(bytes + (4 * matrixColumn + i) * componentBytes_, componentType_, normalized_);
    }
    return value;
}

// Divides instead of multiplying, so that no count can overflow its way past the check.
std::string_view Accessor::region(const tinygltf::Model& model, int view, std::size_t offset,
                                  std::size_t count, std::size_t stride, std::size_t elementBytes) const {
    const std::string_view bytes = viewBytes(model, view);
    const std::size_t room = bytes.size() - std::min(offset, bytes.size());
    if (count > 0 && (room < elementBytes || count - 1 > (room - elementBytes) / stride)) {
        failAsDamaged(fmt::format("accessor {} runs past the end of its buffer view", index_));
    }
    return bytes.substr(bytes.size() - room);
}

void Accessor::readSparse(const tinygltf::Model& model, const tinygltf::Accessor& source) {
    const auto& sparse = source.sparse;
    const auto count = static_cast<std::size_t>(sparse.count);
    const std::size_t indexBytes = componentSize(sparse.indices.componentType);
    const std::size_t packed = components_ * componentBytes_;
    const std::string_view indices =
        region(model, sparse.indices.bufferView, sparse.indices.byteOffset, count, indexBytes, indexBytes);
    sparseValues_ = region(model, sparse.values.bufferView, sparse.values.byteOffset, count, packed, packed);
    double previous = -1;
    for (std::size_t i = 0; i < count; ++i) {
        const double index = component(indices.data() + i * indexBytes, sparse.indices.componentType, false);
        if (!(index > previous && index < static_cast<double>(size_))) {
            failAsDamaged(fmt::format("accessor {} has sparse indices out of range or out of order", index_));
        }
        sparseIndices_.push_back(static_cast<std::size_t>(index));
        previous = index;
    }
}

}  // namespace penumbra::gltf
