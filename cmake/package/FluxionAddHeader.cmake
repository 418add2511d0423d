# fluxion_add_header(<target> <file> [NAMESPACE <name>] [HEADER <name.hpp>] [INCLUDE_DIRS <folder>...])
#
# Compiles a Fluxion file to a header that the target can include, by default as "<stem>.hpp". The header is
# made again when the file, anything that it introduces, or fluxc changes.

cmake_policy(PUSH)
cmake_policy(VERSION 3.20)

function(fluxion_add_header target file)
  cmake_parse_arguments(PARSE_ARGV 2 given "" "NAMESPACE;HEADER" "INCLUDE_DIRS")
  if(given_UNPARSED_ARGUMENTS OR given_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "fluxion_add_header takes a target, one file, and values after NAMESPACE, HEADER and "
                        "INCLUDE_DIRS; it cannot use: ${given_UNPARSED_ARGUMENTS} ${given_KEYWORDS_MISSING_VALUES}")
  endif()
  cmake_path(ABSOLUTE_PATH file NORMALIZE)
  if(NOT given_HEADER)
    cmake_path(GET file STEM LAST_ONLY stem)
    set(given_HEADER "${stem}.hpp")
  endif()

  set(options)
  if(given_NAMESPACE)
    list(APPEND options --namespace "${given_NAMESPACE}")
  endif()
  foreach(include IN LISTS given_INCLUDE_DIRS)
    cmake_path(ABSOLUTE_PATH include NORMALIZE)
    list(APPEND options -I "${include}")
  endforeach()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/fluxion/${target}")
  set(header "${folder}/${given_HEADER}")
  cmake_path(GET header PARENT_PATH header_folder)
  add_custom_command(
    OUTPUT "${header}"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${header_folder}"
    COMMAND Fluxion::fluxc "${file}" --emit header -o "${header}" --depfile "${header}.d" ${options}
    DEPENDS "${file}" Fluxion::fluxc
    DEPFILE "${header}.d"
    COMMENT "Generating ${given_HEADER}"
    VERBATIM)

  # Its own target makes this work from any directory, and for an interface library.
  string(MAKE_C_IDENTIFIER "${target}_${given_HEADER}" generator)
  add_custom_target(${generator} DEPENDS "${header}")
  add_dependencies(${target} ${generator})
  get_target_property(type ${target} TYPE)
  set(scope PUBLIC)
  if(type STREQUAL "INTERFACE_LIBRARY")
    set(scope INTERFACE)
  endif()
  target_include_directories(${target} ${scope} "$<BUILD_INTERFACE:${folder}>")
  target_compile_features(${target} ${scope} cxx_std_17)
endfunction()

cmake_policy(POP)
