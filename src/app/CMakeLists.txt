penumbra_library(app penumbra_export penumbra_tune penumbra_views imgui::imgui glfw)
target_link_libraries(penumbra_app PRIVATE CLI11::CLI11)

add_executable(penumbra main.cpp)
target_link_libraries(penumbra PRIVATE penumbra_app)
if(WIN32)
    # Microsoft's linker embeds a manifest by itself; MinGW's takes it as a resource.
    target_sources(penumbra PRIVATE windows/prefer_discrete_gpu.cpp windows/penumbra.$<IF:$<BOOL:${MSVC}>,manifest,rc>)
endif()
