#pragma once

namespace penumbra {

// A time in a clip. Before its first key and after its last, a channel holds that key.
struct Moment {
    static constexpr int atRest = -1;
    static constexpr int allClips = -2;

    int clip = atRest;
    double seconds = 0;

    bool operator==(const Moment&) const = default;
};

}  // namespace penumbra
