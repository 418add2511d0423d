# The fuzzers need libFuzzer to link; without it their sources are still compiled and checked.
add_library(fuzz_targets OBJECT program.cpp table.cpp)
fluxc_set_options(fuzz_targets)

function(fluxc_add_fuzzer name source)
  add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${source})
  fluxc_set_options(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endfunction()

if(FLUXC_FUZZ)
  fluxc_add_fuzzer(program program.cpp fluxc_frontend)
  fluxc_add_fuzzer(table table.cpp fluxc_runtime)
endif()
