#include <cstdio>
#include <new>

#include <fmt/format.h>

#include "app/checks.h"
#include "app/commands.h"
#include "app/console.h"
#include "app/window/window.h"
#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "gl/context.h"
#include "gl/headless_context.h"
#include "rays/bvh.h"

namespace penumbra {
namespace {

void printVersion() {
    fmt::print("Penumbra {}, {} Embree\nShaders: {}\n", programVersion(), hasEmbree() ? "with" : "without",
               utf8FromPath(shaderDirectory()));
    try {
        const gl::HeadlessContext context;
        fmt::print("OpenGL renderer: {}\n", gl::rendererName());
    } catch (const Error& error) {
        fmt::print("OpenGL renderer: none ({})\n", error.what());
    }
}

void printGpus() {
    int number = 0;
    for (const std::string& name : gl::listGpus()) {
        fmt::print("{}  {}\n", ++number, name);
    }
    if (number == 0) {
        throw Error("no device offers OpenGL 4.5: install or update the graphics driver");
    }
}

// The user named no file, so none of theirs is replaced.
std::filesystem::path unusedPictureFile() {
    std::filesystem::path file = std::filesystem::absolute("penumbra.png");
    for (int number = 2; std::filesystem::exists(file); ++number) {
        file.replace_filename(fmt::format("penumbra-{}.png", number));
    }
    return file;
}

int openWindow(CommandLine line) {
    if (!hasDisplay()) {
        fmt::print("There is no display, so the view is drawn to a file instead of a window.\n");
        std::fflush(stdout);
        line.out = unusedPictureFile();
        runRender(line);
        return 0;
    }
    checkSettings(line.launch.settings);
    checkPaths(line.launch);
    warnOfIdleSettings(line.flags, {&line.launch.settings, 1}, true, !line.launch.view.empty());
    return runWindow(line.launch);
}

int runCommand(const CommandLine& line) {
    for (const std::string& hint : line.hints) {
        printHint(hint);
    }
    for (const std::string& warning : line.warnings) {
        printWarning(warning);
    }
    switch (line.command) {
        case Command::Window:
            return openWindow(line);
        case Command::Render:
            runRender(line);
            break;
        case Command::Bench:
            runBench(line);
            break;
        case Command::Export:
            runExport(line);
            break;
        case Command::Score:
            runScore(line);
            break;
        case Command::Check:
            runCheck(line);
            break;
        case Command::Tune:
            runTune(line);
            break;
        case Command::ListGpus:
            printGpus();
            break;
        case Command::Help:
            fmt::print("{}", line.help);
            break;
        case Command::Version:
            printVersion();
            break;
    }
    return 0;
}

}  // namespace
}  // namespace penumbra

int main(int argc, char** argv) {
    [[maybe_unused]] const penumbra::Utf8Console console;
    try {
        return penumbra::runCommand(penumbra::parseCommandLine({argv + 1, argv + argc}));
    } catch (const penumbra::UsageError& error) {
        std::fprintf(stderr, "penumbra: %s\nSee penumbra --help.\n", error.what());
        return 2;
    } catch (const std::bad_alloc&) {
        std::fputs("penumbra: out of memory: try a smaller --size, --map-size or scene\n", stderr);
        return 1;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "penumbra: %s\n", error.what());
        return 1;
    }
}
