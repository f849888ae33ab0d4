#include "tune/frontier_search.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "bench/statistics.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

// Errors differ less than costs do, and are measured without noise, so a ratio of them counts this many
// times.
constexpr double errorWeight = 2;

// These are gains, as gainOf() gives them.
constexpr double hopelessGain = -0.12;
constexpr double leastPromise = -0.03;
// A value that has not been tried is assumed to gain this much for each value that its knob has.
constexpr double hopePerValue = 0.025;
// An untried technique is assumed to gain this much if its penumbrae follow the light, and otherwise as a
// switch.
constexpr double hopeOfTechnique = 0.5;

// A few views can flatter a setting by chance, so each change from the given settings must gain this much to
// count.
constexpr double priceOfAChange = 0.04;
// A point matters half as much when the logarithm of its cost is this far from that of the focus.
constexpr double focusWidth = 0.4;

glm::dvec2 logarithmOfMeans(std::span<const Outcome> outcomes) {
    constexpr double tiny = 1e-9;
    glm::dvec2 mean(tiny);
    for (const Outcome& outcome : outcomes) {
        mean += glm::dvec2(outcome.wholeMs, outcome.error) / static_cast<double>(outcomes.size());
    }
    return {std::log(mean.x), errorWeight * std::log(mean.y)};
}

double hopeOf(const Knob& knob, std::size_t value) {
    if (knob.setting->key != "technique") {
        return hopePerValue * static_cast<double>(knob.values.size());
    }
    const Technique& technique = *findTechnique(std::get<std::string>(knob.values[value]));
    return technique.followsLight || technique.fromUser ? hopeOfTechnique : 2 * hopePerValue;
}

}  // namespace

FrontierSearch::FrontierSearch(SearchSpace space, std::vector<Outcome> start, double focusMs)
    : space_(std::move(space)), focus_(std::log(focusMs)) {
    for (const Knob& knob : space_.knobs()) {
        std::vector<Effect>& effects = effects_.emplace_back(knob.values.size());
        const auto given = std::ranges::find(knob.values, knob.setting->get(space_.start()));
        effects.at(given - knob.values.begin()).seen = 1;
    }
    tried_.insert(caseTextOf(space_.start()));
    add(space_.start(), std::move(start));
}

void FrontierSearch::add(const Settings& settings, std::vector<Outcome> outcomes) {
    const Point point = logarithmOfMeans(outcomes) + priceOf(settings);
    candidates_.push_back({settings, std::move(outcomes), point, space_.movesFrom(settings)});
    std::vector<Point> points(candidates_.size());
    std::ranges::transform(candidates_, points.begin(), &Candidate::point);
    frontier_ = paretoFront(points);
}

double FrontierSearch::priceOf(const Settings& settings) const {
    const Settings start = space_.start();
    return priceOfAChange * static_cast<double>(std::ranges::count_if(space_.knobs(), [&](const Knob& knob) {
               return knob.setting->key != "technique" &&
                      knob.setting->get(settings) != knob.setting->get(start);
           }));
}

double FrontierSearch::weightOf(Point point) const {
    return 1 / (1 + std::pow((point.x - focus_) / focusWidth, 2));
}

// How far a point lies beyond the frontier: the least that it would have to lose in both cost and error for
// some candidate to be as good. It is negative behind the frontier.
double FrontierSearch::gainOf(Point point) const {
    double gain = std::numeric_limits<double>::max();
    for (const std::size_t index : frontier_) {
        const Point lead = candidates_[index].point - point;
        gain = std::min(gain, std::max(lead.x, lead.y));
    }
    return gain;
}

// An untried number lies on the line through the two nearest that have been tried.
std::optional<FrontierSearch::Point> FrontierSearch::effectOf(std::size_t knob, std::size_t value) const {
    const std::vector<Effect>& effects = effects_[knob];
    if (effects[value].seen > 0) {
        return effects[value].mean;
    }
    std::vector<std::size_t> known;
    for (std::size_t other = 0; other < effects.size(); ++other) {
        if (effects[other].seen > 0) {
            known.push_back(other);
        }
    }
    if (!space_.knobs()[knob].isNumeric() || known.size() < 2) {
        return std::nullopt;
    }
    const auto offset = [value](std::size_t other) {
        return static_cast<double>(other) - static_cast<double>(value);
    };
    std::ranges::stable_sort(known, {}, [&](std::size_t other) { return std::abs(offset(other)); });
    const Point slope =
        (effects[known[1]].mean - effects[known[0]].mean) / (offset(known[1]) - offset(known[0]));
    return effects[known[0]].mean - offset(known[0]) * slope;
}

double FrontierSearch::promiseOf(const Candidate& parent, const Move& move) const {
    if (effects_[move.knob][move.to].ruledOut) {
        return leastPromise;
    }
    const std::optional<Point> effect = effectOf(move.knob, move.to);
    const Point expected =
        effect ? parent.point + *effect - effects_[move.knob][move.from].mean : parent.point;
    const double gain = gainOf(expected) + (effect ? 0 : hopeOf(space_.knobs()[move.knob], move.to));
    return gain > 0 ? gain * weightOf(expected) : gain / weightOf(expected);
}

std::optional<Settings> FrontierSearch::propose() {
    for (;;) {
        double mostPromise = leastPromise;
        std::optional<std::pair<std::size_t, std::size_t>> best;
        for (std::size_t parent = 0; parent < candidates_.size(); ++parent) {
            for (std::size_t move = 0; move < candidates_[parent].moves.size(); ++move) {
                if (const double promise = promiseOf(candidates_[parent], candidates_[parent].moves[move]);
                    promise > mostPromise) {
                    mostPromise = promise;
                    best = {parent, move};
                }
            }
        }
        if (!best) {
            return std::nullopt;
        }
        Candidate& parent = candidates_[best->first];
        const auto move = parent.moves.begin() + static_cast<std::ptrdiff_t>(best->second);
        proposal_ = {best->first, *move, space_.after(parent.settings, *move)};
        parent.moves.erase(move);
        if (tried_.insert(caseTextOf(proposal_.settings)).second) {
            return proposal_.settings;
        }
    }
}

// Over the views that both have.
FrontierSearch::Point FrontierSearch::changeFromParent(std::span<const Outcome> outcomes) const {
    const Candidate& parent = candidates_[proposal_.parent];
    return logarithmOfMeans(outcomes) + priceOf(proposal_.settings) -
           logarithmOfMeans(std::span(parent.outcomes).first(outcomes.size())) - priceOf(parent.settings);
}

bool FrontierSearch::isHopeless(std::span<const Outcome> outcomes) const {
    return gainOf(candidates_[proposal_.parent].point + changeFromParent(outcomes)) < hopelessGain;
}

void FrontierSearch::record(std::vector<Outcome> outcomes) {
    const Move& move = proposal_.move;
    const Point seen = effects_[move.knob][move.from].mean + changeFromParent(outcomes);
    Effect& effect = effects_[move.knob][move.to];
    effect.mean += (seen - effect.mean) / static_cast<double>(++effect.seen);
    if (outcomes.size() == candidates_.front().outcomes.size()) {
        add(proposal_.settings, std::move(outcomes));
    }
}

std::vector<Settings> FrontierSearch::finalists(std::size_t count) const {
    // The two on either side of the focus come first, then the ends, and then whichever fills the widest gap.
    const auto overFocus = static_cast<std::size_t>(std::ranges::count_if(
        frontier_, [&](std::size_t index) { return candidates_[index].point.x <= focus_; }));
    const std::size_t last = frontier_.size() - 1;
    std::set<std::size_t> ranks;
    for (const std::size_t rank :
         {std::max<std::size_t>(overFocus, 1) - 1, last, std::size_t{0}, std::min(overFocus, last)}) {
        if (ranks.size() < count) {
            ranks.insert(rank);
        }
    }
    const auto gapAround = [&](std::size_t rank) {
        double gap = std::numeric_limits<double>::max();
        for (const std::size_t chosen : ranks) {
            // A point is worth showing only if it differs from the others in both cost and error.
            const Point apart = candidates_[frontier_[rank]].point - candidates_[frontier_[chosen]].point;
            gap = std::min(gap, std::sqrt(std::abs(apart.x * apart.y)));
        }
        return gap * weightOf(candidates_[frontier_[rank]].point);
    };
    std::vector<std::size_t> others;
    for (std::size_t rank = 0; rank <= last; ++rank) {
        if (!ranks.contains(rank)) {
            others.push_back(rank);
        }
    }
    while (ranks.size() < count && !others.empty()) {
        const auto widest = std::ranges::max_element(others, {}, gapAround);
        ranks.insert(*widest);
        others.erase(widest);
    }
    std::vector<Settings> chosen;
    chosen.reserve(ranks.size());
    for (const std::size_t rank : ranks) {
        chosen.push_back(candidates_[frontier_[rank]].settings);
    }
    return chosen;
}

}  // namespace penumbra
