# How a folder of sources becomes a target.

string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
  $<$<BOOL:${ATRIALAB_WARNINGS_AS_ERRORS}>:-Werror>)
# Qt needs this, and a precompiled header can only be shared if every target has it.
add_compile_options(-fPIC)
add_compile_definitions(EIGEN_DONT_PARALLELIZE)
find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()
add_link_options(LINKER:--as-needed)

# The compiler spends most of its time on the same templates, so it reads a dozen files as one.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)

# clang-tidy spends much of its time in Eigen's, Qt's, VTK's and Torch's headers, so it reads
# each target as one file and pays for them once. The analyser follows includes of sources only
# from a file whose name holds "UnifiedSource".
function(add_lint_unit target)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\" // NOLINT(bugprone-suspicious-include)\n")
  list(JOIN sources "" text)
  set(unit ${PROJECT_BINARY_DIR}/lint/UnifiedSource_${target}.cpp)
  file(GENERATE OUTPUT ${unit} CONTENT "${text}")
  add_library(${target}_lint OBJECT EXCLUDE_FROM_ALL ${unit})
  set_target_properties(${target}_lint PROPERTIES UNITY_BUILD OFF)
  foreach(property IN ITEMS LINK_LIBRARIES INCLUDE_DIRECTORIES)
    get_target_property(value ${target} ${property})
    if(value)
      set_target_properties(${target}_lint PROPERTIES ${property} "${value}")
    endif()
  endforeach()
  target_compile_definitions(${target}_lint PRIVATE $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
endfunction()

# add_layer(NAME USES layers... LIBRARIES private libraries...) builds the folder NAME.
# Its headers are reached through a link of its own, so including a layer that is not among USES
# does not compile.
function(add_layer name)
  cmake_parse_arguments(arg "" "FOLDER" "USES;LIBRARIES" ${ARGN})
  if(NOT arg_FOLDER)
    set(arg_FOLDER ${CMAKE_CURRENT_SOURCE_DIR}/${name})
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${arg_FOLDER}/*.cpp ${arg_FOLDER}/*.h)
  add_library(${name} STATIC ${sources})
  set(include_root ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${include_root})
  file(CREATE_LINK ${arg_FOLDER} ${include_root}/${name} SYMBOLIC)
  target_include_directories(${name} PUBLIC ${include_root})
  target_link_libraries(${name} PUBLIC ${arg_USES} PRIVATE ${arg_LIBRARIES})
  add_lint_unit(${name})
endfunction()

# embed_text(LAYER FILE) lets the layer include "embedded/NAME.inc", the file as a string literal.
function(embed_text layer file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  cmake_path(GET file FILENAME name)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/layers/${layer}/embedded/${name}.inc
    CONTENT "R\"embedded(@text@)embedded\"" @ONLY)
endfunction()
