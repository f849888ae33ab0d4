penumbra_library(app penumbra_export penumbra_measure penumbra_render penumbra_scene imgui::imgui glfw)
target_link_libraries(penumbra_app PRIVATE CLI11::CLI11)

add_executable(penumbra main.cpp)
target_link_libraries(penumbra PRIVATE penumbra_app)
target_compile_definitions(penumbra PRIVATE PENUMBRA_VERSION="${PROJECT_VERSION}")
