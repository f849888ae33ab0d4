#pragma once

#include <optional>
#include <set>
#include <span>

#include <glm/vec2.hpp>

#include "tune/search_space.h"

namespace penumbra {

// What one candidate gave in one view.
struct Outcome {
    double wholeMs = 0;
    double error = 0;
};

// A Pareto local search (Paquete, Chiarandini and Stuetzle, 2004) for the frontier of error against cost.
// Each candidate is one move from an earlier one. Measuring is slow, so it learns what each value of each
// knob does, and proposes the move that it expects to push the frontier the farthest. It draws nothing
// itself.
class FrontierSearch {
public:
    // `start` has the outcomes of space.start() in every view. The search is keenest around the cost
    // `focusMs`.
    FrontierSearch(SearchSpace space, std::vector<Outcome> start, double focusMs);

    // Nothing, once no move promises anything. Each proposal is then either recorded or ruled out.
    std::optional<Settings> propose();
    // Whether the proposal's first few views put it so far behind the frontier that the rest can be skipped.
    bool isHopeless(std::span<const Outcome> outcomes) const;
    void record(std::vector<Outcome> outcomes);
    // The proposal cannot be drawn, so the value that it brought in is not tried again.
    void ruleOut() { effects_[proposal_.move.knob][proposal_.move.to].ruledOut = true; }

    // Up to this many points of the frontier, spread along it, cheapest first.
    std::vector<Settings> finalists(std::size_t count) const;

private:
    // The logarithms of cost and of error, so that a step means the same ratio anywhere.
    using Point = glm::dvec2;

    struct Candidate {
        Settings settings;
        std::vector<Outcome> outcomes;  // in every view
        Point point{0};
        std::vector<Move> moves;  // those not yet tried
    };
    struct Proposal {
        std::size_t parent = 0;
        Move move;
        Settings settings;
    };
    // What a knob's value adds to a point, as the mean of what has been seen.
    struct Effect {
        Point mean{0};
        int seen = 0;
        bool ruledOut = false;
    };

    void add(const Settings& settings, std::vector<Outcome> outcomes);
    Point changeFromParent(std::span<const Outcome> outcomes) const;
    std::optional<Point> effectOf(std::size_t knob, std::size_t value) const;
    double priceOf(const Settings& settings) const;
    double weightOf(Point point) const;
    double gainOf(Point point) const;
    double promiseOf(const Candidate& parent, const Move& move) const;

    SearchSpace space_;
    double focus_;
    std::vector<Candidate> candidates_;
    std::vector<std::size_t> frontier_;
    std::vector<std::vector<Effect>> effects_;
    std::set<std::string> tried_;
    Proposal proposal_;
};

}  // namespace penumbra
