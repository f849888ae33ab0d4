#include "gl/pass_timer.h"

#include <algorithm>

#include "gl/context.h"

namespace penumbra::gl {

double FrameTimes::totalMs() const {
    return totalMs(PassKind::Map) + totalMs(PassKind::Shadow) + totalMs(PassKind::Other);
}

double FrameTimes::totalMs(PassKind kind) const {
    double total = 0;
    for (const PassTime& pass : passes) {
        total += pass.kind == kind ? pass.ms : 0;
    }
    return total;
}

PassTimer::Scope::Scope(PassTimer& timer, std::string_view name, PassKind kind) : timer_(timer) {
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, static_cast<GLsizei>(name.size()), name.data());
    Frame& frame = timer_.current();
    // A pass that follows one of its own name only moves that one's end, so any number of them fit.
    if (!frame.times.passes.empty() && frame.times.passes.back().name == name &&
        frame.stamps == 2 * frame.times.passes.size()) {
        --frame.stamps;
        return;
    }
    frame.times.passes.push_back({std::string(name), kind, 0});
    timer_.stamp();
}

PassTimer::Scope::~Scope() {
    timer_.stamp();
    glPopDebugGroup();
}

PassTimer::PassTimer() : software_(isSoftwareRenderer()) {
    // Made now, so that only a frame with many lights has to make more.
    for (Frame& frame : frames_) {
        while (frame.queries.size() < 2 * usualScopes) {
            frame.addQuery();
        }
    }
    beginFrame();
}

void PassTimer::beginFrame() {
    ++frameNumber_;
    current().times = {.frame = frameNumber_};
    current().stamps = 0;
}

PassTimer::Frame& PassTimer::current() {
    return frames_.at(static_cast<std::size_t>(frameNumber_) % frames_.size());
}

// A software renderer stamps a query when the call is queued, long before it does the work.
void PassTimer::stamp() {
    if (software_) {
        glFinish();
    }
    Frame& frame = current();
    if (frame.stamps == frame.queries.size()) {
        frame.addQuery();
    }
    glQueryCounter(frame.queries[frame.stamps++].name(), GL_TIMESTAMP);
    if (software_) {
        glFinish();
    }
}

void PassTimer::Frame::addQuery() {
    GLuint name = 0;
    glCreateQueries(GL_TIMESTAMP, 1, &name);
    queries.emplace_back(GL_QUERY, name, "pass timer");
}

bool PassTimer::Frame::ready() const {
    GLint available = GL_FALSE;
    if (stamps > 0) {
        glGetQueryObjectiv(queries[stamps - 1].name(), GL_QUERY_RESULT_AVAILABLE, &available);
    }
    return available != GL_FALSE;
}

FrameTimes PassTimer::Frame::read() const {
    FrameTimes result{.frame = times.frame};
    for (std::size_t i = 0; i < stamps / 2; ++i) {
        GLuint64 begin = 0;
        GLuint64 end = 0;
        glGetQueryObjectui64v(queries[2 * i].name(), GL_QUERY_RESULT, &begin);
        glGetQueryObjectui64v(queries[2 * i + 1].name(), GL_QUERY_RESULT, &end);
        auto pass = std::ranges::find(result.passes, times.passes[i].name, &PassTime::name);
        if (pass == result.passes.end()) {
            pass = result.passes.insert(pass, times.passes[i]);
        }
        pass->ms += static_cast<double>(std::max(end, begin) - begin) * 1e-6;
    }
    return result;
}

const FrameTimes& PassTimer::latest() {
    for (const Frame& frame : frames_) {
        if (frame.times.frame > latest_.frame && frame.ready()) {
            latest_ = frame.read();
        }
    }
    return latest_;
}

}  // namespace penumbra::gl
