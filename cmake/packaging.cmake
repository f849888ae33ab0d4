# What `cmake --install` and CPack put where. The program finds its data by a path relative to itself, so
# an installation can be moved.
set(data_dir "${CMAKE_INSTALL_DATADIR}/penumbra")
set(doc_dir "${CMAKE_INSTALL_DATADIR}/doc/penumbra")

install(TARGETS penumbra)
install(DIRECTORY shaders assets "${PROJECT_BINARY_DIR}/atrium" DESTINATION "${data_dir}")
install(FILES LICENSE DESTINATION "${data_dir}")  # for exports
install(DIRECTORY docs examples DESTINATION "${doc_dir}" USE_SOURCE_PERMISSIONS)
install(FILES README.md LICENSE DESTINATION "${doc_dir}")
install(FILES third_party/README.md DESTINATION "${doc_dir}/third_party")
install(SCRIPT cmake/install_manual.cmake)
install(CODE "penumbra_relink_manual(\"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${doc_dir}\")")

# These are compiled into the program or packed beside it, so their notices go with it.
set(notices libcli11-dev libdraco-dev libglm-dev libimgui-dev libfmt-dev libstb-dev nlohmann-json3-dev python3-glad)
if(WIN32)
    list(APPEND notices libglfw3-dev libmeshoptimizer-dev libtinygltf-dev libtinyobjloader-dev libwebp-dev
        libsquish-dev gcc-mingw-w64-base mingw-w64-common)
endif()
if(VCPKG_INSTALLED_DIR)
    install(DIRECTORY "${VCPKG_INSTALLED_DIR}/${VCPKG_TARGET_TRIPLET}/share/" DESTINATION "${doc_dir}/third_party"
        FILES_MATCHING PATTERN copyright)
endif()
foreach(notice IN LISTS notices)
    install(FILES "/usr/share/doc/${notice}/copyright" DESTINATION "${doc_dir}/third_party" RENAME "${notice}.txt" OPTIONAL)
endforeach()

if(WIN32)
    include(cmake/windows_dlls.cmake)
    set(CPACK_GENERATOR ZIP)
else()
    set(CPACK_GENERATOR TGZ)
    find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
    if(DPKG_SHLIBDEPS)
        list(APPEND CPACK_GENERATOR DEB)
    endif()
endif()

set(CPACK_PACKAGE_NAME penumbra)
set(CPACK_PACKAGE_VENDOR "The Penumbra project")
set(CPACK_PACKAGE_CONTACT "The Penumbra project")
set(CPACK_PACKAGE_DESCRIPTION
    "Shows real-time shadow techniques side by side on your own scene,\nand measures their time and their error against ray tracing.")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libgl1, libegl1")  # GLFW opens them at run time, unseen by the linker
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fonts-roboto-unhinted)
include(CPack)
