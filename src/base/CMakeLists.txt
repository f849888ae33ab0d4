penumbra_library(base stb::stb Threads::Threads)
target_link_libraries(penumbra_base PRIVATE WebP::webp penumbra_squish)

# The program looks for this note beside itself. An installed copy has none, and uses its own files.
file(WRITE "${PROJECT_BINARY_DIR}/checkout.txt" "${PROJECT_SOURCE_DIR}")
file(RELATIVE_PATH data_from_program "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_DATADIR}/penumbra")
target_compile_definitions(penumbra_base PRIVATE
    PENUMBRA_DATA_FROM_PROGRAM="${data_from_program}" PENUMBRA_VERSION="${PROJECT_VERSION}")
