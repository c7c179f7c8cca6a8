find_package(GIF REQUIRED)

# The window never links LibTorch: whatever computes for long runs in atrialab-cli.
add_layer(ui FOLDER ${CMAKE_CURRENT_SOURCE_DIR}
  USES io mapping protocol Qt6::OpenGLWidgets Qt6::Widgets VTK::CommonCore
  LIBRARIES GIF::GIF polydata Qt6::Concurrent Qt6::Svg VTK::RenderingOpenGL2)
target_sources(ui PRIVATE ${PROJECT_SOURCE_DIR}/resources/resources.qrc)
set_target_properties(ui PROPERTIES AUTOMOC ON AUTORCC ON UNITY_BUILD ON)
target_precompile_headers(ui PRIVATE <Eigen/Dense> <fmt/format.h> <QtWidgets>)
vtk_module_autoinit(TARGETS ui MODULES VTK::RenderingOpenGL2)
