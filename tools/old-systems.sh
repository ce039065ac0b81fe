# Shared by tools/dist and tools/wheel, whose products must run on systems as old as glibc 2.28. It takes a compiler
# for that from conda-forge, and sets $portable to the options of CMake that build all libraries with it.
command -v nvcc >/dev/null || { echo "This needs the CUDA Toolkit, for the kernels." >&2 && exit 1; }
conda=$(command -v micromamba || command -v mamba || command -v conda) ||
  { echo "This needs micromamba, mamba or conda, for a compiler that suits old systems." >&2 && exit 1; }
need_packages cmake ninja-build dpkg-dev
mkdir -p build-dist
toolchain=$PWD/build-dist/toolchain
[[ -d $toolchain ]] || "$conda" create -q -y -p "$toolchain" -c conda-forge gxx_linux-64=12 sysroot_linux-64=2.28 >&2
export CC=$toolchain/bin/x86_64-conda-linux-gnu-gcc CXX=$toolchain/bin/x86_64-conda-linux-gnu-g++
export CUDAHOSTCXX=$CXX LDFLAGS="-static-libstdc++ -static-libgcc -s"

# On Debian the libraries' sources are those of its last point release, with their patches.
unpack_debian_sources() (
  mkdir -p "$1.new/lists/partial" && cd "$1.new"
  apt-get update -qq
  apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Label: Debian' | sort -u >sources.list
  apt=(apt-get -qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::State::Lists=$PWD/lists"
    -o Dir::Cache=.)
  "${apt[@]}" update
  for pair in zlib:zlib bzip2:bzip2 xz:xz-utils zstd:libzstd libarchive:libarchive expat:expat utf8proc:utf8proc \
    fmt:fmtlib json:nlohmann-json3 cli11:cli11; do
    "${apt[@]}" source --only-source "${pair#*:}"
    folder=$(echo "${pair#*:}"-*/)
    cat "$folder/debian/copyright" >>NOTICES
    [[ $pair != expat:* ]] || folder+=expat
    ln -s "$folder" "${pair%:*}"
  done
  install -D <(echo '1 RCDATA {0}') zlib/win32/zlib1.rc # Debian leaves it out, and CMake asks for it.
  sed -i 's/^#cmakedefine XML_DTD$/& 1/' expat/expat_config.h.cmake # Its patches test the value.
  mv "$1.new" "$1"
)
if [[ -z ${MODCSA_SOURCES:-} ]] && command -v apt-get >/dev/null; then
  export MODCSA_SOURCES=$PWD/build-dist/sources
  [[ -d $MODCSA_SOURCES ]] || { rm -rf "$MODCSA_SOURCES.new" && unpack_debian_sources "$MODCSA_SOURCES" >&2; }
fi
portable=(-DMODCSA_MPI=OFF -DMODCSA_PINNED_LIBRARIES=ON -DMODCSA_LIBRARIES="$PWD/build-dist/libraries"
  -DCMAKE_CUDA_COMPILER="$(command -v nvcc)")
