# SPDX-License-Identifier: GPL-3.0-or-later
# Defines the target gnuradio::gnuradio-productcodes.
include(CMakeFindDependencyMacro)
find_dependency(productcodes HINTS ${CMAKE_CURRENT_LIST_DIR}/../productcodes)
find_dependency(Gnuradio 3.10 COMPONENTS blocks fec fft filter analog digital)
include(${CMAKE_CURRENT_LIST_DIR}/gnuradio-productcodesTargets.cmake)
