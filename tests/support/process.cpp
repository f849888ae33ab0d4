#include "support/process.h"

#include <csignal>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace penumbra::test {
namespace {

// env(1) sets the variables, because a forked copy of a threaded process must not allocate.
std::vector<std::string> underEnvironment(std::vector<std::string> command,
                                          const std::map<std::string, std::string>& environment) {
    std::vector<std::string> words{"env"};
    for (const auto& [name, value] : environment) {
        if (value.empty()) {
            words.insert(words.begin() + 1, {"-u", name});
        } else {
            words.emplace_back(name).append("=").append(value);
        }
    }
    command.insert(command.begin(), words.begin(), words.end());
    return command;
}

bool redirect(int stream, const char* file, int mode) {
    return dup2(open(file, mode | O_CLOEXEC), stream) >= 0;
}

}  // namespace

Process::Process(std::vector<std::string> command, const ProcessOptions& options) {
    std::map<std::string, std::string> environment = options.environment;
    environment.insert({{"DISPLAY", ""}, {"WAYLAND_DISPLAY", ""}, {"XDG_CONFIG_HOME", folder_ / "config"}});
    command = underEnvironment(std::move(command), environment);
    std::vector<char*> arguments(command.size() + 1, nullptr);
    for (std::size_t i = 0; i < command.size(); ++i) {
        arguments[i] = command[i].data();
    }
    const std::filesystem::path outFile = folder_.write("out", "");
    const std::filesystem::path errFile = folder_.write("err", "");
    const std::filesystem::path directory = options.directory.empty() ? folder_.path() : options.directory;
    const rlimit cap{options.memoryCapBytes, options.memoryCapBytes};

    id_ = fork();
    if (id_ < 0) {
        throw std::runtime_error("cannot start a process");
    }
    if (id_ == 0) {
        if (redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
            redirect(STDOUT_FILENO, outFile.c_str(), O_WRONLY) &&
            redirect(STDERR_FILENO, errFile.c_str(), O_WRONLY) && chdir(directory.c_str()) == 0 &&
            (options.memoryCapBytes == 0 || setrlimit(RLIMIT_AS, &cap) == 0)) {
            execvp(arguments[0], arguments.data());
        }
        _exit(127);
    }
}

Process::~Process() {
    stop();
}

bool Process::running() {
    int status = 0;
    if (!status_ && waitpid(id_, &status, WNOHANG) == id_) {
        status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    return !status_;
}

ProcessResult Process::wait(std::chrono::seconds patience) {
    if (!endsWithin(patience)) {
        stop();
    }
    return {status_.value_or(128 + SIGKILL), out(), err()};
}

bool Process::endsWithin(std::chrono::seconds patience) {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (running() && std::chrono::steady_clock::now() < deadline) {
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    return !running();
}

void Process::stop() {
    for (const int request : {SIGTERM, SIGKILL}) {
        if (running()) {
            kill(id_, request);
            endsWithin(std::chrono::seconds(5));
        }
    }
}

std::filesystem::path programFile() {
    return PENUMBRA_PROGRAM;
}

ProcessResult runProgram(std::vector<std::string> arguments, const ProcessOptions& options) {
    arguments.insert(arguments.begin(), programFile());
    return Process(std::move(arguments), options).wait();
}

}  // namespace penumbra::test
