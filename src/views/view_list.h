#pragma once

#include <optional>
#include <string>
#include <vector>

#include "views/standing_room.h"

namespace penumbra {

// Makes the scout and surveys the floors once, and only if a view needs them. The scene must outlive it.
class SeededViews {
public:
    explicit SeededViews(const Scene& scene) : scene_(scene) {}
    SeededViews(const SeededViews&) = delete;
    SeededViews& operator=(const SeededViews&) = delete;

    const Scout& scout();
    const StandingRoom& room();

private:
    const Scene& scene_;
    std::optional<Scout> scout_;
    std::optional<StandingRoom> room_;
};

// The views that the value of --view names: a list with commas, each of whose items is the name or number of
// one of `own`, `all` of those, `random-N`, `eye-N`, or a range such as `eye-1..12`. An empty value names the
// first of `own`. Throws UsageError for a view that does not exist, and Error if there is nowhere to stand.
std::vector<NamedView> listedViews(const std::string& list, const Scene& scene,
                                   const std::vector<NamedView>& own);
std::vector<NamedView> listedViews(const std::string& list, SeededViews& seeded,
                                   const std::vector<NamedView>& own);

}  // namespace penumbra
