cmake_minimum_required(VERSION 3.25)
# VTK's and HDF5's package files need the C language.
project(AtriaLab VERSION 0.1.0 LANGUAGES C CXX)

option(ATRIALAB_WARNINGS_AS_ERRORS "Fail the build on any compiler warning" OFF)
option(ATRIALAB_CCACHE "Compile through ccache, if it is installed" OFF)

find_program(CCACHE ccache)
if(ATRIALAB_CCACHE AND CCACHE)
  # Without that sloppiness, ccache keeps nothing that uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER
    ${CMAKE_COMMAND} -E env CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(packaging/cmake/dependencies.cmake)
include(packaging/cmake/layers.cmake)
include(CTest)

add_subdirectory(core)
add_subdirectory(ui)
add_subdirectory(app)
include(packaging/cmake/install.cmake)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()

# The programs look for their models and the manual beside their own folder, as when installed.
foreach(link IN ITEMS atrialab/models doc/atrialab/CONTRIBUTING.md doc/atrialab/README.md
    doc/atrialab/docs doc/atrialab/models)
  cmake_path(GET link PARENT_PATH folder)
  cmake_path(GET link FILENAME name)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/${folder})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${name} ${PROJECT_BINARY_DIR}/share/${link} SYMBOLIC)
endforeach()
