cmake_minimum_required(VERSION 3.21)
project(Penumbra VERSION 1.0.0 DESCRIPTION "Contact-hardening soft shadows, timed and measured" LANGUAGES C CXX)

option(PENUMBRA_EMBREE "Cast rays with Embree, rather than with the slower fallback" ON)
option(PENUMBRA_TESTS "Build the tests" ON)
option(PENUMBRA_WERROR "Treat compiler warnings as errors" OFF)
option(PENUMBRA_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(PENUMBRA_FUZZ "Build the fuzzer; needs Clang" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The generator expression keeps Visual Studio from adding a folder for each configuration.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(third_party/dependencies.cmake)

add_library(penumbra_options INTERFACE)
target_include_directories(penumbra_options INTERFACE src shaders)
target_link_libraries(penumbra_options INTERFACE glm::glm fmt::fmt)
if(WIN32)
    enable_language(RC)
    target_compile_definitions(penumbra_options INTERFACE NOMINMAX WIN32_LEAN_AND_MEAN _CRT_SECURE_NO_WARNINGS)
endif()
if(MSVC)
    target_compile_options(penumbra_options INTERFACE /W4 /utf-8 $<$<BOOL:${PENUMBRA_WERROR}>:/WX>)
else()
    # Designated initialisers leave fields at their defaults on purpose.
    target_compile_options(penumbra_options INTERFACE -Wall -Wextra -Wpedantic -Wshadow
        -Wno-missing-field-initializers $<$<BOOL:${PENUMBRA_WERROR}>:-Werror>)
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.")
        # GCC 12 raises it on any short literal assigned to a std::string.
        target_compile_options(penumbra_options INTERFACE -Wno-restrict)
    endif()
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_UNITY_BUILD)
        # It takes each source that a unity file includes for a header.
        target_compile_options(penumbra_options INTERFACE -Wno-subobject-linkage)
    endif()
endif()
if(PENUMBRA_SANITIZE)
    set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
    target_compile_options(penumbra_options INTERFACE ${sanitizers} -fno-omit-frame-pointer)
    target_compile_definitions(penumbra_options INTERFACE _GLIBCXX_ASSERTIONS)
    target_link_options(penumbra_options INTERFACE ${sanitizers})
endif()

if(PENUMBRA_FUZZ)
    target_compile_options(penumbra_options INTERFACE -fsanitize=fuzzer-no-link)
endif()

# Each folder of src/ is one library, made of every source file in it.
function(penumbra_library name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/*.cpp")
    list(FILTER sources EXCLUDE REGEX "/(main|windows/[a-z_]+)\\.cpp$")
    add_library(penumbra_${name} STATIC ${sources})
    target_link_libraries(penumbra_${name} PUBLIC penumbra_options ${ARGN})
endfunction()

foreach(part base scene rays settings placement views gl geometry shadows export render truth bench report tune atrium app)
    add_subdirectory(src/${part})
endforeach()
add_dependencies(penumbra penumbra_atrium_files)

if(PENUMBRA_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()

include(cmake/packaging.cmake)
