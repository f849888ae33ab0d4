#include <map>

#include <gmock/gmock.h>

#include "base/error.h"
#include "bench/self_check.h"
#include "gl/context.h"
#include "gl/headless_context.h"
#include "scene/load_scene.h"
#include "support/gl_rig.h"

namespace penumbra {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Driver, AnIncompleteFramebufferOrAnyErrorStopsTheFrame) {
    test::Rig rig(loadScene(selfCheckScene()));
    rig.settings = selfChecks().front().settings;
    gl::Passes passes(test::sharedPrograms());
    const gl::Texture& depth = passes.target("depth", {4, 4}, GL_DEPTH_COMPONENT16);
    EXPECT_THAT([&] { passes.attach({.colors = {&depth}}); },
                ThrowsMessage<Error>(HasSubstr("framebuffer is incomplete")));
    rig.mask("hard");
    glEnable(0);
    EXPECT_THAT([&] { rig.mask("hard"); },
                ThrowsMessage<Error>(HasSubstr("OpenGL failed while drawing a frame")));
    EXPECT_EQ(test::lightest(rig.mask("hard")), 1);
}

TEST(Driver, AResetEndsTheFrameWithItsLikelyCause) {
    test::Rig rig(loadScene(selfCheckScene()));
    rig.settings = selfChecks().front().settings;
    const auto real =
        std::exchange(glad_glGetGraphicsResetStatus, []() -> GLenum { return GL_GUILTY_CONTEXT_RESET; });
    EXPECT_THAT([&] { rig.mask("hard"); }, ThrowsMessage<gl::ContextLost>(HasSubstr("endless loop")));
    glad_glGetGraphicsResetStatus = real;
}

// A software renderer would let the shader see what is still attached, so no picture here can show this.
TEST(Driver, NoComputePassRunsWhileAFramebufferIsBound) {
    static PFNGLDISPATCHCOMPUTEPROC real = nullptr;
    static std::vector<GLint> framebuffers;
    test::Rig rig("contact");
    real = std::exchange(glad_glDispatchCompute, [](GLuint x, GLuint y, GLuint z) {
        glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &framebuffers.emplace_back());
        real(x, y, z);
    });
    EXPECT_NO_THROW(rig.mask("adaptive"));
    glad_glDispatchCompute = real;
    EXPECT_THAT(framebuffers, testing::AllOf(testing::Not(testing::IsEmpty()), testing::Each(0)));
}

// NVIDIA's driver may do the clear last, which leaves the map empty.
TEST(Driver, NothingIsUploadedToWhereABufferIsCleared) {
    static const auto realClear = glad_glClearNamedBufferSubData;
    static const auto realUpload = glad_glNamedBufferSubData;
    static std::map<GLuint, GLintptr> firstCleared;
    static int overlaps = 0;
    test::Rig rig("contact");
    glad_glClearNamedBufferSubData = [](GLuint buffer, GLenum stored, GLintptr first, GLsizeiptr bytes,
                                        GLenum format, GLenum type, const void* value) {
        firstCleared[buffer] = first;
        realClear(buffer, stored, first, bytes, format, type, value);
    };
    glad_glNamedBufferSubData = [](GLuint buffer, GLintptr first, GLsizeiptr bytes, const void* data) {
        overlaps += firstCleared.contains(buffer) && first + bytes > firstCleared.at(buffer) ? 1 : 0;
        realUpload(buffer, first, bytes, data);
    };
    EXPECT_NO_THROW(rig.mask("adaptive"));
    glad_glClearNamedBufferSubData = realClear;
    glad_glNamedBufferSubData = realUpload;
    EXPECT_FALSE(firstCleared.empty());
    EXPECT_EQ(overlaps, 0);
}

TEST(Driver, AGpuIsChosenByNumberOrByPartOfItsName) {
    const std::vector<std::string> gpus{"Intel Iris Xe", "NVIDIA GeForce RTX 4070"};
    EXPECT_EQ(gl::findGpu(gpus, "1"), 0);
    EXPECT_EQ(gl::findGpu(gpus, "nvidia"), 1);
    EXPECT_EQ(gl::findGpu(gpus, "4070"), 1);
    EXPECT_THAT([&] { gl::findGpu(gpus, "4"); }, ThrowsMessage<UsageError>(HasSubstr("2  NVIDIA")));
}

TEST(SelfCheck, PassesRayTracingAndFailsAHardEdgeOrAcne) {
    test::Rig rig(loadScene(selfCheckScene()));
    for (const SelfCheck& check : selfChecks()) {
        rig.settings = check.settings;
        FloatImage visibility = rig.trace("", 256).visibility;
        const SelfCheckResult traced = judge(check, rig.view().camera, visibility, true);
        EXPECT_LT(traced.penumbraRmse + traced.outerRmse, 0.015) << check.name;

        std::ranges::transform(visibility.pixels, visibility.pixels.begin(),
                               [](float value) { return std::round(value); });
        EXPECT_TRUE(judge(check, rig.view().camera, visibility, false).passed) << check.name;
        EXPECT_EQ(judge(check, rig.view().camera, visibility, true).passed, check.name == "low sun")
            << check.name;

        for (std::size_t i = 0; i < visibility.pixels.size(); i += 97) {
            visibility.pixels[i] = 0;
        }
        EXPECT_FALSE(judge(check, rig.view().camera, visibility, false).passed) << check.name;
    }
}

}  // namespace
}  // namespace penumbra
