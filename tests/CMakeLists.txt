find_package(Catch2 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
fluxc_set_options(test_support)
target_link_libraries(test_support PUBLIC Catch2::Catch2 fluxc_runtime fmt::fmt)
target_compile_options(test_support PUBLIC -O0)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "FLUXC_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";FLUXC_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")

# One binary a folder of tests, linked to the layer that it tests.
function(fluxc_add_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(${folder}_tests ${sources})
    fluxc_set_options(${folder}_tests)
    target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
    add_test(NAME ${folder} COMMAND ${folder}_tests)
  endif()
endfunction()

fluxc_add_tests(runtime)
fluxc_add_tests(algebra fluxc_algebra)
fluxc_add_tests(frontend fluxc_frontend)
fluxc_add_tests(codegen fluxc_codegen)
# These run the built compiler and its products as a user does.
fluxc_add_tests(driver)

add_subdirectory(fuzz)
fluxc_add_tests(stdlib)
fluxc_add_tests(embed fluxion)

# The tests build these samples as a user would; here they meet the project's warnings and linters.
add_library(interface_samples OBJECT ../samples/double_pendulum/main.cpp ../samples/embedding/main.c
                                     ../samples/extension/waves.cpp)
fluxc_set_options(interface_samples)
target_include_directories(interface_samples PRIVATE ../include)
fluxion_add_header(interface_samples ../samples/double_pendulum/double_pendulum.flx)
