fluxc_add_layer(runtime ${MPFR_LIBRARY} ${GMP_LIBRARY} Threads::Threads)
# Executables link statically, and distributions ship fmt as a shared library only.
target_link_libraries(fluxc_runtime PRIVATE fmt::fmt-header-only)
target_include_directories(fluxc_runtime SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
set_target_properties(fluxc_runtime PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${FLUXC_HOME})

include(${PROJECT_SOURCE_DIR}/cmake/Plot.cmake)
fluxc_add_plot_support(fluxc_runtime)
