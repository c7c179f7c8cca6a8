# The fuzzer itself needs Clang, so run.sh builds it from program/. Its source is here to be linted.
add_executable(fuzz_seeds EXCLUDE_FROM_ALL
  ${CMAKE_CURRENT_SOURCE_DIR}/fuzz_readers.cpp ${CMAKE_CURRENT_SOURCE_DIR}/write_seeds.cpp)
target_link_libraries(fuzz_seeds PRIVATE support)
set_target_properties(fuzz_seeds PROPERTIES AUTOMOC OFF)
add_lint_unit(fuzz_seeds)
