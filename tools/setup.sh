# Shared by the scripts in this folder, which source it from the repository's root.
build_packages=(g++ cmake ninja-build libcli11-dev libfmt-dev nlohmann-json3-dev zlib1g-dev libexpat1-dev libarchive-dev libutf8proc-dev)
test_packages=(libgtest-dev libboost-context-dev libbenchmark-dev libopenmpi-dev openmpi-bin chromium python3-dev python3-venv)

if ! command -v nvcc >/dev/null && [[ -x /usr/local/cuda/bin/nvcc ]]; then PATH=$PATH:/usr/local/cuda/bin; fi

# Installs the missing Debian packages. Elsewhere it lists them, and leaves it to CMake to find what is there.
need_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not Debian. If the build fails, install your system's equivalents of: $*" >&2
    return
  fi
  local missing=() package sudo=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing Debian packages: ${missing[*]}" >&2
  ((EUID == 0)) || sudo=(sudo)
  if ! { "${sudo[@]}" apt-get update -qq &&
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"; } >&2; then
    echo "Could not install them. Missing: ${missing[*]}" >&2
    return 1
  fi
}

# Installs a requirements file into build/venv.
need_python() {
  [[ -x build/venv/bin/pip ]] || python3 -m venv build/venv
  build/venv/bin/pip install --quiet --disable-pip-version-check -r "$1" >&2
}

# The newest architecture that nvcc knows, up to the given one. The driver compiles its PTX for a later card.
known_architecture() {
  nvcc --list-gpu-code 2>/dev/null | sed -n 's/^sm_\([0-9]*\)$/\1/p' | awk -v own="$1" '$1 >= 75 && $1 <= own' | sort -n | tail -1
}

# Configures build/. A first build compiles for this machine's GPUs alone, or for sm_75 and PTX if there is none.
configure() {
  local first=() found
  if [[ ! -e build/CMakeCache.txt ]]; then
    found=$(nvidia-smi --query-gpu=compute_cap --format=csv,noheader 2>/dev/null | grep -E '^[0-9]+\.[0-9]$' | tr -d . |
      awk '$1 >= 75' | sort -u | while read -r own; do known_architecture "$own"; done | sort -u | paste -sd';') || true
    first=(-G Ninja -DCMAKE_CUDA_ARCHITECTURES="${CUDAARCHS:-${found:-75}}")
  fi
  cmake -S . -B build --log-level=NOTICE "${first[@]}" "$@" >&2
}

jobs=$(nproc)
