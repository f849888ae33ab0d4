#include "shadows/atlas_filter.h"

namespace penumbra {

void filterAtlas(ShadowPasses& shadow, std::string_view name, const gl::Texture& atlas, AtlasFilter filter,
                 float radius) {
    const auto along = [&](glm::vec2 direction, const gl::Texture& source, const gl::Texture& target) {
        shadow.run({.name = name,
                    .shader = "host/atlas_filter.frag",
                    .inputs = {{"sourceMap", &source}},
                    .uniforms = {{"direction", direction}, {"radius", radius}},
                    .defines = {{"TAKE_MINIMUM", gl::flag(filter == AtlasFilter::Minimum)}}},
                   {.colors = {&target}});
    };
    const gl::Texture& halfway = shadow.passes().target("filtered along x", atlas.size(), atlas.format());
    along({1, 0}, atlas, halfway);
    along({0, 1}, halfway, atlas);
}

}  // namespace penumbra
