#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace penumbra::gl {

// The renderers that a HeadlessContext can have, GPUs first. Call it while no context is open.
std::vector<std::string> listGpus();

// Finds `choice` in such a list, as a number from 1 or as part of a name. Throws UsageError, listing them.
std::size_t findGpu(const std::vector<std::string>& gpus, std::string_view choice);

// A current, initialised context with no window: EGL's, or a hidden GLFW window's where that fails.
class HeadlessContext {
public:
    // With no `gpu`, it takes the one that the window would, or else any.
    explicit HeadlessContext(bool debug = false, std::string_view gpu = {});

private:
    std::shared_ptr<void> owner_;
};

}  // namespace penumbra::gl
