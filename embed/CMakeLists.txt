add_library(fluxc_embed STATIC session.cpp)
fluxc_set_options(fluxc_embed)
target_link_libraries(fluxc_embed PUBLIC fluxc_stdlib)

# libfluxion exports the C interface and nothing else. It finds the folder `fluxc` beside itself.
add_library(fluxion SHARED c_interface.cpp)
fluxc_set_options(fluxion)
target_link_libraries(fluxion PRIVATE fluxc_embed)
target_link_options(fluxion PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map"
                    "LINKER:--no-undefined")
target_compile_definitions(fluxion PRIVATE FLUXC_VERSION="${PROJECT_VERSION}")
set_target_properties(fluxion PROPERTIES SOVERSION 1 LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

install(TARGETS fluxion LIBRARY DESTINATION lib)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/fluxion DESTINATION include)
