#pragma once

#include "app/command_line.h"

namespace penumbra {

// Each throws Error or UsageError when it fails.
void runRender(const CommandLine& line);
void runBench(const CommandLine& line);
void runExport(const CommandLine& line);
void runScore(const CommandLine& line);
void runCheck(const CommandLine& line);
void runTune(const CommandLine& line);

}  // namespace penumbra
