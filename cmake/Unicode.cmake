# Gives a target the tables that runtime/read/unicode.cpp includes.
function(fluxc_add_unicode_tables target)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/unicode)
  file(MAKE_DIRECTORY ${folder})
  add_executable(fluxc_unicode_tables ${PROJECT_SOURCE_DIR}/cmake/unicode_tables.cpp)
  fluxc_set_options(fluxc_unicode_tables)
  target_link_libraries(fluxc_unicode_tables PRIVATE ${UTF8PROC_LIBRARY})
  add_custom_command(OUTPUT ${folder}/unicode_tables.inc DEPENDS fluxc_unicode_tables VERBATIM
                     COMMAND fluxc_unicode_tables ${folder}/unicode_tables.inc)
  target_sources(${target} PRIVATE ${folder}/unicode_tables.inc)
  set_source_files_properties(${PROJECT_SOURCE_DIR}/runtime/read/unicode.cpp PROPERTIES INCLUDE_DIRECTORIES ${folder})
endfunction()
