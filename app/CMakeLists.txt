file(GLOB_RECURSE commands CONFIGURE_DEPENDS cli/*.cpp)
add_executable(atrialab-cli ${commands})
target_include_directories(atrialab-cli PRIVATE .)
target_link_libraries(atrialab-cli PRIVATE jobs protocol CLI11::CLI11 nlohmann_json::nlohmann_json)
# One translation unit: CLI11 takes longer to compile than all the commands together.
set_target_properties(atrialab-cli PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(atrialab-cli PRIVATE $<$<CONFIG:Release>:-O1>)
add_lint_unit(atrialab-cli)

add_executable(atrialab ${CMAKE_CURRENT_SOURCE_DIR}/window_main.cpp)
target_link_libraries(atrialab PRIVATE ui)
add_dependencies(atrialab atrialab-cli)
add_lint_unit(atrialab)
