# Our side of each benchmark. packaging/benchmark.sh runs it beside its peer.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(core_benchmarks ${sources})
target_link_libraries(core_benchmarks PRIVATE bspm cohort support benchmark::benchmark_main hwy::hwy)
set_target_properties(core_benchmarks PROPERTIES AUTOMOC OFF)
add_lint_unit(core_benchmarks)

file(GLOB sources CONFIGURE_DEPENDS window/*.cpp)
add_executable(window_benchmarks ${sources})
target_link_libraries(window_benchmarks PRIVATE support ui)
set_target_properties(window_benchmarks PROPERTIES AUTOMOC OFF)
add_lint_unit(window_benchmarks)
