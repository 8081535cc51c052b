# SPDX-License-Identifier: GPL-3.0-or-later
# One test for each file, run against the build tree.

set(environment
    PYTHONPATH=${PROJECT_BINARY_DIR}/python
    GRC_BLOCKS_PATH=${PROJECT_SOURCE_DIR}/grc
    PATH=${PROJECT_BINARY_DIR}/bin:$ENV{PATH}
    QT_QPA_PLATFORM=offscreen)

file(GLOB tests CONFIGURE_DEPENDS test_*.py)
foreach(test IN LISTS tests)
    get_filename_component(name ${test} NAME_WE)
    add_test(NAME ${name} COMMAND ${PYTHON_EXECUTABLE} -B -m unittest -v ${name}
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)
endforeach()
