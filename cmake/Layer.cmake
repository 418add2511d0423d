# What fluxc needs beside itself, laid out in the build tree as it is when installed.
set(FLUXC_HOME ${PROJECT_BINARY_DIR}/lib/fluxc)

function(fluxc_set_options target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${FLUXC_WERROR}>:-Werror>)
endfunction()

# Makes the library fluxc_<name> from every source in the current folder; the other arguments are what
# it links.
function(fluxc_add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(fluxc_${name} STATIC ${sources})
  fluxc_set_options(fluxc_${name})
  target_link_libraries(fluxc_${name} PUBLIC ${ARGN})
endfunction()
