#include <span>

#include <fmt/format.h>
#include <meshoptimizer.h>

#include "base/error.h"
#include "scene/gltf_compression.h"
#include "scene/scene_limits.h"

namespace penumbra::gltf {
namespace {

// The tightest of the three codecs stores sixteen equal bytes in two bits.
constexpr std::size_t bestMeshoptRatio = 64;

[[noreturn]] void failAsDamagedStream(std::string_view cause) {
    failAsDamaged(fmt::format("its {} stream {}", meshoptExtension, cause));
}

class MeshoptStream {
public:
    // meshoptimizer asserts what is checked here.
    MeshoptStream(const tinygltf::Model& model, const tinygltf::Value& description)
        : count_(sizeIn(description, "count")),
          stride_(sizeIn(description, "byteStride")),
          mode_(textIn(description, "mode")),
          filter_(textIn(description, "filter")) {
        const auto& buffer =
            element(model.buffers, indexOr(member(description, "buffer"), -1), "buffer").data;
        const std::size_t offset = sizeIn(description, "byteOffset");
        const std::size_t length = sizeIn(description, "byteLength");
        if (offset > buffer.size() || length > buffer.size() - offset) {
            failAsDamagedStream("runs past the end of its buffer");
        }
        bytes_ = std::span(buffer).subspan(offset, length);
        if (!hasValidLayout()) {
            failAsDamagedStream("has a mode, a filter, a stride and a count that do not go together");
        }
        if (decodedBytes() > bestMeshoptRatio * length) {
            failAsDamagedStream(
                fmt::format("claims {} bytes, which its {} cannot hold", decodedBytes(), length));
        }
    }

    std::size_t decodedBytes() const { return count_ * stride_; }

    std::vector<unsigned char> decode() const {
        std::vector<unsigned char> decoded(decodedBytes());
        using Decoder = int (*)(void*, std::size_t, std::size_t, const unsigned char*, std::size_t);
        const Decoder decoder = mode_ == "ATTRIBUTES"  ? meshopt_decodeVertexBuffer
                                : mode_ == "TRIANGLES" ? Decoder{meshopt_decodeIndexBuffer}
                                                       : Decoder{meshopt_decodeIndexSequence};
        if (count_ > 0 && decoder(decoded.data(), count_, stride_, bytes_.data(), bytes_.size()) != 0) {
            failAsDamagedStream("cannot be decoded");
        }
        if (isFiltered()) {
            const auto filter = filter_ == "OCTAHEDRAL"   ? meshopt_decodeFilterOct
                                : filter_ == "QUATERNION" ? meshopt_decodeFilterQuat
                                                          : meshopt_decodeFilterExp;
            filter(decoded.data(), count_, stride_);
        }
        return decoded;
    }

private:
    static std::size_t sizeIn(const tinygltf::Value& description, const char* key) {
        const double size = numberOr(member(description, key), 0);
        if (size < 0 || size > limits::sceneFileBytes) {
            failAsDamagedStream(fmt::format("has an impossible {}", key));
        }
        return static_cast<std::size_t>(size);
    }
    static std::string textIn(const tinygltf::Value& description, const char* key) {
        return member(description, key).IsString() ? description.Get(key).Get<std::string>() : "NONE";
    }

    bool isFiltered() const { return filter_ != "NONE"; }
    bool hasValidLayout() const {
        if (mode_ != "ATTRIBUTES") {
            return (mode_ == "INDICES" || (mode_ == "TRIANGLES" && count_ % 3 == 0)) &&
                   (stride_ == 2 || stride_ == 4) && !isFiltered();
        }
        return stride_ > 0 && stride_ <= 256 && stride_ % 4 == 0 &&
               (!isFiltered() || filter_ == "EXPONENTIAL" || (filter_ == "OCTAHEDRAL" && stride_ <= 8) ||
                (filter_ == "QUATERNION" && stride_ == 8));
    }

    std::size_t count_;
    std::size_t stride_;
    std::string mode_;
    std::string filter_;
    std::span<const unsigned char> bytes_;
};

}  // namespace

void decodeMeshoptViews(tinygltf::Model& model) {
    std::vector<std::pair<std::size_t, MeshoptStream>> streams;
    std::size_t decodedBytes = 0;
    for (std::size_t view = 0; view < model.bufferViews.size(); ++view) {
        if (const tinygltf::Value& description =
                extension(model.bufferViews[view].extensions, meshoptExtension);
            description.IsObject()) {
            within("buffer view", view, "",
                   [&] { streams.emplace_back(view, MeshoptStream(model, description)); });
            decodedBytes += streams.back().second.decodedBytes();
        }
    }
    if (decodedBytes > limits::decompressedBytes) {
        throw Error(fmt::format("its {} streams hold {} MB, and the limit is {}; simplify it",
                                meshoptExtension, decodedBytes / limits::mebibyte,
                                limits::decompressedBytes / limits::mebibyte));
    }
    std::vector<std::vector<unsigned char>> decoded;
    for (const auto& stream : streams) {
        decodeWithin("buffer view", stream.first, meshoptExtension,
                     [&] { decoded.push_back(stream.second.decode()); });
    }
    // The streams point into the buffers, which may move as more are added.
    for (std::size_t i = 0; i < streams.size(); ++i) {
        holdInView(std::move(decoded[i]), model.bufferViews[streams[i].first], model);
    }
}

}  // namespace penumbra::gltf
