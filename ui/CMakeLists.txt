find_package(GIF REQUIRED)

# The window never links LibTorch: whatever computes for long runs in atrialab-cli.
add_layer(ui FOLDER ${CMAKE_CURRENT_SOURCE_DIR}
  USES bspm denoise io mapping protocol rating Qt6::OpenGLWidgets Qt6::Widgets VTK::CommonCore
  LIBRARIES GIF::GIF polydata Qt6::Concurrent Qt6::Svg VTK::RenderingOpenGL2)
target_sources(ui PRIVATE ${PROJECT_SOURCE_DIR}/resources/resources.qrc)
set_target_properties(ui PROPERTIES AUTOMOC ON AUTORCC ON UNITY_BUILD_MODE GROUP)
# One translation unit for each folder, so that a change rebuilds only its neighbours.
file(GLOB_RECURSE sources *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
# Nothing here is a hot loop.
target_compile_options(ui PRIVATE $<$<CONFIG:Release>:-O1>)
target_precompile_headers(ui PRIVATE <Eigen/Dense> <fmt/format.h> <QtWidgets>)
vtk_module_autoinit(TARGETS ui MODULES VTK::RenderingOpenGL2)
