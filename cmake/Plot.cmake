# What --plot needs in the runtime library: stb's PNG writer and font rasterizer, which are headers, zlib,
# and a font.
find_path(STB_INCLUDE_DIR stb_truetype.h PATH_SUFFIXES stb REQUIRED)
find_library(ZLIB_LIBRARY z REQUIRED)

function(fluxc_add_plot_support target)
  set(plot ${PROJECT_SOURCE_DIR}/runtime/program/plot)
  set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
  file(READ ${plot}/font/sans.ttf digits HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
  file(CONFIGURE OUTPUT ${generated}/plot_font.inc CONTENT "${bytes}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${plot}/font/sans.ttf)
  set_source_files_properties(${plot}/draw/font.cpp ${plot}/draw/png.cpp PROPERTIES
    COMPILE_OPTIONS "-isystem${STB_INCLUDE_DIR};-ffunction-sections;-Wno-unused-function"
    INCLUDE_DIRECTORIES ${generated})
  target_link_libraries(${target} PUBLIC ${ZLIB_LIBRARY})
endfunction()
