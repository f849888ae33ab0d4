#include "views/compose_views.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/parallel.h"
#include "rays/ray_cost.h"
#include "views/eye_level_poses.h"
#include "views/light_choice.h"
#include "views/poses.h"

namespace penumbra {
namespace {

// The measure of a good view: much to see, in depth, and above all things that stand before other things,
// since those cast shadows on one another. It is spoilt by whatever its maker did not mean to be seen, which
// is the backs of surfaces, the edge of the world and what is right before the lens.
float meritOf(const Preview& preview) {
    constexpr float plenty = 0.1F;  // or a fence would beat any street
    const float things = preview.occlusions / (1 + preview.occlusions / plenty);
    const float surfaces = (0.0005F + 0.03F * preview.detail) * (1 - 0.9F * preview.backs);
    const float toSee = std::pow(preview.coverage * (things + surfaces), 0.7F) * preview.reach;
    const float abyss = preview.pose.indoors ? preview.abyss : 0;
    return toSee * (1 - 0.6F * preview.backs) * std::pow(1 - 0.9F * preview.tooNear, 3.0F) / (1 + 12 * abyss);
}

// A place is made to be seen from within, so such a view wins over one from outside that shows this much
// more.
constexpr float oddsOfAPlace = 1.3F;

bool lacksFloor(const Scout& scout) {
    // Its own ground is what is open to the sky, and is either low and level or the only surface there.
    constexpr int raysPerSide = 24;
    const Bounds& box = scout.scene.bounds;
    const bool sprawls = box.extent().y < 0.4F * std::min(box.extent().x, box.extent().z);
    int grounded = 0;
    for (int i = 0; i < raysPerSide * raysPerSide; ++i) {
        const glm::vec3 fraction =
            (glm::vec3(i % raysPerSide, raysPerSide, i / raysPerSide) + 0.5F) / float{raysPerSide};
        if (const auto top =
                scout.cast(box.min + fraction * box.extent() + scout.gap * zenith, -zenith, RayKind::Light)) {
            const bool isLow = top->position.y - box.min.y <= 0.25F * box.extent().y && top->normal.y > 0.95F;
            grounded +=
                isLow || (sprawls && !scout.cast(top->position - scout.gap * zenith, -zenith)) ? 1 : 0;
        }
    }
    // A shelf is too narrow to take a shadow.
    return 2 * grounded < raysPerSide * raysPerSide ||
           std::min(box.extent().x, box.extent().z) < box.extent().y;
}

}  // namespace

Composition::Composition(const Scout& scout, Subject subject)
    : scout_(scout),
      lacksFloor_(subject == Subject::LoneObject || lacksFloor(scout)),
      portrait_(scout, !lacksFloor_) {
    // The budget of work is what the usual search takes when a ray costs this much.
    constexpr float affordableCost = 50;
    const float cost = std::max(rayCost(scout.scene, scout.box, scout.moment),
                                rayCost(scout.scene, portrait_.framedBox(), scout.moment));
    share_ = std::sqrt(affordableCost / std::max(cost, affordableCost));
    chosen_ = viewsFromOutside();
    const float outside = chosen_.front().merit;
    if (subject == Subject::Unknown) {
        for (const std::vector<Candidate>& within : {viewThroughOpenSide(), viewsAtEyeLevel()}) {
            if (!within.empty() && within.front().merit > outside) {
                isOfAPlace_ = true;
                const bool leads = within.front().merit > chosen_.front().merit;
                chosen_.insert(leads ? chosen_.begin() : chosen_.end(), within.begin(), within.end());
            }
        }
    }
    addCameraViews();
}

Composition::Candidate Composition::judged(Viewpoint pose, float odds, float fineness) const {
    const float merit = odds * meritOf(Preview(scout_, pose, fineness * share_));
    return {std::move(pose), odds, merit};
}

std::vector<Composition::Candidate> Composition::viewsFromOutside() const {
    const float elevation = portrait_.usualElevation();
    Candidate front{.merit = -1};
    float frontAzimuth = 0;
    for (const float azimuth : {30.0F, -30.0F, 60.0F, -60.0F, 120.0F, -120.0F, 150.0F, -150.0F}) {
        // Most models face +z. The margin settles ties the same way at any scale.
        Candidate tried = judged(portrait_.from("Front", azimuth, elevation), 1 - std::abs(azimuth) / 500);
        if (tried.merit > 1.05F * front.merit) {
            front = std::move(tried);
            frontAzimuth = azimuth;
        }
    }
    return {front,
            {portrait_.from("Back", frontAzimuth + 190, elevation)},
            {portrait_.from("Above", frontAzimuth - 45, 62)}};
}

// From a room's missing wall, most of the picture lies deep inside it.
std::vector<Composition::Candidate> Composition::viewThroughOpenSide() const {
    const std::optional<glm::vec3> side = FloorSurvey(scout_).openSide();
    if (!side) {
        return {};
    }
    const Viewpoint pose = framed("Open side", scout_.box, *side);
    const std::vector<glm::vec3> seen = Preview(scout_, pose, share_).positions();
    const float halfDepth = 0.5F * glm::dot(scout_.box.extent(), glm::abs(*side));
    const auto deep = std::ranges::count_if(seen, [&](glm::vec3 point) {
        return glm::dot(point - scout_.box.center(), *side) < 0.9F * halfDepth;
    });
    const bool isShelf = 2 * halfDepth < 0.4F * scout_.box.extent().y;
    if (isShelf || 3 * deep <= 2 * std::ssize(seen)) {
        return {};
    }
    return {judged(pose, 3 * oddsOfAPlace)};  // it is both within the place and of the whole
}

// Many are glanced at, the better ones looked at, and the best of those tried under a light.
std::vector<Composition::Candidate> Composition::viewsAtEyeLevel() const {
    const StandingRoom room(scout_, 0.4F * share_ * share_);
    const float odds = oddsOfAPlace * oddsOfBeingAPlace(scout_, room);
    if (odds == 0) {
        return {};
    }
    const auto count = [&](float usual) { return static_cast<std::size_t>(std::ceil(usual * share_)); };
    std::vector<Candidate> tried;
    for (const EyeLevelPose& each : eyeLevelPoses(scout_, room, count(400))) {
        tried.push_back({.pose = each.pose, .odds = odds * each.odds});
    }
    const auto keepBest = [&](std::size_t most, const std::function<Candidate(const Candidate&)>& judge) {
        parallelFor(tried.size(), [&](std::size_t i) { tried[i] = judge(tried[i]); });
        std::ranges::stable_sort(tried, std::greater(), &Candidate::merit);
        tried.resize(std::min(tried.size(), most));
    };
    keepBest(count(40), [&](const Candidate& each) { return judged(each.pose, each.odds, 0.25F); });
    keepBest(count(12), [&](const Candidate& each) { return judged(each.pose, each.odds); });
    const float bestMerit = tried.front().merit;
    keepBest(3, [&](const Candidate& each) {
        const Preview glance(scout_, each.pose, 0.25F * share_);
        const LitView lit = chooseLight(scout_, glance, share_);
        return Candidate{each.pose, each.odds, each.merit * std::pow(lit.merit, 0.3F),
                         !lit.view.lamp.empty()};
    });
    // What no sun reaches may be a closed room, or a hollow that no one was meant to see.
    const float merit = bestMerit * (tried.front().sunless ? 0.6F : 1);
    for (std::size_t i = 0; i < tried.size(); ++i) {
        Viewpoint& pose = tried[i].pose;
        pose.name = i == 0 ? "Inside" : fmt::format("Inside {}", i + 1);
        tried[i].merit = merit;
        // The camera orbits its target, so that must be in the room.
        const float gaze = glm::distance(pose.eye, pose.target);
        if (const auto wall = scout_.cast(pose.eye, (pose.target - pose.eye) / gaze)) {
            pose.target =
                glm::mix(pose.eye, pose.target, std::clamp(0.7F * wall->hit.distance / gaze, 0.1F, 1.0F));
        }
    }
    return tried;
}

// The first of the scene's cameras leads, unless it shows much less than our own choice does.
void Composition::addCameraViews() {
    const float ours = meritOf(Preview(scout_, chosen_.front().pose, share_));
    bool led = false;
    for (Viewpoint pose : cameraPoses(scout_)) {
        pose.indoors = isOfAPlace_ && scout_.box.contains({pose.eye, pose.eye});
        const Preview preview(scout_, pose, share_);
        const bool leads =
            !led && meritOf(preview) > 0.75F * ours && (isOfAPlace_ || preview.coverage < 0.8F);
        chosen_.insert(leads ? chosen_.begin() : chosen_.end(), {pose});
        led = led || leads;
    }
}

std::vector<NamedView> Composition::views() const {
    std::vector<Candidate> all = chosen_;
    if (const auto clip = isOfAPlace_ ? std::nullopt : portrait_.ofWholeClip(all.front().pose)) {
        all.insert(scout_.moment.clip != Moment::atRest ? all.begin() : all.end(), {*clip});
    }
    std::vector<NamedView> views;
    for (const Candidate& each : all) {
        const float fineness = views.empty() ? 1 : 0.25F;
        views.push_back(chooseLight(scout_, Preview(scout_, each.pose, fineness * share_), share_).view);
    }
    return views;
}

}  // namespace penumbra
