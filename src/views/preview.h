#pragma once

#include <vector>

#include "views/scout.h"

namespace penumbra {

// A tiny ray-cast picture, by which a view and its light are judged.
class Preview {
public:
    struct Lighting {
        float litFraction = 0;  // of the subject
        float shadowEdges = 0;  // for each pixel
    };

    // `share` is of the usual number of pixels.
    Preview(const Scout& scout, const Viewpoint& viewpoint, float share = 1);

    // From a direction, or with a w of 1 from a position.
    Lighting under(glm::vec4 light) const;
    // What is seen of the subject.
    std::vector<glm::vec3> positions() const;

    Viewpoint pose;
    float abyss =
        0;  // the fraction of the picture that is sky under the horizon, or a back that is not drawn
    float coverage = 0;  // the fraction of the picture that shows the subject; the rest are fractions of that
    float backs = 0;
    float reach = 0;  // how far off it is: 0 at the lens, 1 at the target and 2 at infinity
    float tooNear = 0;
    float detail = 0;       // creases, outlines and changes of colour
    float silhouettes = 0;  // one part of it before another that faces the same way
    float occlusions =
        0;  // the front of one part before anything, and for a view from within, under eye level

private:
    struct Pixel {
        SurfacePoint surface;
        glm::vec3 albedo{0};
        bool onSubject = false;
    };

    const Scout* scout_;
    glm::ivec2 size_;
    std::vector<Pixel> pixels_;
};

}  // namespace penumbra
