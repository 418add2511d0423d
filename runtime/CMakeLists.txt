fluxc_add_layer(runtime ${MPFR_LIBRARY} ${GMP_LIBRARY} Threads::Threads)
# Executables link statically, and distributions ship fmt as a shared library only.
target_link_libraries(fluxc_runtime PRIVATE fmt::fmt-header-only)
target_include_directories(fluxc_runtime SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
set_target_properties(fluxc_runtime PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${FLUXC_HOME})

include(${PROJECT_SOURCE_DIR}/cmake/Plot.cmake)
fluxc_add_plot_support(fluxc_runtime)
include(${PROJECT_SOURCE_DIR}/cmake/Unicode.cmake)
fluxc_add_unicode_tables(fluxc_runtime)

# The headers that generated code includes.
foreach(header
    program/native.hpp program/program.hpp support/closure.hpp support/counted.hpp support/function_ref.hpp
    support/list.hpp value/definitions.hpp value/literals.hpp value/operators.hpp value/resolved.hpp
    value/approximation.hpp value/foreign_literals.hpp value/subject.hpp value/value.hpp)
  configure_file(${header} ${FLUXC_HOME}/include/runtime/${header} COPYONLY)
endforeach()
