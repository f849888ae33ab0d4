#include <cstdlib>
#include <iostream>

#include <gtest/gtest.h>

#include "base/error.h"
#include "base/platform.h"
#include "gl/context.h"
#include "gl/headless_context.h"
#include "support/gl_rig.h"

namespace {

class FailOnDebugErrors : public testing::EmptyTestEventListener {
    void OnTestEnd(const testing::TestInfo& /*test*/) override {
        for (const std::string& error : penumbra::gl::takeDebugErrors()) {
            ADD_FAILURE() << "OpenGL: " << error;
        }
    }
};

penumbra::gl::Programs* runningPrograms = nullptr;

}  // namespace

penumbra::gl::Programs& penumbra::test::sharedPrograms() {
    return *runningPrograms;
}

// With no context the whole run fails: nothing is skipped.
int main(int argc, char** argv) try {
    testing::InitGoogleTest(&argc, argv);
    const penumbra::gl::HeadlessContext context(true);
    penumbra::gl::Programs programs(penumbra::shaderDirectory());
    if (const char* folder = std::getenv("PENUMBRA_SHADER_DUMP")) {
        programs.dumpTo(folder);
    }
    runningPrograms = &programs;
    testing::UnitTest::GetInstance()->listeners().Append(new FailOnDebugErrors);
    return RUN_ALL_TESTS();
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return EXIT_FAILURE;
}
