#include "base/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace penumbra {

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
    const auto takeWork = [&] {
        try {
            for (std::size_t index = next++; index < count && !failed; index = next++) {
                work(index);
            }
        } catch (...) {
            if (!failed.exchange(true)) {
                failure = std::current_exception();
            }
        }
    };

    const std::size_t threadCount = std::min<std::size_t>(count, std::thread::hardware_concurrency());
    std::vector<std::thread> threads;
    threads.reserve(threadCount);
    for (std::size_t i = 1; i < threadCount; ++i) {
        try {
            threads.emplace_back(takeWork);
        } catch (const std::system_error&) {
            break;  // under a limit on threads or memory, fewer of them do the same work
        }
    }
    takeWork();
    for (std::thread& thread : threads) {
        thread.join();
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
}

}  // namespace penumbra
