find_package(benchmark REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C CXX)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(pugixml REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Concurrent OpenGLWidgets Svg Test Widgets)
find_package(VTK 9.1 REQUIRED COMPONENTS
  CommonDataModel FiltersCore FiltersGeometry FiltersSources
  IOGeometry IOLegacy IOPLY IOXML RenderingOpenGL2)

# These ship no package file, or one that sets flags for the whole project.
function(import_library target name)
  find_library(${name}_LIBRARY ${name} ${ARGN} REQUIRED)
  add_library(${target} UNKNOWN IMPORTED)
  set_target_properties(${target} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY})
endfunction()

# The OpenMP build stays on one thread inside a parallel task; Debian's default build does not.
import_library(OpenBLAS::OpenBLAS openblas PATH_SUFFIXES openblas-openmp)
import_library(OpenMesh::Core OpenMeshCore)
import_library(Torch::C10 c10)
import_library(Torch::Cpu torch_cpu)
find_path(TORCH_API_DIR torch/torch.h PATH_SUFFIXES torch/csrc/api/include REQUIRED)
target_include_directories(Torch::Cpu INTERFACE ${TORCH_API_DIR})
target_link_libraries(Torch::Cpu INTERFACE Torch::C10)
