# The readers alone, with libFuzzer and the address and undefined-behaviour sanitizers.
cmake_minimum_required(VERSION 3.25)
project(AtriaLabFuzzer LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 20)

set(core ${PROJECT_SOURCE_DIR}/../../../core)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(HDF5 REQUIRED COMPONENTS C CXX)
find_package(VTK REQUIRED COMPONENTS FiltersGeometry IOGeometry IOLegacy IOPLY IOXML)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${core}/io/*.cpp ${core}/polydata/*.cpp ${core}/study/*.cpp)
add_executable(fuzz_readers ../fuzz_readers.cpp ${core}/base/version.cpp
  ${core}/platform/process.cpp ${core}/platform/shared_files.cpp ${sources})
set_target_properties(fuzz_readers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 35)
target_include_directories(fuzz_readers PRIVATE ${core})
target_compile_definitions(fuzz_readers PRIVATE ATRIALAB_VERSION="fuzz" _GLIBCXX_ASSERTIONS)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize=vptr -fno-sanitize-recover=all)
target_compile_options(fuzz_readers PRIVATE -gline-tables-only ${sanitizers})
target_link_options(fuzz_readers PRIVATE ${sanitizers})
target_link_libraries(fuzz_readers PRIVATE
  archive Eigen3::Eigen FLAC fmt HDF5::HDF5 matio png pugixml tiff uchardet ${VTK_LIBRARIES} z)
