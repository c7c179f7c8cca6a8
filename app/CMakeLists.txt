# The commands that need no LibTorch. atrialab-cli runs them, and hands the others to atrialab-models.
file(GLOB plain_commands CONFIGURE_DEPENDS cli/file/*.cpp cli/review/*.cpp cli/child_program.cpp
  cli/command_line.cpp cli/console.cpp cli/manual_page.cpp cli/simulate_command.cpp)
add_library(commands STATIC ${plain_commands})
target_include_directories(commands PUBLIC .)
target_link_libraries(commands PUBLIC file_jobs protocol CLI11::CLI11 nlohmann_json::nlohmann_json)

file(GLOB_RECURSE model_commands CONFIGURE_DEPENDS cli/*.cpp models_main.cpp)
list(REMOVE_ITEM model_commands ${plain_commands})
add_executable(atrialab-models ${model_commands})
target_link_libraries(atrialab-models PRIVATE commands jobs)

add_executable(atrialab-cli ${CMAKE_CURRENT_SOURCE_DIR}/cli_main.cpp)
target_link_libraries(atrialab-cli PRIVATE commands)
add_dependencies(atrialab-cli atrialab-models)

add_executable(atrialab ${CMAKE_CURRENT_SOURCE_DIR}/window_main.cpp)
target_link_libraries(atrialab PRIVATE ui)
add_dependencies(atrialab atrialab-cli)

foreach(target IN ITEMS commands atrialab-models atrialab-cli atrialab)
  # One translation unit: CLI11 takes longer to compile than all the commands together.
  set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  add_lint_unit(${target})
endforeach()
