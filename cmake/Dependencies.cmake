# SPDX-License-Identifier: GPL-3.0-or-later
# Finds GNU Radio, and the Python and pybind11 that it was built with.

set(python_folder_given "${GR_PYTHON_DIR}")
find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks fec fft filter analog digital)
find_package(pybind11 REQUIRED)

execute_process(COMMAND ${PYTHON_EXECUTABLE} -c "import site; print(*site.getsitepackages(), sep=';')"
    OUTPUT_VARIABLE python_site_folders OUTPUT_STRIP_TRAILING_WHITESPACE)
# For the prefix /usr, GNU Radio chooses a folder that Debian's Python does not search.
if(NOT python_folder_given AND CMAKE_INSTALL_PREFIX STREQUAL "/usr"
        AND "/usr/lib/python3/dist-packages" IN_LIST python_site_folders)
    set(GR_PYTHON_DIR lib/python3/dist-packages)
endif()

# With another pybind11 the build succeeds, and the import fails with "unknown base type".
find_program(GNURADIO_CONFIG_INFO gnuradio-config-info REQUIRED)
execute_process(COMMAND ${GNURADIO_CONFIG_INFO} --pybind
    OUTPUT_VARIABLE gnuradio_pybind OUTPUT_STRIP_TRAILING_WHITESPACE)
if(gnuradio_pybind MATCHES "^[0-9]" AND NOT gnuradio_pybind VERSION_EQUAL pybind11_VERSION)
    message(FATAL_ERROR "GNU Radio was built with pybind11 ${gnuradio_pybind}, but "
        "${pybind11_DIR} holds ${pybind11_VERSION}. Set pybind11_DIR to a matching one.")
endif()

# GNU Radio's headers take longer to compile than our code, so each folder is compiled as one unit.
if(NOT DEFINED CMAKE_UNITY_BUILD)
    set(CMAKE_UNITY_BUILD ON)
endif()
