add_compile_options($<$<CONFIG:Release>:-O1>)
set(CMAKE_AUTOMOC ON)

# add_test_program(NAME FOLDERS... USES... [LAUNCHER...]): each *_test.cpp is one CTest test.
function(add_test_program name)
  cmake_parse_arguments(arg "" "" "FOLDERS;USES;LAUNCHER" ${ARGN})
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE support ${arg_USES} Qt6::Test)
  target_include_directories(${name} PRIVATE .)
  add_lint_unit(${name})
  target_include_directories(${name}_lint SYSTEM PRIVATE
    ${CMAKE_CURRENT_BINARY_DIR}/${name}_autogen/include)

  list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
  foreach(source IN LISTS sources)
    get_filename_component(suite ${source} NAME_WE)
    add_test(NAME ${suite} COMMAND ${arg_LAUNCHER} $<TARGET_FILE:${name}> ${suite})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME label)
    set_tests_properties(${suite} PROPERTIES
      ENVIRONMENT QTEST_FUNCTION_TIMEOUT=1200000 LABELS ${label})
  endforeach()
endfunction()

add_layer(support USES geometry io Qt6::Core LIBRARIES ZLIB::ZLIB)
target_compile_definitions(support PRIVATE ATRIALAB_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")

add_test_program(core_tests FOLDERS core cli
  USES bspm cohort denoise Matio::Matio polydata protocol rating
    VTK::IOGeometry VTK::IOLegacy VTK::IOPLY VTK::IOXML)
target_precompile_headers(core_tests PRIVATE <Eigen/Dense> <fmt/format.h> <QTest> <random>)

add_test_program(ui_tests FOLDERS ui USES ui
  LAUNCHER env QT_QPA_PLATFORM=xcb xvfb-run -a -s "-screen 0 1600x1000x24 -noreset")

add_subdirectory(install)
# The longest start first, or a core would wait for them at the end.
set_tests_properties(window_faults_test ecg_command_test electrograms_test fibmap_test
  PROPERTIES COST 100)
add_subdirectory(benchmarks)
add_subdirectory(fuzz)
