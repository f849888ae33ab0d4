#include "views/view_list.h"

#include <charconv>
#include <optional>
#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/error.h"
#include "base/text.h"
#include "views/eye_view.h"
#include "views/random_view.h"

namespace penumbra {
namespace {

bool hasListOfLights(const NamedView& view) {
    return assigns(view.lamp, "lights");
}

constexpr unsigned longestRange = 1000;

struct SeedRange {
    unsigned first = 0;
    unsigned last = 0;
};

std::optional<unsigned> parseSeed(std::string_view text) {
    unsigned seed = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), seed);
    return failure == std::errc() && end == text.data() + text.size() ? std::optional(seed) : std::nullopt;
}

// Of PREFIX7 or PREFIX1..12.
std::optional<SeedRange> seedsOf(std::string_view item, std::string_view prefix) {
    if (!item.starts_with(prefix)) {
        return std::nullopt;
    }
    const std::string_view range = item.substr(prefix.size());
    const std::size_t dots = range.find("..");
    const std::optional<unsigned> first = parseSeed(range.substr(0, dots));
    const std::optional<unsigned> last =
        dots == std::string::npos ? first : parseSeed(range.substr(dots + 2));
    if (!first || !last) {
        return std::nullopt;
    }
    if (*last < *first || *last - *first >= longestRange) {
        throw UsageError(
            fmt::format("--view {}: a range must rise, and may hold up to {} views, as {}1..12 does", item,
                        longestRange, prefix));
    }
    return SeedRange{*first, *last};
}

const NamedView* findOwnView(const std::string& name, const std::vector<NamedView>& own) {
    for (std::size_t index = 0; index < own.size(); ++index) {
        if (name == std::to_string(index + 1) || lowerCase(name) == lowerCase(own[index].name)) {
            return &own[index];
        }
    }
    return nullptr;
}

UsageError noSuchView(const std::string& name, const std::vector<NamedView>& own) {
    std::vector<std::string> choices;
    for (std::size_t index = 0; index < own.size(); ++index) {
        choices.push_back(fmt::format("{} \"{}\"", index + 1, own[index].name));
    }
    return UsageError(fmt::format(
        "--view: this scene has no view \"{}\". Give eye-SEED, random-SEED, or the number or name of one: {}",
        name, fmt::join(choices, ", ")));
}

}  // namespace

const Scout& SeededViews::scout() {
    return scout_ ? *scout_ : scout_.emplace(scene_);
}

const StandingRoom& SeededViews::room() {
    return room_ ? *room_ : room_.emplace(scout());
}

std::vector<NamedView> listedViews(const std::string& list, const Scene& scene,
                                   const std::vector<NamedView>& own) {
    SeededViews seeded(scene);
    return listedViews(list, seeded, own);
}

std::vector<NamedView> listedViews(const std::string& list, SeededViews& seeded,
                                   const std::vector<NamedView>& own) {
    // A view's own name may hold commas.
    if (const NamedView* view = findOwnView(list.empty() ? "1" : list, own)) {
        return {*view};
    }
    std::vector<NamedView> views;
    std::istringstream items(list + ",");
    for (std::string item; std::getline(items, item, ',');) {
        if (const NamedView* view = findOwnView(item, own)) {
            views.push_back(*view);
        } else if (item == "all") {
            // Not every technique serves a list of lights, and its error is another measure.
            const bool allListed = std::ranges::all_of(own, hasListOfLights);
            std::ranges::copy_if(own, std::back_inserter(views),
                                 [&](const NamedView& each) { return allListed || !hasListOfLights(each); });
        } else if (const std::optional<SeedRange> eyes = seedsOf(item, "eye-")) {
            for (unsigned i = 0; i <= eyes->last - eyes->first; ++i) {
                views.push_back(eyeView(seeded.scout(), seeded.room(), eyes->first + i));
            }
        } else if (const std::optional<SeedRange> randoms = seedsOf(item, "random-")) {
            for (unsigned i = 0; i <= randoms->last - randoms->first; ++i) {
                views.push_back(randomView(seeded.scout(), randoms->first + i));
            }
        } else {
            throw noSuchView(item, own);
        }
    }
    return views;
}

}  // namespace penumbra
