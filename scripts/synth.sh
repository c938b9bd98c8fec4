# shellcheck shell=bash
# The synthesis flows. Results are kept in the build folder, by a hash of the RTL, the flows and the
# version of Yosys.
# shellcheck source=scripts/rtl.sh
source "$(dirname "${BASH_SOURCE[0]}")/rtl.sh"

liberty=/usr/share/qflow/tech/osu018/osu018_stdcells.lib
# shellcheck disable=SC2034  # used by the scripts that source this
cost_columns=$'luts\tflip_flops\tdsps\tbrams\tgates\tmemory_bits\tpath_ns'

need_synthesis_packages() { need yosys opensta qflow-tech-osu018 jq; }

# The Yosys commands that map a flat design to osu018 cells. They write a file in the working folder.
map_to_cells() {
  printf 'set_driving_cell BUFX2\nset_load 0.02\n' >abc.constr
  printf '%s\n' "synth -run coarse:fine -noshare; opt -fast -full; memory_map; techmap; opt -fast" \
    "dfflibmap -liberty $liberty" \
    "abc -liberty $liberty -constr abc.constr -script +strash;&get,-n;&dch;&nf;&put;topo;buffer,-p;upsize;dnsize" \
    "opt_clean -purge"
}

# run_yosys LOG ARGUMENT...
run_yosys() {
  yosys -q -l "$@" >/dev/null 2>&1 || { say "Yosys failed: see $PWD/$1" && return 1; }
}

# map_to_ecp5 KEY: writes netlist.json in the working folder, unless it is up to date.
map_to_ecp5() {
  local version
  cp "$root"/rtl/fpga/{delays.v,ecp5.ys} .
  version=$({ yosys -V && rtl_sources | xargs -d '\n' cat delays.v ecp5.ys; } | sha256sum)
  [[ $(cat netlist.version 2>/dev/null) != "$version" ]] || return 0
  say "synthesising"
  rm -f netlist.version
  run_yosys yosys.log -p "$(yosys_read grossone_axi "$(rtl_parameters "$1" '%s=%s ')")" \
    -p "script ecp5.ys; write_json netlist.json" && echo "$version" >netlist.version
}

# figures FILTER JQ-ARGUMENT...: prints what a filter of synth.jq finds in the tools' reports.
figures() {
  jq -n -r -L "$root/scripts" "include \"synth\"; $1 | @tsv" "${@:2}" ||
    { say "a figure is missing from the tools' reports in $PWD" && return 1; }
}

fpga_costs() {
  run_yosys fpga.log -p "$1; synth_xilinx -flatten -noiopad -noclkbuf -nowidelut" \
    -p "tee -q -o fpga.json stat -json -top $2" || return
  figures 'input | fpga_resources' fpga.json
}

# Cells: a RAM is counted as bits, and its pins are timed as ports. There are no wires.
cell_costs() {
  {
    echo "$1; proc -norom"
    printf '%s\n' 'blackbox A:hdlname=\block_ram; flatten; expose -evert t:*block_ram* t:?paramod*'
    map_to_cells
    echo "tee -q -o cells.json stat -json -top $2"
    echo "splitnets; write_verilog -noattr -noexpr -simple-lhs cells.v"
  } >cells.ys
  run_yosys cells.log -s cells.ys || return
  # Yosys 0.23 writes broken JSON for a deep hierarchy.
  run_yosys memory.log -p "$1; proc -norom; flatten; tee -q -o memory.json stat -json -top $2" || return
  # OpenSTA cannot find a port that has brackets or dots in its name.
  sed -i -E ':again; s/(\\[^ ]*)[].[]/\1_/; t again' cells.v
  printf '%s\n' "read_liberty $liberty" "read_verilog cells.v" "link_design $2" \
    "create_clock -name clk -period 1000 clk_i" "set_input_delay 0 -clock clk [all_inputs]" \
    "set_output_delay 0 -clock clk [all_outputs]" \
    "foreach port [get_ports -quiet *_clk_i] { set_false_path -to \$port }" "report_checks" "exit" >timing.tcl
  sta -no_splash timing.tcl >timing.txt 2>&1
  if grep -q '^Error' timing.txt; then
    say "OpenSTA failed: see $PWD/timing.txt"
    return 1
  fi
  rm cells.v
  # shellcheck disable=SC2016  # the variables are jq's
  figures '[(input | gates($liberty)), (input | memory_bits), ($timing | path_ns)]' \
    --rawfile liberty "$liberty" --rawfile timing timing.txt cells.json memory.json
}

# synthesise TOP "NAME=VALUE..." [MODULE-TO-LEAVE-OUT...]: prints the cost_columns.
synthesise() (
  local top=$1 commands folder module fpga cells
  commands="$(yosys_read "$1" "$2")"
  folder=$build/synth/$1-$({
    echo "$@"
    yosys -V
    declare -f map_to_cells fpga_costs cell_costs
    rtl_sources | xargs -d '\n' cat "$root/scripts/synth.jq"
  } | sha256sum | cut -c1-16)
  shift 2
  for module in "$@"; do commands+="; blackbox A:hdlname=\\$module"; done
  # The retirement port is for test benches, and is left open in a chip.
  [[ $top != grossone_core ]] || commands+="; delete -output grossone_core/w:retire_*"
  mkdir -p "$folder" && cd "$folder" || return
  if [[ ! -s costs.tsv ]]; then
    fpga=$(fpga_costs "$commands" "$top") && cells=$(cell_costs "$commands" "$top") || return
    printf '%s\t%s\n' "$fpga" "$cells" >costs.tsv
  fi
  cat costs.tsv
)
