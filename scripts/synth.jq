# The figures of scripts/synth and scripts/place, from the tools' reports. A figure that is missing
# is an error, and so is a cell that is not known here, which would otherwise count as free.

def required($what): . // error("the report gives no \($what)");

# The sum of `cost` over the design's cells. It takes a cell's type, and gives null for an unknown
# one. `$scopeinfo` marks a flattened module, and `$paramod` one that is left out on purpose.
def total(cost):
  .design.num_cells_by_type | required("cells") | to_entries
  | map(select(.key | test("^\\$(scopeinfo|paramod)") | not)
        | .value * (.key as $type | $type | cost | required("cost of the cell \($type)")))
  | add // 0;

# A Xilinx 7-series cell, as LUTs, flip-flops, DSPs and block RAMs of 36 kbit.
def xilinx_cell:
  if test("^(LUT[1-6]|INV|SRL.*|RAM(32|64)X1S)$") then [1, 0, 0, 0]
  elif test("^RAM((32|64)X1D|128X1S)$") then [2, 0, 0, 0]
  elif test("^RAM((32|64)M|128X1D|256X1S)$") then [4, 0, 0, 0]
  elif test("^FD") then [0, 1, 0, 0]
  elif test("^DSP48") then [0, 0, 1, 0]
  elif test("^RAMB36") then [0, 0, 0, 1]
  elif test("^RAMB18") then [0, 0, 0, 0.5]
  elif test("^(CARRY4|MUXF[78])$") then [0, 0, 0, 0]
  else null end;

def fpga_resources: [range(4) as $column | total(xilinx_cell[$column])];

# The area in two-input NAND gates. Yosys 0.23 leaves areas out of its JSON, so they come from the
# library's own text.
def gates($liberty):
  ($liberty | split("\ncell (")[1:]
   | map(.[:200] | capture("^(?<key>\\w+)\\)[^(]*area : (?<value>[0-9.]+);")) | from_entries
   | map_values(tonumber)) as $areas
  | total($areas[.]) / $areas.NAND2X1 | floor;

def memory_bits: .design.num_memory_bits | required("memory bits");

# The longest path, with two decimals, from the slack under a clock of 1000 ns.
def path_ns:
  [capture("(?<slack>[0-9.]+) +slack \\(MET\\)")][0].slack | required("slack")
  | (1000 - tonumber) * 100 | round | "\(. / 100 | floor).\(. % 100 + 100 | tostring | .[1:])";

# Rows of a resource, its use and the chip's supply, from nextpnr's report on an ECP5.
def utilisation:
  .utilization as $cells
  | {luts: "TRELLIS_COMB", flip_flops: "TRELLIS_FF", block_rams: "DP16KD", multipliers: "MULT18X18D"}
  | to_entries[] | [.key, (.value as $type | $cells[$type] | required($type) | .used, .available)];

def routed_mhz: [.fmax[]?.achieved] | min | required("clock") | . * 10 | floor / 10;

# The cycles of a run's `--stats`, and their milliseconds.
def duration($mhz): .cycles | required("cycles") | [., (. / $mhz / 100 | round / 10)];
