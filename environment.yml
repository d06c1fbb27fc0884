# Everything that a build needs, without root:
#   conda env create -f environment.yml && conda activate blockshop
# For GPUs, then add a CUDA that your driver supports, which also moves g++ to a version that nvcc accepts:
#   conda install -c conda-forge cuda-nvcc cuda-version=12.4
name: blockshop
channels:
  - conda-forge
  - nodefaults
dependencies:
  # Not cxx-compiler, which holds g++ to one version.
  - gxx>=12
  - cmake>=3.25
  - ninja
  - ccache
  - pkg-config
  - cli11
  - expat
  - fmt
  - libboost-devel
  - libhwy
  - libutf8proc
  - libzip
  - nlohmann_json
  - zlib
  - openmpi
  - gtest
