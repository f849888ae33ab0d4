#include "support/temporary_folder.h"

#include <random>
#include <system_error>

#include "base/files.h"

namespace penumbra::test {

TemporaryFolder::TemporaryFolder() {
    std::random_device random;
    do {
        path_ = std::filesystem::temp_directory_path() / ("penumbra-test-" + std::to_string(random()));
    } while (!std::filesystem::create_directory(path_));
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TemporaryFolder::operator/(std::string_view name) const {
    return path_ / pathFromUtf8(name);
}

std::filesystem::path TemporaryFolder::write(std::string_view name, std::string_view bytes) const {
    std::filesystem::path file = *this / name;
    std::filesystem::create_directories(file.parent_path());
    writeAtomically(file, bytes);
    return file;
}

std::string TemporaryFolder::read(std::string_view name) const {
    return readBytes(*this / name, 1U << 30U);
}

}  // namespace penumbra::test
