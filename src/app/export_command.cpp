#include <fmt/format.h>

#include "app/checks.h"
#include "app/commands.h"
#include "app/console.h"
#include "base/files.h"

namespace penumbra {

void runExport(const CommandLine& line) {
    checkFolders(line.launch);
    const Export made = makeExport(line.launch.settings, line.language, line.launch.shaderDirectory);
    warnOfIdleSettings(line.flags, {&line.launch.settings, 1}, false, false);
    for (const std::string& flag : made.leftOut) {
        printWarning(fmt::format("the export leaves out {}, which belongs to Penumbra's own host", flag));
    }
    writeExport(made.files, line.out);
    fmt::print("Wrote {} to {}. Start with its README.md\n", line.launch.settings.technique.name,
               utf8FromPath(line.out));
}

}  // namespace penumbra
