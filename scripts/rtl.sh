# shellcheck shell=bash
# Shared by the scripts that work on the RTL.
# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

need cmake
knobs() { cmake -P "$root/emu/rtl/knobs.cmake" "$@"; }

# key_of NAME|FILE.json: the RTL's parameters, as `grossone machine --rtl-key` prints them. A name
# may also be `lowest` or `highest`, and may be followed by KNOB=VALUE...
key_of() {
  if [[ $1 == *[./]* ]]; then "$root/scripts/run" machine "$1" --rtl-key; else knobs key "$@"; fi
}

# rtl_parameters KEY FORMAT: prints each parameter's name and value through the printf format.
rtl_parameters() {
  local pair
  for pair in $(knobs parameters "$1"); do
    # shellcheck disable=SC2059  # the format is an argument
    printf -- "$2" "${pair%=*}" "${pair#*=}"
  done
}

rtl_sources() { sed -n "s|^[a-z_/]*\.sv$|$root/rtl/&|p" "$root/rtl/grossone.f"; }

# yosys_read TOP "NAME=VALUE...": the Yosys commands that elaborate a module.
yosys_read() {
  printf 'read_verilog -sv %s; chparam %s %s; hierarchy -check -top %s; rename -top %s' \
    "$(rtl_sources | sed 's/.*/"&"/' | tr '\n' ' ')" "$(sed -E 's/(\w+)=/-set \1 /g' <<<"$2")" \
    "$1" "$1" "$1"
}

# build_engine FOLDER KEY "COMPILER-OPTION..." VERILATOR-ARGUMENT...: builds an rtl engine from
# other sources or options than CMake's, as FOLDER/rtl-KEY.so. Needs a built grossone, and clang,
# which with a precompiled header takes a fifth of GCC's time here.
build_engine() {
  local folder=$1 key=$2 options verilator include header
  # The model must come from the same Verilator as the build's runtime library.
  verilator=$(sed -n 's/^VERILATOR:[A-Z]*=//p' "$build/CMakeCache.txt")
  include=$("$verilator" --getenv VERILATOR_ROOT)/include
  header=$build/engine-header/$(sha256sum <<<"$3 $include" | cut -c1-16)
  read -ra options <<<"$3"
  options+=(-std=gnu++20 -w -fPIC -fvisibility=hidden -I"$root" -I"$include" -I"$include/vltstd")
  shift 3
  rm -rf "$folder/model" # what a failed build has left would be gathered too
  mkdir -p "$build/engine-header"
  (
    flock 9
    # An upgrade of the system's headers spoils it.
    clang++ "${options[@]}" -include-pch "$header.pch" -fsyntax-only -x c++ /dev/null 2>/dev/null && exit
    printf '#include <%s>\n' verilated.h fstream functional memory optional >"$header.hpp"
    clang++ "${options[@]}" -x c++-header "$header.hpp" -o "$header.pch"
  ) 9>"$header.lock" &&
    "$verilator" --cc -O3 --assert --x-assign fast --x-initial unique --output-split 0 -Wno-fatal \
      -Wno-lint -Wno-style --top-module grossone_core --prefix Core --Mdir "$folder/model" "$@" &&
    cmake -DFOLDER="$folder/model" -P "$root/emu/rtl/gather.cmake" || return
  printf '%s\n' '#include "emu/rtl/rtl_device.cpp"' '#include "hot.cpp"' \
    '#pragma clang optimize off' '#include "cold.cpp"' >"$folder/model/engine.cc"
  clang++ "${options[@]}" -include-pch "$header.pch" -shared -I"$folder/model" \
    -DGROSSONE_RTL_KEY="\"$key\"" "$folder/model/engine.cc" "$build/emu/rtl/libverilator_runtime.a" \
    "$build/emu/libgrossone_core.a" -lfmt -Wl,--exclude-libs,ALL -o "$folder/rtl-$key.so" &&
    rm -r "$folder/model"
}
