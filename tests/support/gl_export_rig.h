#pragma once

#include <map>
#include <string>

#include "export/export.h"
#include "support/gl_rig.h"
#include "support/temporary_folder.h"
#include "support/x_server.h"

namespace penumbra::test {

// The switches at the head of an export's host.
using Conventions = std::map<std::string, bool>;

// Penumbra and the example programs, on the same boxes under the same light.
class ExampleRig {
public:
    explicit ExampleRig(std::string_view changes);

    // Exports the rig's settings to a new folder, which is then ready to run in either language.
    std::filesystem::path exported(ShaderLanguage language, const Conventions& conventions = {});
    // `program` is one that the tests build from examples/minimal, or from its released copy.
    FloatImage maskOf(const std::filesystem::path& folder, const std::vector<std::string>& options = {},
                      const char* program = "minimal") const;
    double errorOf(const FloatImage& mask) const { return score(mask, truth_).rmse; }
    // Penumbra's own, given what the example gives: the same map, no search bounds, and perhaps no normals.
    double ownError(const Conventions& conventions = {}) const {
        return conventions.contains("FACE_NORMALS") ? errorWithNormals_ : errorWithoutNormals_;
    }

private:
    void writeCascades();
    void succeed(const std::vector<std::string>& command) const;

    XServer server_;
    TemporaryFolder folder_;
    Rig rig_;
    Reference truth_;
    double errorWithNormals_ = 0;
    double errorWithoutNormals_ = 0;
    int exports_ = 0;
};

}  // namespace penumbra::test
