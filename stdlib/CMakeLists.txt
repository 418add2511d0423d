fluxc_add_layer(stdlib fluxc_frontend)

file(GLOB contexts CONFIGURE_DEPENDS contexts/*.flx)
foreach(context ${contexts})
  get_filename_component(name ${context} NAME)
  add_custom_command(OUTPUT ${FLUXC_HOME}/library/${name} DEPENDS ${context}
                     COMMAND ${CMAKE_COMMAND} -E copy ${context} ${FLUXC_HOME}/library/${name})
  list(APPEND copies ${FLUXC_HOME}/library/${name})
endforeach()
add_custom_target(fluxc_contexts DEPENDS ${copies})
add_dependencies(fluxc_stdlib fluxc_contexts)
