// Times the loading of the scenes named on the command line. With none, it writes terrains of 300,000 and
// 3,000,000 triangles and shows how time and memory grow.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>
#include <iostream>
#include <iterator>
#include <sstream>

#include <fmt/format.h>

#include "base/error.h"
#include "scene/load_scene.h"
#include "support/process.h"

namespace penumbra::test {
namespace {

constexpr int runs = 5;

struct LoadCost {
    double seconds = 0;
    double peakMegabytes = 0;
    std::size_t triangles = 0;
};

// Rolling hills of 2 x columns x rows triangles, with a texture coordinate and a normal at every vertex.
std::string terrainObj(int columns, int rows) {
    std::string text;
    const auto out = std::back_inserter(text);
    for (int row = 0; row <= rows; ++row) {
        for (int column = 0; column <= columns; ++column) {
            const double x = 0.05 * column;
            const double z = 0.05 * row;
            fmt::format_to(out, "v {:.6f} {:.6f} {:.6f}\nvt {:.6f} {:.6f}\nvn {:.4f} 1 {:.4f}\n", x,
                           std::sin(x) + std::sin(z), z, x, z, -std::cos(x), -std::cos(z));
        }
    }
    for (int cell = 0; cell < columns * rows; ++cell) {
        const int near = cell + cell / columns + 1;
        const int far = near + columns + 1;
        fmt::format_to(out, "f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\nf {0}/{0}/{0} {2}/{2}/{2} {3}/{3}/{3}\n",
                       near, far, far + 1, near + 1);
    }
    return text;
}

// The high-water mark of this program alone. getrusage would count the process that it was forked from.
double peakMegabytes() {
    std::ifstream status("/proc/self/status");
    std::string word;
    while (status >> word && word != "VmHWM:") {
    }
    double kilobytes = 0;
    status >> kilobytes;
    return kilobytes / 1024;
}

void loadOnce(const std::string& file) {
    const auto start = std::chrono::steady_clock::now();
    const Scene scene = loadScene(file);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    fmt::print("{} {} {}\n", elapsed.count(), peakMegabytes(), scene.triangleCount());
}

// Each load has a new process, so that its peak memory is its own. Gives the run with the median time.
LoadCost measureLoad(const std::filesystem::path& file) {
    std::vector<LoadCost> costs(runs);
    for (LoadCost& cost : costs) {
        const ProcessResult result =
            Process({std::filesystem::read_symlink("/proc/self/exe"), "--once", absolute(file)}).wait();
        if (result.status != 0) {
            throw Error(result.err);
        }
        std::istringstream(result.out) >> cost.seconds >> cost.peakMegabytes >> cost.triangles;
    }
    std::ranges::sort(costs, {}, &LoadCost::seconds);
    const LoadCost median = costs[runs / 2];
    fmt::print("{:<24}{:>10} triangles{:>9.3f} s{:>7.0f} MB\n", file.filename().string(), median.triangles,
               median.seconds, median.peakMegabytes);
    return median;
}

void measureGrowth() {
    const TemporaryFolder folder;
    const LoadCost small = measureLoad(folder.write("small.obj", terrainObj(500, 300)));
    const LoadCost large = measureLoad(folder.write("large.obj", terrainObj(1500, 1000)));
    fmt::print("Ten times the triangles take {:.1f} times the time and {:.1f} times the memory.\n",
               large.seconds / small.seconds, large.peakMegabytes / small.peakMegabytes);
}

}  // namespace
}  // namespace penumbra::test

int main(int argc, char** argv) {
    try {
        const std::vector<std::string> arguments(argv + 1, argv + argc);
        if (arguments.empty()) {
            penumbra::test::measureGrowth();
        } else if (arguments.size() == 2 && arguments[0] == "--once") {
            penumbra::test::loadOnce(arguments[1]);
        } else {
            std::ranges::for_each(arguments, penumbra::test::measureLoad);
        }
        return 0;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
