#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "base/text.h"
#include "bench/statistics.h"
#include "report/bench_formats.h"
#include "report/chart_layout.h"
#include "report/markup.h"

namespace penumbra {
namespace {

constexpr glm::vec2 chartSize{920, 560};
constexpr glm::vec2 plotLow{78, 92};
constexpr glm::vec2 plotHigh{888, 478};
constexpr float pointRadius = 7;
constexpr glm::vec2 letterSize{7.6F, 17};  // of the labels' fixed-width font

constexpr std::string_view chartStyle = R"(<style>
.plot text { font: 13px system-ui, "Segoe UI", Helvetica, Arial, sans-serif; fill: #5b6472; }
.plot .title { font-size: 19px; font-weight: 600; fill: #1a202b; }
.plot .label { font: 12.5px ui-monospace, Consolas, "DejaVu Sans Mono", monospace; fill: #38414f; }
.plot .label.best { fill: #b4470b; font-weight: 700; }
.plot .grid { stroke: #e8ebf0; }
.plot .rule { stroke: #9aa3b1; fill: none; }
.plot .spread { stroke: #56708f; stroke-width: 1.2; }
.plot .front { stroke: #e8701a; stroke-width: 1.5; stroke-dasharray: 5 4; fill: none; }
.plot .mark { fill: #56708f; stroke: #fff; stroke-width: 1.5; }
.plot .mark.best { fill: #e8701a; }
</style>
)";

struct ChartAxis {
    std::vector<double> ticks;
    bool logarithmic = false;

    float fraction(double value) const {
        return static_cast<float>(logarithmic ? std::log(value / ticks.front()) /
                                                    std::log(ticks.back() / ticks.front())
                                              : value / ticks.back());
    }
};

// Linear from zero, unless one slow case would crush the rest against the axis.
ChartAxis costScale(double least, double most) {
    if (!(least > 0) || most < 10 * least) {
        return {axisTicks(1.04 * most)};
    }
    ChartAxis axis{.logarithmic = true};
    const std::vector<double> factors = most < 1000 * least ? std::vector{1.0, 2.0, 5.0} : std::vector{1.0};
    for (auto power = static_cast<int>(std::floor(std::log10(least))) - 1;; ++power) {
        for (const double factor : factors) {
            const double tick = factor * std::pow(10.0, power);
            if (tick < least) {
                axis.ticks.clear();
            }
            axis.ticks.push_back(tick);
            if (tick > most) {
                return axis;
            }
        }
    }
}

std::string chartText(glm::vec2 at, std::string_view attributes, std::string_view text) {
    return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", at.x, at.y, attributes,
                       escaped(text));
}

std::string chartLine(glm::vec2 from, glm::vec2 to, std::string_view style) {
    return fmt::format("<path class=\"{}\" d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\"/>\n", style, from.x, from.y,
                       to.x, to.y);
}

std::string chartMarker(glm::vec2 at, bool rival, bool best, std::string_view tooltip) {
    const std::string_view shape =
        rival ? "l7.5 7.5l7.5-7.5l-7.5-7.5z" : "m1.5 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0";
    return fmt::format("<path class=\"mark{}\" d=\"M{:.1f} {:.1f}{}\"><title>{}</title></path>\n",
                       best ? " best" : "", at.x - 7.5F, at.y, shape, escaped(tooltip));
}

std::string shortened(std::string_view text, std::size_t letters) {
    const std::string plain = printable(text);
    const std::string head = fmt::format("{:.{}}", plain, letters);
    return head == plain ? plain : head + "…";
}

class Chart {
public:
    Chart(const BenchResults& results, const CostAxis& cost, std::optional<double> budget)
        : results_(results), cost_(cost), budget_(budget), front_(bestTradeOffs(results, cost)) {
        glm::dvec2 most(0);
        double least = 0;
        for (const CaseResult& result : results.cases) {
            if (result.hasError()) {
                least = shown_.empty() ? cost_.of(result) : std::min(least, cost_.of(result));
                most = glm::max(most, {cost_.of(result), errorOf(result)});
                shown_.push_back(&result);
            }
        }
        across_ = costScale(least, most.x);
        error_ = {axisTicks(1.04 * most.y)};
    }

    std::string svg() const {
        return fmt::format(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"plot\" viewBox=\"0 0 {0} {1}\" width=\"{0}\" "
            "height=\"{1}\" role=\"img\" aria-label=\"Shadow error against cost\">\n{2}"
            "<rect width=\"{0}\" height=\"{1}\" rx=\"10\" fill=\"#fff\"/>\n{3}{4}{5}{6}{7}</svg>\n",
            chartSize.x, chartSize.y, chartStyle, headings(), axes(),
            budgetLine() + frontLine() + errorBars(), labels(), markers());
    }

private:
    glm::vec2 place(double cost, double rmse) const {
        return glm::mix(plotLow, plotHigh, glm::vec2(across_.fraction(cost), 1 - error_.fraction(rmse)));
    }
    glm::vec2 place(const CaseResult& result) const { return place(cost_.of(result), errorOf(result)); }
    bool isBest(const CaseResult* result) const { return std::ranges::count(front_, result) > 0; }

    std::string headings() const {
        std::string svg =
            chartText({28, 38}, R"(class="title")", fmt::format("Shadow error against {}", cost_.label));
        svg += chartText({28, 60}, "",
                         fmt::format("{}, {}", shortened(results_.scene, 40), benchConditions(results_)));
        svg +=
            chartText({28, chartSize.y - 14}, R"(style="font-size:11px")", shortened(results_.renderer, 80));
        if (shown_.empty() && !results_.cases.empty()) {
            const std::string warning = warningOf(results_.cases.front());
            const std::size_t split = std::min(warning.find(". "), warning.size() - 1) + 1;
            svg += chartText(plotLow + glm::vec2(20, 40), "", warning.substr(0, split));
            svg += chartText(plotLow + glm::vec2(20, 60), "", warning.substr(split));
        }
        svg += chartMarker({plotHigh.x - 180, 33}, false, true, "Best trade-off");
        svg += chartText({plotHigh.x - 166, 38}, "", "best trade-offs");
        if (std::ranges::any_of(shown_, [](const CaseResult* result) { return result->subject.rival; })) {
            svg += chartMarker({plotHigh.x - 180, 55}, true, false, "Another engine's technique");
            svg += chartText({plotHigh.x - 166, 60}, "", "rival, as re-implemented");
        }
        return svg;
    }

    std::string axes() const {
        std::string svg;
        for (const double cost : across_.ticks) {
            const float x = place(cost, 0).x;
            svg += chartLine({x, plotLow.y}, {x, plotHigh.y}, "grid");
            svg += chartText({x, plotHigh.y + 20}, R"(text-anchor="middle")", fmt::format("{:g}", cost));
        }
        for (const double rmse : error_.ticks) {
            const float y = place(across_.ticks.back(), rmse).y;
            svg += chartLine({plotLow.x, y}, {plotHigh.x, y}, rmse == 0 ? "rule" : "grid");
            svg += chartText({plotLow.x - 9, y + 4.5F}, R"(text-anchor="end")", fmt::format("{:g}", rmse));
        }
        const glm::vec2 middle = 0.5F * (plotLow + plotHigh);
        svg += chartText({middle.x, plotHigh.y + 44}, R"(text-anchor="middle")",
                         fmt::format("{}{}", cost_.title, across_.logarithmic ? " (logarithmic)" : ""));
        return svg + chartText({-middle.y, 26}, R"svg(text-anchor="middle" transform="rotate(-90)")svg",
                               "RMSE against ray tracing, over every pixel");
    }

    std::string budgetLine() const {
        if (!budget_ || *budget_ < across_.ticks.front() || *budget_ > across_.ticks.back()) {
            return {};
        }
        const float x = place(*budget_, 0).x;
        return chartLine({x, plotLow.y}, {x, plotHigh.y}, "spread") +
               chartText({x, plotLow.y - 6}, R"(text-anchor="middle")", "budget");
    }

    std::string frontLine() const {
        if (front_.empty()) {
            return {};
        }
        std::string path = fmt::format("M{:.1f} {:.1f}", place(*front_.front()).x, plotLow.y);
        for (const CaseResult* result : front_) {
            path += fmt::format("H{:.1f}V{:.1f}", place(*result).x, place(*result).y);
        }
        return fmt::format("<path class=\"front\" d=\"{}H{}\"/>\n", path, plotHigh.x);
    }

    // Each is the spread of a time. Two cases whose bars overlap are tied.
    std::string errorBars() const {
        std::string svg;
        for (const CaseResult* result :
             &cost_ == &costAxes().front() ? shown_ : std::vector<const CaseResult*>()) {
            const auto end = [&](double side) {
                const double least = across_.logarithmic ? across_.ticks.front() : 0;
                const double ms = result->wholeMs() + side * result->spread.whole;
                return place(std::clamp(ms, least, across_.ticks.back()), errorOf(*result));
            };
            constexpr glm::vec2 halfCap{0, 4};
            svg += chartLine(end(-1), end(1), "spread");
            for (const double side : {-1, 1}) {
                svg += chartLine(end(side) - halfCap, end(side) + halfCap, "spread");
            }
        }
        return svg;
    }

    // How far an error bar sticks out of its marker, so that a label can keep clear of it.
    float barOverhang(const CaseResult& result) const {
        constexpr float mostOverhang = 20;
        const float end = place(result.wholeMs() + result.spread.whole, 0).x;
        return &cost_ == &costAxes().front()
                   ? std::clamp(end - place(result).x - pointRadius, 0.0F, mostOverhang)
                   : 0;
    }

    std::string labels() const {
        std::vector<std::string> names;
        std::vector<ChartLabel> wanted;
        std::vector<float> margins;
        for (const CaseResult* result : shown_) {
            names.push_back(shortened(result->subject.name, 44));
            margins.push_back(barOverhang(*result));
            wanted.push_back(
                {place(*result),
                 letterSize * glm::vec2(names.back().size(), 1) + glm::vec2(2 * margins.back(), 0),
                 isBest(result)});
        }
        const std::vector<glm::vec2> corners =
            placeLabels(wanted, plotLow + glm::vec2(2, -14), plotHigh + glm::vec2(24, -1), pointRadius);
        std::string leaders;
        std::string texts;
        for (std::size_t i = 0; i < wanted.size(); ++i) {
            const glm::vec2 nearest = glm::clamp(wanted[i].point, corners[i], corners[i] + wanted[i].size);
            if (glm::distance(nearest, wanted[i].point) > 2 * pointRadius) {
                leaders += chartLine(wanted[i].point, nearest, "rule");
            }
            texts += fmt::format(
                R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="13" fill="#fff" opacity=".85"/>)",
                corners[i].x + margins[i], corners[i].y + 2, wanted[i].size.x - 2 * margins[i]);
            texts += chartText(corners[i] + glm::vec2(margins[i], 12.5F),
                               isBest(shown_[i]) ? R"(class="label best")" : R"(class="label")", names[i]);
        }
        return leaders + texts;
    }

    std::string markers() const {
        std::string svg;
        for (const CaseResult* result : shown_) {
            svg += chartMarker(
                place(*result), result->subject.rival, isBest(result),
                fmt::format("{}: map {:.3f} ms, shadow {:.3f} ms, RMSE {:.4f}", result->subject.name,
                            result->mapMs, result->shadowMs, errorOf(*result)));
        }
        return svg;
    }

    const BenchResults& results_;
    const CostAxis& cost_;
    std::optional<double> budget_;
    std::vector<const CaseResult*> front_;
    std::vector<const CaseResult*> shown_;
    ChartAxis across_;
    ChartAxis error_;
};

}  // namespace

std::vector<const CaseResult*> bestTradeOffs(const BenchResults& results, const CostAxis& cost) {
    std::vector<const CaseResult*> scored;
    std::vector<glm::dvec2> points;
    for (const CaseResult& result : results.cases) {
        if (result.hasError()) {
            scored.push_back(&result);
            points.emplace_back(cost.of(result), errorOf(result));
        }
    }
    std::vector<const CaseResult*> best;
    for (const std::size_t index : paretoFront(points)) {
        best.push_back(scored[index]);
    }
    return best;
}

std::string benchChart(const BenchResults& results, const CostAxis& cost, std::optional<double> budget) {
    return Chart(results, cost, budget).svg();
}

}  // namespace penumbra
