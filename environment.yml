# Everything that building and running need, from conda-forge and without root: see docs/installing.md.
name: atrialab
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake
  - mold
  - ninja

  - benchmark
  - cli11
  - eigen
  - fast_float
  - fmt
  - giflib
  - hdf5
  - libarchive
  - libflac
  - libgl-devel
  - libhwy
  - libiconv
  - libmatio
  - libopencv
  - libpng
  - libtiff
  - libtorch =*=cpu_generic*
  - nlohmann_json
  - openblas =*=openmp*
  - pugixml
  - qt6-main
  - uchardet
  - vtk
  - zlib

  # The tests read PDF.
  - poppler
