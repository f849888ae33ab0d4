# Installs every DLL that the program loads and Windows lacks. They are read from the binaries themselves, since
# CMake's targets know nothing of the C++ runtime, or of the TBB that Embree needs.
set(dll_folders "${PROJECT_BINARY_DIR}")
foreach(prefix IN LISTS CMAKE_PREFIX_PATH CMAKE_FIND_ROOT_PATH)
    list(APPEND dll_folders "${prefix}/bin" "${prefix}/lib")
endforeach()
if(MSVC)
    include(InstallRequiredSystemLibraries)
else()
    execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -print-libgcc-file-name OUTPUT_VARIABLE libgcc)
    cmake_path(GET libgcc PARENT_PATH runtime_folder)
    cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH compiler_folder)
    list(APPEND dll_folders "${runtime_folder}" "${compiler_folder}")
    install(CODE "
        set(CMAKE_GET_RUNTIME_DEPENDENCIES_PLATFORM windows+pe)
        set(CMAKE_GET_RUNTIME_DEPENDENCIES_TOOL objdump)
        set(CMAKE_GET_RUNTIME_DEPENDENCIES_COMMAND [[${CMAKE_OBJDUMP}]])")
endif()

install(CODE "set(dll_folders [[${dll_folders}]])")
install(CODE [[
    file(GET_RUNTIME_DEPENDENCIES EXECUTABLES "$<TARGET_FILE:penumbra>" DIRECTORIES ${dll_folders}
        PRE_EXCLUDE_REGEXES "^(api|ext)-ms-" POST_EXCLUDE_REGEXES "[Ss]ystem32"
        RESOLVED_DEPENDENCIES_VAR dlls UNRESOLVED_DEPENDENCIES_VAR windows_own)
    file(INSTALL ${dlls} DESTINATION "${CMAKE_INSTALL_PREFIX}/bin" FOLLOW_SYMLINK_CHAIN)
]])
