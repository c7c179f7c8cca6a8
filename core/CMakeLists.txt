# Each layer may use only those above it in this list.

add_layer(base USES fmt::fmt LIBRARIES OpenMP::OpenMP_CXX)
target_compile_definitions(base PRIVATE ATRIALAB_VERSION="${PROJECT_VERSION}")
add_layer(platform USES base LIBRARIES OpenBLAS::OpenBLAS)
add_layer(protocol LIBRARIES nlohmann_json::nlohmann_json)
add_layer(study USES base Eigen3::Eigen)
add_layer(polydata USES study VTK::CommonDataModel)
add_layer(io USES platform study LIBRARIES FastFloat::fast_float FLAC::FLAC HDF5::HDF5 Iconv::Iconv
  LibArchive::LibArchive Matio::Matio Png::Png polydata pugixml::pugixml Tiff::Tiff Uchardet::Uchardet
  VTK::FiltersGeometry VTK::IOGeometry VTK::IOLegacy VTK::IOPLY VTK::IOXML ZLIB::ZLIB)
add_layer(signal USES study)
add_layer(geometry USES study LIBRARIES polydata)
add_layer(simulate USES geometry signal
  LIBRARIES hwy::hwy OpenBLAS::OpenBLAS polydata VTK::FiltersCore)
add_layer(mapping USES geometry signal)
add_layer(cohort USES io mapping simulate)
add_layer(denoise USES io signal simulate)
add_layer(forest USES study LIBRARIES io OpenCV::Ml)
add_layer(ecg USES forest io signal)
add_layer(bspm USES denoise ecg forest io signal simulate LIBRARIES hwy::hwy OpenBLAS::OpenBLAS)
add_layer(rating USES denoise ecg mapping LIBRARIES nlohmann_json::nlohmann_json HDF5::HDF5)
embed_text(rating rating/page/page.html)
embed_text(rating rating/page/page.js)
add_layer(file_jobs USES bspm cohort platform)
add_layer(learn USES cohort denoise ecg io mapping LIBRARIES OpenBLAS::OpenBLAS OpenMP::OpenMP_CXX Torch::Cpu)
add_layer(jobs USES file_jobs learn rating)

# Highway includes these once for each kind of processor.
set_source_files_properties(bspm/scattering/kernel.cpp simulate/time_step.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

target_precompile_headers(study PRIVATE
  <Eigen/Dense> <algorithm> <filesystem> <fmt/format.h> <functional> <map> <optional> <random>)
foreach(layer IN ITEMS polydata io signal geometry simulate mapping cohort denoise forest bspm
    ecg rating file_jobs jobs)
  target_precompile_headers(${layer} REUSE_FROM study)
endforeach()
target_precompile_headers(learn PRIVATE <Eigen/Dense> <fmt/format.h> <torch/types.h>)
# Clang otherwise instantiates a vector in Torch's headers before its element is complete.
target_compile_options(learn_lint PRIVATE
  -fdelayed-template-parsing -Wno-delayed-template-parsing-in-cxx20 "SHELL:-include ATen/core/ivalue.h")
