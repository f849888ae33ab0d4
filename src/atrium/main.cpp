// Writes the default scene as glTF, and at rest as OBJ. The build runs it.

#include <cstdio>
#include <exception>

#include "atrium/atrium.h"
#include "atrium/gltf_writer.h"
#include "atrium/materials.h"
#include "base/files.h"

int main(int argc, char** argv) {
    using namespace penumbra;
    if (argc != 2) {
        std::fputs("usage: penumbra_write_atrium FOLDER\n", stderr);
        return 2;
    }
    try {
        const std::filesystem::path folder = argv[1];
        std::filesystem::create_directories(folder);
        atrium::writeMaterials(folder / "atrium.mtl");
        const atrium::Model model = atrium::buildAtrium();
        atrium::writeGltf(model, folder / "atrium.gltf");
        // Last, because the build takes this file as proof of the others.
        writeAtomically(folder / "atrium.obj", model.objText("atrium.mtl"));
    } catch (const std::exception& error) {
        std::fprintf(stderr, "penumbra_write_atrium: %s\n", error.what());
        return 1;
    }
    return 0;
}
