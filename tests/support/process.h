#pragma once

#include <chrono>
#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/temporary_folder.h"

namespace penumbra::test {

struct ProcessOptions {
    std::filesystem::path directory;                 // the working directory; empty means a temporary one
    std::map<std::string, std::string> environment;  // added to ours; an empty value removes the variable
    std::size_t memoryCapBytes = 0;                  // of address space; 0 means no cap
};

struct ProcessResult {
    int status = 0;  // the exit status, or 128 plus the signal that ended the process
    std::string out;
    std::string err;
};

// A child process, ended when this is destroyed. Unless the options say otherwise it has no display and
// an empty configuration folder, so that no test touches the user's desktop or files.
class Process {
public:
    explicit Process(std::vector<std::string> command, const ProcessOptions& options = {});
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    int id() const { return id_; }
    bool running();
    // What it has written so far.
    std::string out() const { return folder_.read("out"); }
    std::string err() const { return folder_.read("err"); }
    // Kills a process that outlasts the patience, so that a hang fails its test.
    ProcessResult wait(std::chrono::seconds patience = std::chrono::minutes(5));

private:
    bool endsWithin(std::chrono::seconds patience);
    void stop();

    TemporaryFolder folder_;
    int id_ = 0;
    std::optional<int> status_;
};

// The penumbra that was built with these tests.
std::filesystem::path programFile();
ProcessResult runProgram(std::vector<std::string> arguments, const ProcessOptions& options = {});

}  // namespace penumbra::test
