#include "geometry/ray_tree.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include <fmt/format.h>
#include <glm/gtc/type_ptr.hpp>

#include "base/error.h"
#include "base/parallel.h"
#include "bindings.h"
#include "geometry/ray_parts.h"

namespace penumbra {
namespace {

constexpr std::size_t texelsPerTriangle = 3;

GLsizeiptr bytesOfTexels(std::size_t texels) {
    return static_cast<GLsizeiptr>(texels * sizeof(PenumbraTexel));
}

Error treeTooLarge(TreeOf contents, std::size_t texels, std::string_view limit) {
    const bool ofGlass = contents == TreeOf::Glass;
    return Error{fmt::format("this scene's {} needs {} MiB or more, but {}. {}",
                             ofGlass ? "tree of glass" : "ray tree", (bytesOfTexels(texels) >> 20) + 1, limit,
                             ofGlass ? "Give --glass-shadows off"
                                     : "Choose a technique that reads only a shadow map, such as layered")};
}

// Packed things that will lie one after another in the buffer. They stay apart until they are uploaded, so
// that a large scene is not in memory twice.
class TexelRun {
public:
    explicit TexelRun(std::size_t start) : start_(start), end_(start) {}

    std::size_t end() const { return end_; }
    std::uint32_t add(PenumbraTexels packed) {
        const std::size_t address = std::exchange(end_, end_ + packed.size());
        pieces_.push_back(std::move(packed));
        return static_cast<std::uint32_t>(address);
    }
    PenumbraPlacedPart add(PenumbraPackedPart part) { return {add(std::move(part.texels)), part.box}; }

    void moveTo(const gl::Object& buffer) {
        std::size_t address = start_;
        for (PenumbraTexels& piece : pieces_) {
            glNamedBufferSubData(buffer.name(), bytesOfTexels(address), bytesOfTexels(piece.size()),
                                 piece.data());
            address += std::exchange(piece, {}).size();
        }
    }

private:
    std::size_t start_;
    std::size_t end_;
    std::vector<PenumbraTexels> pieces_;
};

std::array<float, 16> elementsOf(const glm::mat4& matrix) {
    std::array<float, 16> elements{};
    std::copy_n(glm::value_ptr(matrix), elements.size(), elements.begin());
    return elements;
}

}  // namespace

// The buffer holds the first texel, then all that never changes, and then what is packed again for each
// moment.
class RayTree::Built {
public:
    Built(const Scene& scene, TreeOf contents, std::size_t maxTexels, Moment moment)
        : scene_(scene),
          contents_(contents),
          maxTexels_(maxTexels),
          materials_(scene, contents, [this](PenumbraTexels image) {
              requireRoom(still_.end() + image.size());
              return still_.add(std::move(image));
          }) {
        std::vector<PenumbraInstance> instances = addShapes(still_);
        addInstances(false, Pose(scene.assembly.rig, {}), still_, instances);
        copies_.clear();
        first_[0] = still_.add(penumbraPackInstances(instances));

        TexelRun moving = packMoving(moment);
        reserve(moving.end());
        still_.moveTo(buffer_);
        upload(moving, moment);
    }

    void pose(Moment moment) {
        if (moment != moment_ && first_[1] != 0) {
            TexelRun moving = packMoving(moment);
            reserve(moving.end());
            upload(moving, moment);
        }
    }

    const gl::Object& texture() const { return texture_; }
    std::size_t bytes() const { return buffer_.bytes(); }

private:
    // An instance that has vertices of its own, in the world. Its tree keeps the shape that it has at rest.
    struct Copy {
        RayCasters casters;
        PenumbraPart part;
    };

    void requireRoom(std::size_t texels) const {
        if (texels > maxTexels_) {
            throw treeTooLarge(
                contents_, texels,
                fmt::format("this driver's buffer textures hold {} MiB", bytesOfTexels(maxTexels_) >> 20));
        }
    }

    // The models that are placed by a matrix, and the scene's own triangles, whose instances it returns.
    std::vector<PenumbraInstance> addShapes(TexelRun& run) {
        const Assembly& assembly = scene_.assembly;
        std::vector<RayCasters> shapes{{scene_, materials_}};
        std::size_t triangles = shapes.front().size();
        for (const Instance& instance : assembly.instances) {
            if (assembly.deforms(instance)) {
                triangles += RayCasters(assembly.models[instance.model], materials_).size();
            } else if (shapeOfModel_.try_emplace(instance.model, shapes.size()).second) {
                triangles += shapes.emplace_back(assembly.models[instance.model], materials_).size();
            }
        }
        requireRoom(run.end() + texelsPerTriangle * triangles);

        for (std::vector<PenumbraPackedPart>& parts : packParts(shapes)) {
            std::vector<PenumbraPlacedPart>& placed = partsOfShape_.emplace_back();
            for (PenumbraPackedPart& part : parts) {
                placed.push_back(run.add(std::move(part)));
            }
        }
        std::vector<PenumbraInstance> instances;
        for (const PenumbraPlacedPart& part : partsOfShape_.front()) {
            instances.push_back({part});
        }
        return instances;
    }

    Copy& copyOf(std::size_t index) {
        if (!copies_.contains(index)) {
            const Assembly& assembly = scene_.assembly;
            const RayCasters casters(assembly.models[assembly.instances[index].model], materials_);
            copies_.emplace(index, Copy{casters, PenumbraPart(casters.size(), casters)});
        }
        return copies_.at(index);
    }

    void addInstances(bool moving, const Pose& pose, TexelRun& run,
                      std::vector<PenumbraInstance>& instances) {
        const Assembly& assembly = scene_.assembly;
        std::vector<std::pair<const Instance*, Copy*>> copied;
        for (std::size_t index = 0; index < assembly.instances.size(); ++index) {
            const Instance& instance = assembly.instances[index];
            if (instance.moves != moving) {
                continue;
            }
            const glm::dmat4 matrix = pose.worldFrom(instance.place);
            // A model that is scaled flat has no space of its own to cast rays in. One of no size casts
            // nothing.
            const bool flat = !penumbraCanInstance(elementsOf(matrix)) && glm::dmat3(matrix) != glm::dmat3(0);
            if (assembly.deforms(instance) || flat) {
                copied.emplace_back(&instance, &copyOf(index));
                continue;
            }
            for (const PenumbraPlacedPart& part : partsOfShape_[shapeOfModel_.at(instance.model)]) {
                instances.push_back({part, elementsOf(matrix)});
            }
        }
        std::vector<PenumbraPackedPart> packed(copied.size());
        parallelFor(copied.size(), [&](std::size_t i) {
            Copy& copy = *copied[i].second;
            copy.casters.place(Placement(assembly, *copied[i].first, pose));
            packed[i] = copy.part.pack(copy.casters);
        });
        for (PenumbraPackedPart& part : packed) {
            instances.push_back({run.add(std::move(part))});
        }
    }

    TexelRun packMoving(Moment moment) {
        TexelRun run(still_.end());
        if (std::ranges::any_of(scene_.assembly.instances, &Instance::moves)) {
            std::vector<PenumbraInstance> instances;
            addInstances(true, Pose(scene_.assembly.rig, moment), run, instances);
            first_[1] = run.add(penumbraPackInstances(instances));
        }
        return run;
    }

    // It keeps what never changes. What moves needs more room only when an instance appears or turns flat.
    void reserve(std::size_t texels) {
        requireRoom(texels);
        if (static_cast<std::size_t>(bytesOfTexels(texels)) <= buffer_.bytes()) {
            return;
        }
        gl::Object larger =
            gl::makeBuffer("ray tree", bytesOfTexels(texels), nullptr, GL_DYNAMIC_STORAGE_BIT);
        if (glGetError() == GL_OUT_OF_MEMORY) {
            throw treeTooLarge(contents_, texels, "the GPU has not that much memory free");
        }
        if (buffer_.name() != 0) {
            glCopyNamedBufferSubData(buffer_.name(), larger.name(), 0, 0, bytesOfTexels(still_.end()));
        }
        buffer_ = std::move(larger);
        texture_ = gl::makeBufferTexture("ray tree", buffer_, GL_RGBA32UI);
    }

    void upload(TexelRun& moving, Moment moment) {
        moving.moveTo(buffer_);
        glNamedBufferSubData(buffer_.name(), 0, sizeof(first_), first_.data());
        moment_ = moment;
    }

    const Scene& scene_;
    TreeOf contents_;
    std::size_t maxTexels_;
    TexelRun still_{1};
    RayMaterials materials_;
    std::map<std::uint32_t, std::size_t> shapeOfModel_;
    std::vector<std::vector<PenumbraPlacedPart>> partsOfShape_;  // the first shape is the scene's own
    std::map<std::size_t, Copy> copies_;                         // by instance
    PenumbraTexel first_{};
    Moment moment_;
    gl::Object buffer_;
    gl::Object texture_;
};

RayTree::RayTree(const Scene& scene, std::size_t maxTexels, TreeOf contents)
    : scene_(scene), maxTexels_(maxTexels), contents_(contents) {}

RayTree::~RayTree() = default;

void RayTree::bind(gl::Passes& passes, Moment moment, gl::PassKind timedAs) {
    if (!built_) {
        GLint driverTexels = 0;
        glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &driverTexels);
        built_ = std::make_unique<Built>(
            scene_, contents_, std::min(maxTexels_, static_cast<std::size_t>(driverTexels)), moment);
    }
    const auto timed = passes.scope(contents_ == TreeOf::Glass ? "tree of glass" : "ray tree", timedAs);
    built_->pose(moment);
    glBindTextureUnit(RAY_TREE_UNIT, built_->texture().name());
}

std::size_t RayTree::bytes() const {
    return built_ ? built_->bytes() : 0;
}

}  // namespace penumbra
