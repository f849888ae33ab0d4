#include "app/window/input.h"

namespace penumbra {
namespace {

bool isPointerMove(const InputEvent& event) {
    const auto* pointer = std::get_if<PointerEvent>(&event);
    return pointer != nullptr && pointer->position.has_value();
}

}  // namespace

void InputQueue::push(InputEvent event) {
    if (!events_.empty() && isPointerMove(events_.back()) && isPointerMove(event)) {
        events_.pop_back();
    }
    events_.push_back(std::move(event));
}

std::optional<InputEvent> InputQueue::take() {
    if (events_.empty()) {
        return std::nullopt;
    }
    InputEvent event = std::move(events_.front());
    events_.pop_front();
    return event;
}

}  // namespace penumbra
