# The Fluxion package for host projects: in the build tree, when installed, and through add_subdirectory.
include(CMakePackageConfigHelpers)

function(fluxc_add_package)
  set(templates ${PROJECT_SOURCE_DIR}/cmake/package)
  set(place lib/cmake/Fluxion)
  set(built ${PROJECT_BINARY_DIR}/${place})

  set(compiler_from_package ../../../fluxc)
  configure_file(${templates}/FluxionConfig.cmake.in ${built}/FluxionConfig.cmake @ONLY)
  configure_file(${templates}/FluxionAddHeader.cmake ${built}/FluxionAddHeader.cmake COPYONLY)
  write_basic_package_version_file(${built}/FluxionConfigVersion.cmake COMPATIBILITY AnyNewerVersion
                                   ARCH_INDEPENDENT)

  set(compiler_from_package ../../../bin/fluxc)
  configure_file(${templates}/FluxionConfig.cmake.in ${PROJECT_BINARY_DIR}/to_install/FluxionConfig.cmake @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/to_install/FluxionConfig.cmake ${built}/FluxionAddHeader.cmake
                ${built}/FluxionConfigVersion.cmake
          DESTINATION ${place})
endfunction()

fluxc_add_package()
install(TARGETS fluxc DESTINATION bin)
add_executable(Fluxion::fluxc ALIAS fluxc)
include(${PROJECT_SOURCE_DIR}/cmake/package/FluxionAddHeader.cmake)
