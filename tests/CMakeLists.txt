find_package(Catch2 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
fluxc_set_options(test_support)
target_link_libraries(test_support PUBLIC Catch2::Catch2 fluxc_runtime fmt::fmt)
target_compile_options(test_support PUBLIC -O0)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "FLUXC_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";FLUXC_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")

# One binary a folder of tests, linked to the layer that it tests, and one CTest test a file.
function(fluxc_add_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  fluxc_set_options(${folder}_tests)
  target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
  list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM file)
    string(REGEX REPLACE "_test$" "" name ${file})
    add_test(NAME ${folder}/${name} COMMAND ${folder}_tests --filenames-as-tags --warn NoAssertions "[#${file}]~[.]")
    set_tests_properties(${folder}/${name} PROPERTIES FAIL_REGULAR_EXPRESSION "No tests ran")
  endforeach()
endfunction()

fluxc_add_tests(runtime)
fluxc_add_tests(algebra fluxc_algebra)
fluxc_add_tests(codegen fluxc_codegen)
# These run the built compiler and its products as a user does.
fluxc_add_tests(driver)
fluxc_add_tests(stdlib)
fluxc_add_tests(embed fluxion)

# These need no C++ compiler at work, so a sanitized build can run them.
add_custom_target(unit_tests DEPENDS runtime_tests algebra_tests codegen_tests driver_tests fluxc)
get_property(unit_tests DIRECTORY PROPERTY TESTS)
list(FILTER unit_tests INCLUDE REGEX "^(runtime/|algebra/|codegen/graph|driver/(kotlingrad|latex|repl))")
set_tests_properties(${unit_tests} PROPERTIES LABELS unit)
if(FLUXC_SANITIZE OR FLUXC_FUZZ)
  add_test(NAME conformance_in_evaluator COMMAND driver_tests [evaluator])
  set_tests_properties(conformance_in_evaluator PROPERTIES LABELS unit)
endif()

add_test(NAME fetch_content COMMAND driver_tests [fetch])
set_tests_properties(fetch_content PROPERTIES LABELS slow RUN_SERIAL ON TIMEOUT 3000)

add_subdirectory(fuzz)

# Tests and benchmarks compile these for themselves, as a user would. Here they meet the project's warnings
# and linters.
find_package(Ceres QUIET REQUIRED)
add_library(host_programs OBJECT
  ../bench/kernels/jet_reprojection.cpp ../bench/kernels/timer.cpp ../samples/bundle_adjustment/main.cpp
  ../samples/double_pendulum/main.cpp ../samples/embedding/main.c ../samples/extension/waves.cpp
  hosts/little_memory.c hosts/members.cpp)
fluxc_set_options(host_programs)
target_compile_options(host_programs PRIVATE -O0)
target_include_directories(host_programs PRIVATE ../include)
target_link_libraries(host_programs PRIVATE Ceres::ceres)
fluxion_add_header(host_programs ../samples/bundle_adjustment/camera.flx)
fluxion_add_header(host_programs ../samples/double_pendulum/double_pendulum.flx)
fluxion_add_header(host_programs hosts/members.flx)
