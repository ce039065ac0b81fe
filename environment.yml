# The whole toolchain, on Linux, macOS and Windows: conda env create -f environment.yml
# For a GPU, add cuda-nvcc, cuda-cudart-static and libcusparse-dev.
name: modcsa
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx
  - cmake>=3.25
  - ninja
  - python>=3.10
  - pip
  - cli11=2.4
  - expat
  - fmt=10
  - libarchive
  - libiconv
  - libutf8proc
  - nlohmann_json
  - zlib
  - gtest
  - gmock
  - libboost-devel
