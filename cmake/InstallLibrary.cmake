# SPDX-License-Identifier: GPL-3.0-or-later
# Installs the C library with its pkg-config file and CMake package.
include(CMakePackageConfigHelpers)

install(TARGETS productcodes EXPORT productcodes)
install(DIRECTORY include/productcodes TYPE INCLUDE)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/productcodes)
install(EXPORT productcodes NAMESPACE productcodes:: FILE productcodesConfig.cmake
    DESTINATION ${package_dir})
write_basic_package_version_file(productcodesConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/productcodesConfigVersion.cmake DESTINATION ${package_dir})

# Paths are relative to the file, so that it holds for `cmake --install --prefix` too.
file(RELATIVE_PATH pkgconfig_to_include
    ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/productcodes.pc.in productcodes.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/productcodes.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
