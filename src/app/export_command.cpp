#include <algorithm>

#include <fmt/format.h>

#include "app/checks.h"
#include "app/commands.h"
#include "app/console.h"
#include "base/files.h"

namespace penumbra {

void runExport(const CommandLine& line) {
    checkPaths(line.launch);
    const bool withGlass =
        line.launch.settings.display.glassShadows &&
        std::ranges::count(line.flags, findSetting("glass-shadows"), &Assignment::setting) > 0;
    const FileSet files =
        makeExport(line.launch.settings, line.language, line.launch.shaderDirectory, withGlass);
    if (line.launch.settings.technique.refine) {
        printWarning("the export leaves out --refine, which draws a new map in every frame");
    }
    warnOfIdleSettings(line.flags, {&line.launch.settings, 1}, false, false);
    writeExport(files, line.out);
    fmt::print("Wrote {} to {}. Start with its README.md\n", line.launch.settings.technique.name,
               utf8FromPath(line.out));
}

}  // namespace penumbra
