file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
file(GLOB gl_support_sources CONFIGURE_DEPENDS support/gl_*.cpp)
list(FILTER support_sources EXCLUDE REGEX "/gl_[^/]*$")

add_library(penumbra_test_support STATIC ${support_sources})
target_include_directories(penumbra_test_support PUBLIC .)
target_link_libraries(penumbra_test_support PUBLIC penumbra_scene GTest::gmock rapidcheck nlohmann_json::nlohmann_json)
# Optimising the tests' own code takes longer than it saves.
target_compile_options(penumbra_test_support PUBLIC $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O1>)
target_compile_definitions(penumbra_test_support PRIVATE PENUMBRA_PROGRAM="${PROJECT_BINARY_DIR}/penumbra")

# One executable for a folder of tests. ctest runs it as a few shards: a process for each test would
# spend its time making contexts and compiling shaders.
function(penumbra_tests folder)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" SHARDS "SOURCES;PARTS;LIBRARIES")
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(TRANSFORM arg_PARTS PREPEND penumbra_)
    set(target penumbra_${folder}_tests)
    add_executable(${target} ${sources} ${arg_SOURCES})
    target_link_libraries(${target} PRIVATE penumbra_test_support ${arg_LIBRARIES} ${arg_PARTS})
    add_dependencies(${target} penumbra_atrium_files)
    math(EXPR last "${arg_SHARDS} - 1")
    foreach(shard RANGE ${last})
        add_test(NAME ${folder}_${shard} COMMAND ${target} --gtest_brief=1)
        set_tests_properties(${folder}_${shard} PROPERTIES LABELS ${folder} TIMEOUT 900
            ENVIRONMENT "GTEST_TOTAL_SHARDS=${arg_SHARDS};GTEST_SHARD_INDEX=${shard};RC_PARAMS=seed=1")
    endforeach()
endfunction()

set(parts atrium app)
penumbra_tests(unit SHARDS 4 PARTS ${parts} LIBRARIES GTest::gtest_main meshoptimizer::meshoptimizer WebP::webp penumbra_draco)
penumbra_tests(gl SHARDS 4 PARTS ${parts} SOURCES ${gl_support_sources})
set_tests_properties(gl_0 gl_1 gl_2 gl_3 PROPERTIES COST 1000)  # they start first, and the short ones fill the gaps
penumbra_tests(app SHARDS 3 PARTS views LIBRARIES GTest::gtest_main stb::stb)
add_dependencies(penumbra_app_tests penumbra)

# The sanitizers are too slow for all the tests that draw. These take both maps, each light, motion, counting,
# history, the ray tree, an export's folder, the benchmark and the window's session between them.
if(PENUMBRA_SANITIZE)
    set(sample
        LongShadow.* Counting.TheTapsOfThePapersAreExact
        Motion.SkinsMorphsAndInstancesAreWhereTheRaysFindThem Checkerboard.TemporalReachesTheFullMaskOnAStillView
        *LampRoom.OnlyTheFaces* ExportFromItsFolder.* Benchmarking.CountsComeWithTheTimes
        RayTree.InstancesStayInstances* Glass.ItsTexture* ManyLights.OneMovingObject* WindowSession.BadFilesChangeNothing)
    list(JOIN sample ":" sample)
    add_test(NAME gl_sample COMMAND penumbra_gl_tests --gtest_brief=1 "--gtest_filter=${sample}")
    # Mesa leaks a little, from a library that is unloaded before a suppression could name it.
    set_tests_properties(gl_sample PROPERTIES LABELS sample TIMEOUT 900 COST 1000 ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
    # This one would take two minutes under the sanitizers.
    set_property(TEST unit_0 unit_1 unit_2 unit_3 APPEND PROPERTY ENVIRONMENT GTEST_FILTER=-AutomaticWalk.GoesThroughTheDoor*)
endif()

# An export's header is the same for every technique.
set(PENUMBRA_EXPORT "${PROJECT_SOURCE_DIR}/shaders/host" CACHE PATH "" FORCE)
add_subdirectory(../examples/minimal minimal)
target_link_libraries(minimal PRIVATE penumbra_options)
target_include_directories(penumbra_gl_tests PRIVATE ../examples)
add_dependencies(penumbra_gl_tests minimal)

# A released example stands for a user's engine, and must build against today's header. Today's example must
# build against a released header.
function(penumbra_example_with_header target source header_folder)
    add_executable(${target} ${source})
    set_target_properties(${target} PROPERTIES UNITY_BUILD OFF)
    target_include_directories(${target} SYSTEM PRIVATE ${header_folder})
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
    target_link_libraries(${target} PRIVATE glfw glm::glm nlohmann_json::nlohmann_json)
    add_dependencies(penumbra_gl_tests ${target})
endfunction()
penumbra_example_with_header(minimal_5c3d65e fixtures/minimal-5c3d65e/main.cpp ../shaders/host)
penumbra_example_with_header(minimal_on_5c3d65e ../examples/minimal/main.cpp fixtures/export-5c3d65e)

add_executable(penumbra_load_benchmark benchmarks/load_benchmark.cpp)
target_link_libraries(penumbra_load_benchmark PRIVATE penumbra_test_support)

# scripts/fuzz.sh links it. Any other build only checks that it compiles.
add_library(penumbra_fuzz_targets OBJECT fuzz/targets.cpp)
target_link_libraries(penumbra_fuzz_targets PUBLIC penumbra_test_support penumbra_settings penumbra_gl)
if(PENUMBRA_FUZZ)
    add_executable(penumbra_fuzz)
    target_link_libraries(penumbra_fuzz PRIVATE penumbra_fuzz_targets -fsanitize=fuzzer)
endif()
