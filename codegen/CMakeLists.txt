fluxc_add_layer(codegen fluxc_frontend)
target_link_libraries(fluxc_codegen PRIVATE fmt::fmt ${UTF8PROC_LIBRARY})

include(${PROJECT_SOURCE_DIR}/cmake/KernelHelpers.cmake)
fluxc_embed_kernel_helpers(fluxc_codegen)
