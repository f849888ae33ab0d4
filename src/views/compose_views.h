#pragma once

#include <vector>

#include "views/portrait.h"
#include "views/preview.h"

namespace penumbra {

// The standard views' counterparts for a first look. Cameras are tried around the scene, wherever a person
// can stand in it, and where its file puts them, and one measure of a good view judges them all. The scout
// must outlive this.
class Composition {
public:
    enum class Subject : std::uint8_t { Unknown, LoneObject };

    Composition(const Scout& scout, Subject subject);

    // Whether the scene is a lone object, with nothing to cast on.
    bool needsGround() const { return !isOfAPlace_ && lacksFloor_; }
    // The best comes first. Each has the best of many lights, which is a lamp where no sun reaches. If the
    // scout is posed in a clip, the first view holds its motion.
    std::vector<NamedView> views() const;

private:
    struct Candidate {
        Viewpoint pose;
        float odds = 1;  // that such a view is the one that was meant, before it has been looked at
        float merit = 0;
        bool sunless = false;
    };

    // `fineness` is a share of the usual pixels.
    Candidate judged(Viewpoint pose, float odds, float fineness = 1) const;
    std::vector<Candidate> viewsFromOutside() const;
    std::vector<Candidate> viewsAtEyeLevel() const;
    std::vector<Candidate> viewThroughOpenSide() const;
    void addCameraViews();

    const Scout& scout_;
    // The budget of work allows this share of the usual candidates, and of the usual pixels for each.
    float share_ = 1;
    bool lacksFloor_;
    Portrait portrait_;
    std::vector<Candidate> chosen_;
    bool isOfAPlace_ = false;
};

}  // namespace penumbra
