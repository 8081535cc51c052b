# SPDX-License-Identifier: GPL-3.0-or-later
# Installs the rest of the GNU Radio module, and makes the build tree usable as it is.

install(DIRECTORY include/gnuradio TYPE INCLUDE)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-productcodes)
install(EXPORT gnuradio-productcodes NAMESPACE gnuradio:: FILE gnuradio-productcodesTargets.cmake
    DESTINATION ${package_dir})
install(FILES cmake/gnuradio-productcodesConfig.cmake DESTINATION ${package_dir})
install(FILES ${PROJECT_BINARY_DIR}/productcodesConfigVersion.cmake DESTINATION ${package_dir}
    RENAME gnuradio-productcodesConfigVersion.cmake)

set(grc_blocks_folder ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
install(DIRECTORY grc/ DESTINATION ${grc_blocks_folder} FILES_MATCHING PATTERN "*.yml")
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/productcodes
    PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs TYPE DOC OPTIONAL)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)

configure_file(apps/gr_productcodes bin/gr_productcodes @ONLY)
install(PROGRAMS ${PROJECT_BINARY_DIR}/bin/gr_productcodes TYPE BIN)

configure_file(cmake/env.sh.in env.sh @ONLY)
