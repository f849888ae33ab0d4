#include "report/report_pictures.h"

#include <algorithm>

#include <fmt/format.h>

#include "bench/pictures.h"
#include "bench/view_means.h"
#include "report/bench_formats.h"
#include "report/markup.h"
#include "report/verdict.h"

namespace penumbra {
namespace {

constexpr int cropCount = 3;

// `caption` and `overlay` are HTML.
std::string reportFigure(const ColorImage& image, std::string_view alternative, std::string_view caption,
                         std::string_view overlay = {}) {
    return fmt::format(
        R"(<figure><div class="marked"><img alt="{}" src="{}">{}</div><figcaption>{}</figcaption></figure>)"
        "\n",
        escaped(alternative), dataAddress(image), overlay, caption);
}

std::string cropOutlines(const std::vector<Crop>& crops, glm::ivec2 imageSize) {
    std::string html;
    for (std::size_t i = 0; i < crops.size(); ++i) {
        const glm::vec2 corner = 100.0F * glm::vec2(crops[i].corner) / glm::vec2(imageSize);
        const glm::vec2 size = 100.0F * glm::vec2(crops[i].size) / glm::vec2(imageSize);
        html += fmt::format(
            R"(<b style="left:{:.2f}%;bottom:{:.2f}%;width:{:.2f}%;height:{:.2f}%"><span>{}</span></b>)",
            corner.x, corner.y, size.x, size.y, i + 1);
    }
    return html;
}

// A grid of the figures that `figureOf` gives for the cases, after `first`.
template <typename FigureOf>
std::string gridOfCases(const BenchResults& results, std::string_view style, const std::string& first,
                        const FigureOf& figureOf) {
    std::string shown = first;
    std::string folded;
    for (const CaseResult& result : results.cases) {
        (isFarFromFrontier(result, results) ? folded : shown) += figureOf(result);
    }
    const auto grid = [&](const std::string& figures) {
        return figures.empty() ? figures : fmt::format(R"(<div class="grid-of {}">{}</div>)", style, figures);
    };
    return grid(shown) + foldedAway(results, grid(folded));
}

}  // namespace

std::string caseName(const CaseResult& result) {
    std::string name = escaped(result.subject.name);
    for (std::size_t comma = name.find(','); comma != std::string::npos; comma = name.find(',', comma + 1)) {
        name.insert(comma + 1, "<wbr>");
    }
    return fmt::format(R"(<span class="name">{}</span>{})", name,
                       result.subject.rival ? R"( <span class="tag">re-implemented</span>)" : "");
}

std::string foldedAway(const BenchResults& results, const std::string& html) {
    const auto count = std::ranges::count_if(
        results.cases, [&](const CaseResult& result) { return isFarFromFrontier(result, results); });
    return html.empty()
               ? html
               : fmt::format(
                     R"(<details class="folded"><summary>{} more, far from the best trade-offs</summary>{}</details>)",
                     count, html);
}

std::string cropSection(const BenchResults& results, std::size_t reference, std::string_view heading) {
    const ReferencePictures& pictures = results.references[reference];
    const ColorImage truth = greyPicture(pictures.traced.visibility);
    const int width = std::clamp(truth.size.x / 9, 48, 200);
    const std::vector<Crop> crops = tellingCrops(results, reference, {width, width * 3 / 4}, cropCount);
    const std::string outlines = cropOutlines(crops, truth.size);
    std::string html = fmt::format(
        "<h2>{}</h2>\n<p>The crops show the light's visibility, from black for none to "
        "white for all, at the "
        "places where the cases disagree most.{}</p>\n<div class=\"card grid-of wide\">{}{}</div>\n",
        heading,
        results.viewCount() > 1
            ? fmt::format(" This is {}, the view with the most error.", escaped(results.picturedView))
            : "",
        reportFigure(pictures.lit, "The scene", "The scene, lit with the reference", outlines),
        reportFigure(truth, "The reference", fmt::format("The reference: {} rays a pixel", results.rays),
                     outlines));
    for (std::size_t i = 0; i < crops.size(); ++i) {
        const std::string first = reportFigure(cropped(truth, crops[i]), "reference",
                                               R"(<span class="best name">reference</span>)");
        const std::string grid = gridOfCases(results, "crops", first, [&](const CaseResult& result) {
            return result.reference != reference ? ""
                                                 : reportFigure(cropped(result.shadowPicture, crops[i]),
                                                                result.subject.name, caseName(result));
        });
        html += fmt::format("<div class=\"card\"><h3>Crop {}</h3>{}</div>\n", i + 1, grid);
    }
    return html;
}

std::string errorMapSection(const BenchResults& results) {
    const bool severalViews = results.viewCount() > 1;
    const std::string maps = gridOfCases(results, "wide", "", [&](const CaseResult& result) {
        const CaseResult& worst = worstViewOf(result);
        const std::string caption =
            fmt::format("{}{} &middot; RMSE {:.4f} over every pixel", caseName(result),
                        severalViews ? " in " + escaped(worst.view) : "", errorOf(worst));
        return result.errorPicture.pixels.empty()
                   ? ""
                   : reportFigure(result.errorPicture, result.subject.name, caption);
    });
    return fmt::format(
        "<h2>{}</h2>\n<p>Blue is too dark and red is too light. Dark grey marks silhouettes, creases, "
        "cut-outs and what faces "
        "away from the light. A pixel is falsely dark or lit when it is wrong by more than {}.</p>\n<div "
        "class=\"card\">{}</div>\n",
        severalViews ? "Where each case is worst" : "Error maps", falseThreshold, maps);
}

}  // namespace penumbra
