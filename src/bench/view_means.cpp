#include "bench/view_means.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace penumbra {
namespace {

double badness(const CaseResult& result) {
    return result.error ? result.error->rmseAll : result.wholeMs();
}

double totalBadness(const BenchResults& results) {
    double sum = 0;
    for (const CaseResult& result : results.cases) {
        sum += badness(result);
    }
    return sum;
}

// `figure` gives a reference to one number of an item. That of `mean` becomes the mean of the items'.
template <typename Item, typename Figure>
void average(Item& mean, const std::vector<Item>& items, const Figure& figure) {
    double sum = 0;
    for (const Item& item : items) {
        sum += static_cast<double>(figure(item));
    }
    using Number = std::remove_reference_t<decltype(figure(mean))>;
    const double value = sum / static_cast<double>(items.size());
    figure(mean) = static_cast<Number>(std::is_integral_v<Number> ? std::round(value) : value);
}

template <typename Item, typename... Numbers>
Item meanOf(const std::vector<Item>& items, Numbers Item::*... members) {
    Item mean = items.front();
    (average(
         mean, items, [members](auto& item) -> auto& { return item.*members; }),
     ...);
    return mean;
}

template <typename Item, typename Part>
auto partsOf(const std::vector<Item>& items, const Part& part) {
    std::vector<std::remove_cvref_t<std::invoke_result_t<Part, const Item&>>> parts;
    std::ranges::transform(items, std::back_inserter(parts), part);
    return parts;
}

// A pass that one view did not run counts as no time there.
std::vector<gl::PassTime> meanPasses(const std::vector<CaseResult>& views) {
    std::vector<gl::PassTime> passes;
    for (const CaseResult& view : views) {
        for (const gl::PassTime& pass : view.passes) {
            auto same = std::ranges::find(passes, pass.name, &gl::PassTime::name);
            if (same == passes.end()) {
                same = passes.insert(passes.end(), {pass.name, pass.kind});
            }
            same->ms += pass.ms / static_cast<double>(views.size());
            same->spread += pass.spread / static_cast<double>(views.size());
        }
    }
    return passes;
}

MeanAndWorst overAllFrames(const std::vector<MeanAndWorst>& views) {
    return {meanOf(views, &MeanAndWorst::mean).mean, std::ranges::max(views, {}, &MeanAndWorst::worst).worst};
}

Work meanWork(const std::vector<Work>& views) {
    using gl::CommandCounts, gl::ReadCounts;
    Work mean = meanOf(views, &Work::mapTexels);
    mean.reads =
        meanOf(partsOf(views, &Work::reads), &ReadCounts::map, &ReadCounts::other, &ReadCounts::byWave,
               &ReadCounts::rays, &ReadCounts::nodes, &ReadCounts::rayTriangles);
    mean.commands = meanOf(partsOf(views, &Work::commands), &CommandCounts::draws, &CommandCounts::dispatches,
                           &CommandCounts::barriers);
    return mean;
}

// A view with nothing to score would flatter the mean, so it is left out unless all are such.
Score meanScore(std::vector<Score> views) {
    if (!std::ranges::all_of(views, &Score::isEmpty)) {
        std::erase_if(views, std::mem_fn(&Score::isEmpty));
    }
    return meanOf(views, &Score::rmse, &Score::falseDark, &Score::falseLit, &Score::pixels, &Score::rmseAll);
}

CaseResult meanCase(std::vector<CaseResult> views) {
    using Result = CaseResult;
    Result mean =
        meanOf(views, &Result::mapMs, &Result::shadowMs, &Result::frameMs, &Result::wallMs, &Result::cpuMs,
               &Result::mapBytes, &Result::targetBytes, &Result::cameraTriangles, &Result::lightTriangles);
    mean.passes = meanPasses(views);
    mean.spread = meanOf(partsOf(views, &Result::spread), &TimeSpreads::map, &TimeSpreads::shadow,
                         &TimeSpreads::whole, &TimeSpreads::frame, &TimeSpreads::wall);
    mean.unsteady = std::ranges::any_of(views, &Result::unsteady);
    mean.mapFrames = overAllFrames(partsOf(views, &Result::mapFrames));
    mean.wholeFrames = overAllFrames(partsOf(views, &Result::wholeFrames));
    if (mean.work) {
        mean.work = meanWork(partsOf(views, [](const Result& view) { return view.work.value_or(Work()); }));
    }
    if (mean.error) {
        mean.error =
            meanScore(partsOf(views, [](const Result& view) { return view.error.value_or(Score()); }));
    }
    for (const auto figure : {&Result::swimming, &Result::transmittanceError}) {
        double sum = 0;
        for (const Result& view : views) {
            sum += (view.*figure).value_or(0);
        }
        mean.*figure = mean.*figure ? std::optional(sum / static_cast<double>(views.size())) : std::nullopt;
    }
    mean.view.clear();
    mean.views = std::move(views);
    return mean;
}

}  // namespace

void ViewMeans::add(const std::string& view, BenchResults results) {
    results.picturedView = view;
    for (CaseResult& result : results.cases) {
        result.view = view;
    }
    views_.push_back(std::move(results));

    const BenchResults* hardest = &*std::ranges::max_element(views_, {}, totalBadness);
    for (std::size_t index = 0; index < hardest->cases.size(); ++index) {
        const BenchResults* worst = &*std::ranges::max_element(
            views_, {}, [index](const BenchResults& each) { return badness(each.cases[index]); });
        for (BenchResults& each : views_) {
            if (&each != worst) {
                each.cases[index].errorPicture = {};
            }
            if (&each != hardest) {
                each.cases[index].shadowPicture = {};
                each.references.clear();
            }
        }
    }
}

BenchResults ViewMeans::combined() const {
    BenchResults all = *std::ranges::max_element(views_, {}, totalBadness);
    all.frames = std::ranges::min_element(views_, {}, &BenchResults::frames)->frames;
    for (std::size_t index = 0; index < all.cases.size(); ++index) {
        CaseResult mean =
            meanCase(partsOf(views_, [index](const BenchResults& view) { return view.cases[index]; }));
        mean.errorPicture = worstViewOf(mean).errorPicture;
        mean.shadowPicture = std::move(all.cases[index].shadowPicture);
        mean.reference = all.cases[index].reference;
        all.cases[index] = std::move(mean);
    }
    return all;
}

const CaseResult& worstViewOf(const CaseResult& result) {
    return *std::ranges::max_element(result.eachView(), {}, badness);
}

}  // namespace penumbra
