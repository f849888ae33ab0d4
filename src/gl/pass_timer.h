#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "gl/object.h"

namespace penumbra::gl {

// Map is fitting, culling and drawing the shadow map; Shadow is every other pass that exists for shadows.
enum class PassKind : std::uint8_t { Map, Shadow, Other };

struct PassTime {
    std::string name;
    PassKind kind = PassKind::Other;
    double ms = 0;
    double spread = 0;  // where `ms` is a median
};

struct FrameTimes {
    long frame = -1;  // which frame these are of; -1 until the first results arrive
    std::vector<PassTime> passes;

    double totalMs() const;
    double totalMs(PassKind kind) const;
};

// Times passes on the GPU. Results come some frames late, so that reading them never stalls.
class PassTimer {
public:
    // Both a timer and a debug group. Scopes do not nest; those of one name add up.
    class Scope {
    public:
        Scope(PassTimer& timer, std::string_view name, PassKind kind);
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope();

    private:
        PassTimer& timer_;
    };

    // How far the CPU may run ahead of the frame that it waits for.
    static constexpr int framesInFlight = 3;

    PassTimer();

    void beginFrame();
    // The newest frame that the GPU has finished: after glFinish, the one just drawn.
    const FrameTimes& latest();
    long frameNumber() const { return frameNumber_; }
    // Blocks until the GPU has finished that frame, which must be one of those in flight.
    FrameTimes waitFor(long frame) const {
        return frames_.at(static_cast<std::size_t>(frame) % frames_.size()).read();
    }

private:
    struct Frame {
        FrameTimes times;
        std::vector<Object> queries;
        std::size_t stamps = 0;

        void addQuery();
        bool ready() const;
        FrameTimes read() const;
    };
    static constexpr std::size_t usualScopes = 64;

    Frame& current();
    void stamp();

    std::array<Frame, std::size_t{2} * framesInFlight> frames_;
    long frameNumber_ = -1;
    FrameTimes latest_;
    bool software_;
};

}  // namespace penumbra::gl
