#include "app/window/live_reference.h"

namespace penumbra {

void LiveReference::update(const View& view, int rays, bool wanted) {
    if (wanted) {
        tracer_.request(view, rays);
        view_ = view;
    }
    if (view_ == view) {
        status_ = tracer_.status();
    } else {
        drop();
    }
}

void LiveReference::drop() {
    if (view_) {
        tracer_.cancel();
        view_.reset();
        status_ = {};
    }
}

}  // namespace penumbra
