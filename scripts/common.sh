# shellcheck shell=bash
# Shared by the scripts: the checkout's place, package installation and the build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${GROSSONE_BUILD:-$root/build}

say() { printf 'grossone: %s\n' "$*" >&2; }
fail() { say "$*" && exit 1; }

# refuses MESSAGE COMMAND...: the command must fail, and say this.
refuses() {
  local said
  if said=$("${@:2}" 2>&1); then fail "this should have failed: ${*:2}"; fi
  [[ $said == *"$1"* ]] || fail "'$1' is missing from: $said"
}

# need PACKAGE...: installs the Debian packages that are missing.
need() {
  local package missing=() as_root=() installed
  if ! command -v dpkg-query >/dev/null; then
    say "this is not Debian; going on as if these were installed: $*"
    return
  fi
  installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $'\n'$installed == *$'\n'"$package installed"* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || { say "there is no sudo; as root, install: ${missing[*]}" && exit 1; }
    as_root=(sudo)
  fi
  say "installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

need_build_packages() {
  need g++ cmake make ninja-build pkg-config verilator zlib1g-dev liblz4-dev libsystemc-dev \
    libfmt-dev libcli11-dev nlohmann-json3-dev libmpfr-dev libgmp-dev libedit-dev libasmjit-dev \
    libunistring-dev
}

need_test_packages() {
  need libgtest-dev libgmock-dev librapidcheck-dev libeigen3-dev xppaut parallel git locales
}

need_benchmark_packages() { need libbenchmark-dev libgsl-dev libboost-dev libadolc-dev libsundials-dev time; }

# configure [CMAKE-OPTION...]: a new build folder starts without tests, which users do not need.
configure() {
  [[ -f $build/build.ninja ]] || set -- -G Ninja -DGROSSONE_TESTS=OFF "$@"
  (($#)) || return 0
  cmake -S "$root" -B "$build" --log-level=WARNING "$@" >&2
}

# use_sanitized_build: from here on, the build is a second one, with clang, ASan and UBSan.
use_sanitized_build() {
  need clang libclang-rt-dev llvm # without llvm-symbolizer, a report names no function or line
  build=$build/sanitize
  configure -DGROSSONE_TESTS=ON -DGROSSONE_SANITIZE=ON -DGROSSONE_RTL=OFF -DCMAKE_CXX_COMPILER=clang++
}

# make_venv FOLDER REQUIREMENTS: a virtual environment with these Python packages.
make_venv() {
  need python3-venv python3-dev
  cmp -s "$2" "$1/requirements.txt" && return
  say "installing Python packages in $1"
  python3 -m venv "$1"
  "$1/bin/pip" install --quiet --disable-pip-version-check --no-compile -r "$2"
  cp "$2" "$1/requirements.txt"
}

# use_python: makes the virtual environment $venv, whose Python imports the package from the build.
use_python() {
  venv=$build/venv
  make_venv "$venv" "$root/tests/python/requirements.txt"
  echo "$build/python" >"$("$venv/bin/python" -c 'import site; print(site.getsitepackages()[0])')/grossone.pth"
  grep -qs '^GROSSONE_PYTHON:BOOL=ON' "$build/CMakeCache.txt" ||
    configure -DGROSSONE_PYTHON=ON -DPython_EXECUTABLE="$venv/bin/python"
  make_targets grossone_python
}

# make_targets TARGET...: silent if nothing is stale. Runs started together build one at a time.
make_targets() {
  local line
  flock "$build" ninja -C "$build" -j "$(nproc)" "$@" </dev/null | while IFS= read -r line; do
    case $line in
      "ninja: Entering"* | "ninja: no work"* | *"Re-checking globbed"*) ;;
      *) printf '%s\n' "$line" >&2 ;;
    esac
  done
}
