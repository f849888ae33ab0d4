penumbra_library(atrium penumbra_base nlohmann_json::nlohmann_json)

add_executable(penumbra_write_atrium main.cpp)
target_link_libraries(penumbra_write_atrium PRIVATE penumbra_atrium)

set(atrium_dir "${PROJECT_BINARY_DIR}/atrium")
set(atrium_views "${PROJECT_SOURCE_DIR}/assets/views/atrium.views.json")
add_custom_command(
    OUTPUT "${atrium_dir}/atrium.obj"
    COMMAND penumbra_write_atrium "${atrium_dir}"
    DEPENDS penumbra_write_atrium
    COMMENT "Writing the atrium"
    VERBATIM)
add_custom_command(
    OUTPUT "${atrium_dir}/atrium.views.json"
    COMMAND "${CMAKE_COMMAND}" -E copy "${atrium_views}" "${atrium_dir}/atrium.views.json"
    DEPENDS "${atrium_views}"
    VERBATIM)
add_custom_target(penumbra_atrium_files ALL DEPENDS "${atrium_dir}/atrium.obj" "${atrium_dir}/atrium.views.json")
