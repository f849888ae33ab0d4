#include <fmt/format.h>

#include "app/checks.h"
#include "app/commands.h"
#include "app/headless.h"
#include "base/error.h"
#include "base/platform.h"
#include "bench/self_check.h"
#include "gl/context.h"
#include "report/bench_formats.h"
#include "scene/load_scene.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

// Prints a row for each technique, and returns the reasons for the failures.
std::vector<std::string> checkTechniques(gl::Programs& programs) {
    const Scene scene = loadScene(selfCheckScene());
    const GpuScene gpuScene(scene);
    const std::vector<SelfCheck> checks = selfChecks();
    fmt::print("\nRMSE against exact answers\n{:<14}", "technique");
    for (const SelfCheck& check : checks) {
        fmt::print(" {:>11}", check.name);
    }
    std::vector<std::string> failures;
    for (const Technique& technique : allTechniques()) {
        if (technique.tracedOnCpu || technique.fromUser) {
            continue;
        }
        fmt::print("\n{:<14}", technique.name);
        for (const SelfCheck& check : checks) {
            std::string reason;
            try {
                const SelfCheckResult result = runSelfCheck(check, technique.name, programs, gpuScene);
                fmt::print("  {:.3f} {}",
                           std::max(result.outerRmse, technique.followsLight ? result.penumbraRmse : 0),
                           result.passed ? "pass" : "FAIL");
                reason = result.passed ? ""
                                       : fmt::format("RMSE {:.3f} in the penumbra and {:.3f} outside it",
                                                     result.penumbraRmse, result.outerRmse);
            } catch (const Error& error) {
                fmt::print(" {:>11}", "FAIL");
                reason = error.what();
            }
            if (!reason.empty()) {
                failures.push_back(fmt::format("{}, {}: {}", technique.name, check.name, reason));
            }
            std::fflush(stdout);
        }
    }
    fmt::print("\n\n");
    return failures;
}

BenchResults timeTheAtrium(Headless& headless, const CommandLine& line) {
    const bool software = gl::isSoftwareRenderer();
    if (!line.launch.sizeGiven) {
        headless.settings.camera.size = software ? glm::ivec2(640, 360) : glm::ivec2(1920, 1080);
    }
    std::vector<Case> cases;
    for (const char* name : {"hard", "pcss", "penumbra-mask", "adaptive", "layered"}) {
        cases.push_back(parseCase(name).over(headless.settings));
    }
    Benchmark benchmark(headless.programs, headless.gpuScene, headless.scene, std::move(cases),
                        {.sampling = samplingFor(software, line.frames)});
    runToTheEnd(benchmark);
    return benchmark.results();
}

}  // namespace

void runCheck(const CommandLine& line) {
    checkPaths(line.launch);
    Headless headless(line.launch);
    fmt::print("Penumbra {}\nRenderer: {}\nOpenGL:   {}\n", programVersion(), gl::rendererName(),
               gl::driverVersion());
    const std::vector<std::string> failures = checkTechniques(headless.programs);
    for (const std::string& failure : failures) {
        fmt::print("{}\n", failure);
    }
    fmt::print("{}", benchTable(timeTheAtrium(headless, line)));
    headless.checkDriver();
    if (!failures.empty()) {
        throw Error(fmt::format("{} checks failed, so do not trust those techniques' pictures on this driver",
                                failures.size()));
    }
    fmt::print("\nEvery check passed.\n");
}

}  // namespace penumbra
