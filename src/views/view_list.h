#pragma once

#include <string>
#include <vector>

#include "views/first_view.h"

namespace penumbra {

// The views that the value of --view names: a list with commas, each of whose items is the name or number of
// one of `own`, `all` of those, `random-N`, `eye-N`, or a range such as `eye-1..12`. An empty value names the
// first of `own`. Throws UsageError for a view that does not exist, and Error if there is nowhere to stand.
std::vector<NamedView> listedViews(const std::string& list, const Scene& scene,
                                   const std::vector<NamedView>& own);

}  // namespace penumbra
