#include "scene/gltf_model.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "scene/file_finder.h"
#include "scene/gltf_compression.h"
#include "scene/gltf_json.h"
#include "scene/scene_limits.h"

namespace penumbra::gltf {
namespace {

void requireKnownExtensions(const tinygltf::Model& model) {
    constexpr std::array known{"KHR_texture_transform", "KHR_mesh_quantization", "EXT_mesh_gpu_instancing",
                               "KHR_lights_punctual",   dracoExtension,          meshoptExtension,
                               "EXT_texture_webp",      "KHR_texture_basisu"};
    for (const std::string& name : model.extensionsRequired) {
        // The material extensions change only how a surface shines.
        if (std::ranges::count(known, name) == 0 && !name.starts_with("KHR_materials_")) {
            throw Error(fmt::format(
                "it requires the extension {}, which Penumbra lacks; export it without that", excerpt(name)));
        }
    }
}

// tinygltf's own file access would block on a pipe, has no size limit, and tries the working directory.
struct SideFiles {
    std::filesystem::path folder;
    FileFinder finder;

    static bool read(std::vector<unsigned char>* bytes, std::string* problem, const std::string& name,
                     void* self) {
        SideFiles& files = *static_cast<SideFiles*>(self);
        try {
            const std::string contents =
                readBytes(files.finder.find(files.folder, name), limits::sceneFileBytes);
            bytes->assign(contents.begin(), contents.end());
            return true;
        } catch (const Error& error) {
            *problem = error.what();
            return false;
        }
    }
};

template <typename Callbacks>
Callbacks sideFileCallbacks(SideFiles& files) {
    Callbacks callbacks{};
    callbacks.FileExists = [](const std::string&, void*) { return true; };
    callbacks.ExpandFilePath = [](const std::string& name, void*) { return name; };
    callbacks.ReadWholeFile = SideFiles::read;
    callbacks.WriteWholeFile = [](std::string*, const std::string&, const std::vector<unsigned char>&,
                                  void*) { return false; };
    if constexpr (requires { callbacks.GetFileSizeInBytes; }) {  // newer versions ask; `read` has the limit
        callbacks.GetFileSizeInBytes = [](std::size_t* size, std::string*, const std::string&, void*) {
            *size = 1;
            return true;
        };
    }
    callbacks.user_data = &files;
    return callbacks;
}

bool keepEncoded(tinygltf::Image* image, int /*index*/, std::string* /*error*/, std::string* /*warning*/,
                 int /*width*/, int /*height*/, const unsigned char* bytes, int size, void* /*user*/) {
    if (image->bufferView < 0 && image->uri.empty()) {
        image->image.assign(bytes, bytes + size);
    }
    return true;
}

std::string firstComplaint(std::string_view complaints) {
    std::string_view first = trimmed(complaints.substr(0, std::min<std::size_t>(complaints.find('\n'), 400)));
    for (const std::string_view ownWords : {"cannot read ", "parse error at "}) {
        first.remove_prefix(first.find(ownWords) == std::string_view::npos ? 0 : first.find(ownWords));
    }
    return std::string(first.substr(0, first.find_last_not_of('.') + 1));
}

}  // namespace

tinygltf::Model parseModel(const std::filesystem::path& file, std::string bytes,
                           std::vector<std::string>& warnings) {
    const bool binary = bytes.starts_with("glTF");
    if (!binary) {
        bytes = decodeText(std::move(bytes));
        if (!trimmed(bytes).starts_with('{')) {
            throw Error("it is neither glTF's JSON nor a GLB; check that it is the right file");
        }
    }
    prepareJson(bytes);

    SideFiles files{.folder = file.parent_path()};
    tinygltf::TinyGLTF parser;
    parser.SetFsCallbacks(sideFileCallbacks<tinygltf::FsCallbacks>(files));
    parser.SetImageLoader(keepEncoded, nullptr);
    tinygltf::Model model;
    std::string errors;
    std::string remarks;
    const auto size = static_cast<unsigned>(bytes.size());
    const auto* unsignedBytes = reinterpret_cast<const unsigned char*>(bytes.data());
    bool parsed = false;
    try {
        parsed = binary ? parser.LoadBinaryFromMemory(&model, &errors, &remarks, unsignedBytes, size, "")
                        : parser.LoadASCIIFromString(&model, &errors, &remarks, bytes.data(), size, "");
    } catch (const std::logic_error&) {  // it indexes an empty buffer
        errors = "a buffer is empty or has an impossible length";
    }

    // These two explain a failure better than its symptom does.
    requireKnownExtensions(model);
    if (!model.asset.version.empty() && !model.asset.version.starts_with("2.")) {
        throw Error(fmt::format("it is glTF {}; convert it to glTF 2.0", excerpt(model.asset.version)));
    }
    const std::string complaint = firstComplaint(errors);
    if (!parsed && complaint.starts_with("cannot read ")) {
        throw Error(complaint);
    }
    if (!parsed) {
        failAsDamaged(complaint.empty() ? "it is not valid glTF" : complaint);
    }
    if (!complaint.empty()) {
        warnings.push_back("a part of it is skipped: " + complaint);
    }
    decodeMeshoptViews(model);
    decodeDracoPrimitives(model);
    return model;
}

void failAsDamaged(std::string_view cause) {
    throw Error(fmt::format("{}; copy or export the file again", cause));
}

void failAsMissing(std::string_view what, int index) {
    failAsDamaged(fmt::format("it points to {} {}, which does not exist", what, index));
}

void within(std::string_view what, std::size_t index, std::string_view name,
            const std::function<void()>& read) {
    try {
        read();
    } catch (const Error& error) {
        throw Error(fmt::format("{} {}{}: {}", what, index,
                                name.empty() ? "" : fmt::format(" \"{}\"", excerpt(name)), error.what()));
    }
}

std::string_view viewBytes(const tinygltf::Model& model, int bufferView) {
    const tinygltf::BufferView& view = element(model.bufferViews, bufferView, "buffer view");
    const std::vector<unsigned char>& buffer = element(model.buffers, view.buffer, "buffer").data;
    if (view.byteOffset > buffer.size() || view.byteLength > buffer.size() - view.byteOffset) {
        failAsDamaged(fmt::format("buffer view {} runs past the end of its buffer", bufferView));
    }
    return {reinterpret_cast<const char*>(buffer.data()) + view.byteOffset, view.byteLength};
}

const tinygltf::Value& member(const tinygltf::Value& object, const std::string& name) {
    static const tinygltf::Value null;
    return object.Has(name) ? object.Get(name) : null;
}

const tinygltf::Value& extension(const tinygltf::ExtensionMap& extensions, std::string_view name) {
    static const tinygltf::Value null;
    const auto found = extensions.find(std::string(name));
    return found == extensions.end() ? null : found->second;
}

double numberOr(const tinygltf::Value& value, double fallback) {
    return value.IsNumber() ? value.GetNumberAsDouble() : fallback;
}

int indexOr(const tinygltf::Value& value, int fallback) {
    return value.IsInt() ? value.GetNumberAsInt() : fallback;
}

}  // namespace penumbra::gltf
