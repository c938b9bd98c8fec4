# shellcheck shell=bash
# Shared by the scripts: the checkout's place, package installation and the build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${GROSSONE_BUILD:-$root/build}

say() { printf 'grossone: %s\n' "$*" >&2; }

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
  say "installing ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

need_build_packages() {
  need g++ cmake make ninja-build pkg-config verilator zlib1g-dev libsystemc-dev libfmt-dev \
    libcli11-dev nlohmann-json3-dev libmpfr-dev libgmp-dev libedit-dev
}

need_test_packages() {
  need libgtest-dev libgmock-dev librapidcheck-dev xppaut parallel git
}

# configure [CMAKE-OPTION...]: a new build folder starts without tests, which users do not need.
configure() {
  [[ -f $build/build.ninja ]] || set -- -G Ninja -DGROSSONE_TESTS=OFF "$@"
  (($#)) || return 0
  cmake -S "$root" -B "$build" --log-level=WARNING "$@" >&2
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

# The RTL's parameters for small, default and quad, as `grossone machine --rtl-key` prints them.
# shellcheck disable=SC2034  # used by the scripts that source this
mapfile -t named_keys < <(grep -o '^[0-9-]\+' "$root/emu/rtl/machines.txt")

# rtl_parameters KEY FORMAT: prints each parameter's name and value through the printf format.
rtl_parameters() {
  local values name i=0
  IFS=- read -ra values <<<"$1"
  for name in DigitBits Length Registers ProgramWords DataRecords DataWords Lanes AdderStages \
    MultiplierStages DividerBits MemoryLatency QueueEntries; do
    # shellcheck disable=SC2059  # the format is an argument
    printf -- "$2" "$name" "${values[i++]}"
  done
}

rtl_sources() { sed -n "s|^[a-z_]*\.sv$|$root/rtl/&|p" "$root/rtl/grossone.f"; }

# yosys_read KEY: the Yosys commands that elaborate the core for a machine.
yosys_read() {
  printf 'read_verilog -sv %s; chparam %s grossone_core; hierarchy -check -top grossone_core' \
    "$(rtl_sources | sed 's/.*/"&"/' | tr '\n' ' ')" "$(rtl_parameters "$1" '-set %s %s ')"
}
