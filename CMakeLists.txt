cmake_minimum_required(VERSION 3.21)
project(fluxc VERSION 0.1.0 LANGUAGES C CXX DESCRIPTION "A compiler for the Fluxion mathematics language")

option(FLUXC_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FLUXC_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(FLUXC_FUZZ "Build with the sanitizers and for libFuzzer; needs Clang" OFF)
option(FLUXC_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(FLUXC_SANITIZE OR FLUXC_FUZZ)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      $<$<BOOL:${FLUXC_FUZZ}>:-fsanitize=fuzzer-no-link>)
  add_link_options(-fsanitize=address,undefined)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Layer.cmake)

add_subdirectory(runtime)
add_subdirectory(algebra)
add_subdirectory(frontend)
add_subdirectory(codegen)
add_subdirectory(stdlib)
add_subdirectory(embed)
add_subdirectory(driver)
include(cmake/Package.cmake)
include(cmake/Install.cmake)

add_custom_target(fluxc_check_includes ALL VERBATIM
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake)

if(FLUXC_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench/algebra)
  include(cmake/KernelHosts.cmake)
endif()
