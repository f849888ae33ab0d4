#include <cstring>

#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>
#include <fmt/format.h>

#include "base/parallel.h"
#include "scene/gltf_compression.h"
#include "scene/scene_limits.h"

namespace penumbra::gltf {
namespace {

// Even a flat, regular grid takes more room than this.
constexpr std::size_t mostDracoTrianglesPerByte = 20'000;

[[noreturn]] void failAsDamagedDraco(std::string_view cause) {
    failAsDamaged(fmt::format("its {} stream {}", dracoExtension, cause));
}

struct DracoPrimitive {
    std::size_t meshIndex = 0;
    tinygltf::Primitive* primitive = nullptr;
    std::string_view bytes;
    std::unique_ptr<draco::Mesh> decoded;

    const tinygltf::Value& description() const { return extension(primitive->extensions, dracoExtension); }
    draco::DecoderBuffer stream() const {
        draco::DecoderBuffer buffer;
        buffer.Init(bytes.data(), bytes.size());
        return buffer;
    }
};

// Draco takes memory for whatever its header claims, so the header is read here first.
std::size_t checkedTriangles(const tinygltf::Model& model, const DracoPrimitive& source) {
    draco::DecoderBuffer stream = source.stream();
    draco::DracoHeader header{};
    bool valid = draco::PointCloudDecoder::DecodeHeader(&stream, &header).ok() &&
                 header.encoder_type == draco::TRIANGULAR_MESH;
    if (valid && (header.version_major != 2 || header.version_minor < 2)) {
        failAsDamagedDraco(
            fmt::format("has version {}.{}, and glTF uses 2.2", header.version_major, header.version_minor));
    }
    stream.set_bitstream_version(DRACO_BITSTREAM_VERSION(2, 2));
    if (draco::GeometryMetadata skipped; valid && (header.flags & METADATA_FLAG_MASK) != 0) {
        valid = draco::MetadataDecoder().DecodeGeometryMetadata(&stream, &skipped);
    }
    std::uint32_t triangles = 0;
    std::uint32_t vertices = 0;
    std::uint8_t traversal = 0;
    valid =
        valid && (header.encoder_method == draco::MESH_SEQUENTIAL_ENCODING
                      ? draco::DecodeVarint(&triangles, &stream) && draco::DecodeVarint(&vertices, &stream)
                      : stream.Decode(&traversal) && draco::DecodeVarint(&vertices, &stream) &&
                            draco::DecodeVarint(&triangles, &stream));
    if (!valid) {
        failAsDamagedDraco("has no valid header");
    }
    const std::size_t claimed = std::max(triangles, vertices / 3);
    // Encoders split and merge vertices, so accessors are often a little out.
    const int indices = source.primitive->indices;
    const bool expected = indices < 0 || triangles <= element(model.accessors, indices, "accessor").count;
    if (!expected || claimed > mostDracoTrianglesPerByte * source.bytes.size()) {
        failAsDamagedDraco(fmt::format("claims {} triangles and {} vertices in {} bytes", triangles, vertices,
                                       source.bytes.size()));
    }
    return claimed;
}

void decodeDraco(DracoPrimitive& source) {
    draco::DecoderBuffer stream = source.stream();
    auto result = draco::Decoder().DecodeMeshFromBuffer(&stream);
    if (!result.ok()) {
        failAsDamagedDraco("cannot be decoded");
    }
    source.decoded = std::move(result).value();
}

int addAccessor(tinygltf::Accessor accessor, std::vector<unsigned char> bytes, tinygltf::Model& model) {
    accessor.bufferView = static_cast<int>(model.bufferViews.size());
    accessor.byteOffset = 0;
    holdInView(std::move(bytes), model.bufferViews.emplace_back(), model);
    model.accessors.push_back(std::move(accessor));
    return static_cast<int>(model.accessors.size() - 1);
}

int addDracoIndices(const draco::Mesh& mesh, tinygltf::Model& model) {
    tinygltf::Accessor accessor;
    accessor.type = TINYGLTF_TYPE_SCALAR;
    accessor.componentType = TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
    accessor.count = std::size_t{3} * mesh.num_faces();
    std::vector<unsigned char> bytes(accessor.count * sizeof(std::uint32_t));
    for (draco::FaceIndex face(0); face < mesh.num_faces(); ++face) {
        const draco::Mesh::Face& points = mesh.face(face);
        const std::array<std::uint32_t, 3> corners{points[0].value(), points[1].value(), points[2].value()};
        std::memcpy(&bytes[face.value() * sizeof(corners)], corners.data(), sizeof(corners));
    }
    return addAccessor(accessor, std::move(bytes), model);
}

// The stream's own type is kept, and the accessor says whether it is normalised.
int addDracoAttribute(const draco::Mesh& mesh, int id, tinygltf::Accessor accessor, tinygltf::Model& model) {
    const draco::PointAttribute* attribute = mesh.GetAttributeByUniqueId(id);
    const int components = tinygltf::GetNumComponentsInType(accessor.type);
    if (attribute == nullptr || attribute->num_components() < components || components < 1) {
        failAsDamagedDraco(fmt::format("has no attribute {} of the type that its accessor gives", id));
    }
    static_assert(draco::DT_UINT32 - draco::DT_INT8 ==
                  TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT - TINYGLTF_COMPONENT_TYPE_BYTE);
    accessor.componentType = attribute->data_type() == draco::DT_FLOAT32 ? TINYGLTF_COMPONENT_TYPE_FLOAT
                             : attribute->data_type() <= draco::DT_UINT32
                                 ? TINYGLTF_COMPONENT_TYPE_BYTE + attribute->data_type() - draco::DT_INT8
                                 : 0;
    accessor.count = mesh.num_points();
    const auto elementBytes =
        static_cast<std::size_t>(components) * draco::DataTypeLength(attribute->data_type());
    std::vector<unsigned char> bytes(accessor.count * elementBytes);
    for (draco::PointIndex point(0); point < mesh.num_points(); ++point) {
        if (attribute->mapped_index(point).value() >= attribute->size()) {
            failAsDamagedDraco("has a vertex with no value");
        }
        std::memcpy(&bytes[point.value() * elementBytes], attribute->GetAddressOfMappedIndex(point),
                    elementBytes);
    }
    return addAccessor(accessor, std::move(bytes), model);
}

void storeDraco(DracoPrimitive& source, tinygltf::Model& model) {
    const std::unique_ptr<draco::Mesh> mesh = std::move(source.decoded);
    source.primitive->mode = TINYGLTF_MODE_TRIANGLES;
    source.primitive->indices = addDracoIndices(*mesh, model);
    for (auto& [name, accessor] : source.primitive->attributes) {
        if (const int id = indexOr(member(member(source.description(), "attributes"), name), -1); id >= 0) {
            accessor = addDracoAttribute(*mesh, id, element(model.accessors, accessor, "accessor"), model);
        }
    }
}

}  // namespace

void decodeDracoPrimitives(tinygltf::Model& model) {
    std::vector<DracoPrimitive> sources;
    std::size_t triangles = 0;
    for (std::size_t mesh = 0; mesh < model.meshes.size(); ++mesh) {
        for (tinygltf::Primitive& primitive : model.meshes[mesh].primitives) {
            if (primitive.extensions.contains(dracoExtension)) {
                DracoPrimitive& source = sources.emplace_back(DracoPrimitive{mesh, &primitive});
                decodeWithin("mesh", mesh, dracoExtension, [&] {
                    source.bytes = viewBytes(model, indexOr(member(source.description(), "bufferView"), -1));
                    triangles += checkedTriangles(model, source);
                });
            }
        }
    }
    if (triangles > limits::triangles) {
        throw Error(fmt::format("its {} streams hold {} triangles, and the limit is {}; simplify it",
                                dracoExtension, triangles, limits::triangles));
    }
    parallelFor(sources.size(), [&](std::size_t i) {
        decodeWithin("mesh", sources[i].meshIndex, dracoExtension, [&] { decodeDraco(sources[i]); });
    });
    for (DracoPrimitive& source : sources) {
        decodeWithin("mesh", source.meshIndex, dracoExtension, [&] { storeDraco(source, model); });
    }
}

}  // namespace penumbra::gltf
