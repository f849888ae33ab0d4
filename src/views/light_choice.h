#pragma once

#include "views/preview.h"

namespace penumbra {

struct LitView {
    NamedView view;
    float merit = 0;  // of its light and shade
};

// The sun that best shows light and shade in this picture, or a point light if it is indoors and no sun will
// do. It tries this `share` of its usual lights.
LitView chooseLight(const Scout& scout, const Preview& preview, float share = 1);

}  // namespace penumbra
