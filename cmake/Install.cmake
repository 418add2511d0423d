# fluxc finds lib/fluxc from its own place, so the layout is fixed and the whole may be moved.
install(DIRECTORY ${FLUXC_HOME} DESTINATION lib USE_SOURCE_PERMISSIONS)
file(ARCHIVE_CREATE OUTPUT ${PROJECT_BINARY_DIR}/fluxc.1.gz PATHS ${PROJECT_SOURCE_DIR}/docs/fluxc.1 FORMAT raw
     COMPRESSION GZip)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS docs/fluxc.1)
install(FILES ${PROJECT_BINARY_DIR}/fluxc.1.gz DESTINATION share/man/man1)
install(FILES README.md LICENSE DESTINATION share/doc/fluxc)
install(FILES LICENSE DESTINATION share/doc/fluxc RENAME copyright)
install(DIRECTORY docs samples editors DESTINATION share/doc/fluxc USE_SOURCE_PERMISSIONS PATTERN fluxc.1 EXCLUDE)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The fluxc authors")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # What building an executable needs; the libraries that fluxc itself loads are found by dpkg-shlibdeps.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "clang | g++, libgmp-dev, libmpfr-dev, zlib1g-dev")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS lld)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "fluxc does exact calculus at compile time and emits C++: a static executable,\na header with no dependencies, or a shared library.")
  include(CPack)
endif()
