penumbra_library(scene penumbra_base)
target_link_libraries(penumbra_scene PRIVATE
    meshoptimizer::meshoptimizer tinyobjloader::tinyobjloader tinygltf::tinygltf nlohmann_json::nlohmann_json penumbra_draco)
