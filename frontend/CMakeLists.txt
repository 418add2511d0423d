fluxc_add_layer(frontend fluxc_algebra ${UTF8PROC_LIBRARY} ${CMAKE_DL_LIBS})
