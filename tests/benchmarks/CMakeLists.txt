# Our side of each benchmark. packaging/benchmark.sh runs it beside its peer.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(core_benchmarks ${sources})
target_link_libraries(core_benchmarks PRIVATE cohort support benchmark::benchmark_main hwy::hwy)
set_target_properties(core_benchmarks PROPERTIES AUTOMOC OFF UNITY_BUILD ON)
add_lint_unit(core_benchmarks)
