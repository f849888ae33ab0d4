#pragma once

#include <cstddef>
#include <vector>

#include "gl/texture.h"
#include "scene/scene.h"

namespace penumbra {

// A scene's materials and textures on the GPU, for shaders/geometry/material.glsl. The scene must outlive it.
class GpuMaterials {
public:
    explicit GpuMaterials(const Scene& scene);

    void bind(std::size_t index) const;
    // What only the camera needs of it.
    void bindAppearance(std::size_t index) const;

    // A scene pays for each of these only if some material has it.
    bool hasEmission() const { return hasEmission_; }
    bool hasMaps() const { return hasMaps_; }
    bool hasTranslucency() const { return hasTranslucency_; }
    bool hasPolish() const { return hasPolish_; }

private:
    void uploadTextures();
    void bindTexture(GLuint unit, int texture) const;

    const Scene& scene_;
    std::vector<gl::Texture> textures_;  // the scene's, then a white one
    gl::Object blocks_;
    bool hasEmission_ = false;
    bool hasMaps_ = false;
    bool hasTranslucency_ = false;
    bool hasPolish_ = false;
};

}  // namespace penumbra
