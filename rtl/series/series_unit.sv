// The series instructions. Every digit that is written to series memory is a sum of products, which
// the unit forms on the lanes' multipliers: a sum, a size and a term of `sput` have the factor 1 or
// -1. A zero in series memory may have either sign, since no record receives it.
module series_unit #(
    parameter  int DigitBits        = 64,
    parameter  int Length           = 32,
    parameter  int Records          = 8192,
    parameter  int Lanes            = 1,
    parameter  int AdderStages      = 3,
    parameter  int MultiplierStages = 3,
    localparam int SeriesBits       = $clog2(Records)
) (
    input  logic                       clk_i,
    input  logic                       clear_i,
    input  logic [SeriesBits-1:0]      sweep_i,
    input  logic                       rests_i,    // as in scoreboard
    output logic                       wakes_o,
    input  logic                       run_i,
    input  logic [61:0]                word_i,
    input  logic [61:0]                next_word_i,
    input  logic [63:0]                value_i,
    input  logic                       inexact_i,  // the flag
    output logic                       idle_o,     // no digit is on its way
    // The record of `sput`. A term comes a cycle after its index.
    input  record_pkg::count_t         count_i,
    output record_pkg::count_t         index_o,
    input  logic [DigitBits-1:0]       digit_i,
    input  record_pkg::power_t         power_i,
    // The lanes' multipliers and adders, as in sum_tree.
    output logic [Lanes*DigitBits-1:0] factors_o,
    output logic [Lanes*DigitBits-1:0] rows_o,
    input  logic [Lanes*DigitBits-1:0] products_i,
    input  logic [2*Lanes-1:0]         product_flags_i,
    output logic [Lanes*DigitBits-1:0] lefts_o,
    output logic [Lanes*DigitBits-1:0] rights_o,
    input  logic [Lanes*DigitBits-1:0] sums_i,
    input  logic [2*Lanes-1:0]         sum_flags_i,
    // The end of `sput`, `sget` and `sdigit` is in `result_o`, and that of the others beside it.
    output logic                       done_o,
    output logic [3:0]                 trap_o,
    output record_pkg::result_t        result_o,
    output logic [DigitBits-1:0]       digit_o,
    output record_pkg::activity_t      activity_o
);

  localparam int IndexBits = $clog2(Length);
  localparam int ExponentBits = record_pkg::exponent_bits(DigitBits);
  localparam int Bias = 2 ** (ExponentBits - 1) - 1;
  // Below this exponent, no sum of 64 products can overflow.
  localparam logic [ExponentBits-1:0] Large = ExponentBits'(Bias + Bias / 2 - 4);
  localparam logic [DigitBits-2:0] One =
      {ExponentBits'(Bias), {DigitBits - ExponentBits - 1{1'b0}}};

  logic [Lanes*DigitBits-1:0] stored_a, stored_b, a, b;
  logic [DigitBits-1:0]       sum;
  logic [SeriesBits-1:0]      a_series, b_series, series, next_series;
  logic [IndexBits-1:0]       a_index, b_index, index;
  logic [Lanes-1:0]           used, a_present, b_present;
  logic [7:0]                 opcode;
  logic [3:0]                 products, sums, move_trap;
  logic [2:0]                 levels;
  logic [1:0]                 flags;
  logic b_falls, started, beat, issue, last, stalled, moved, lands, discards, summed, careful, adds;

  assign opcode = word_i[7:0];
  assign adds   = opcode == isa_pkg::OpSadd || opcode == isa_pkg::OpSsub;

  // `sput` and `sget` walk down the whole powers, and `sput` down its record's terms too.
  record_pkg::power_t power;
  record_pkg::count_t index_q;
  logic [24:0]        power_q;
  logic               has_term, skips, takes;

  assign power    = {{15{power_q[24]}}, power_q};
  assign has_term = index_q != count_i;
  assign skips    = has_term &&
                    record_pkg::above(record_pkg::widen(power_i), record_pkg::widen(power));
  assign takes    = has_term && power_i == power;
  assign index_o  = !started ? '0 : skips || (takes && beat) ? index_q + 1'b1 : index_q;

  always_ff @(posedge clk_i) begin
    index_q <= index_o;
    if (!started) power_q <= '0;
    else if (beat) power_q <= power_q - 25'(isa_pkg::PowerUnit);
  end

  // Whether a digit is present comes later than its bits, so they are examined first.
  always_comb begin
    careful = !inexact_i;
    for (int k = 0; k < Lanes; k++) begin
      if (a_present[k] && stored_a[(k+1)*DigitBits-2-:ExponentBits] >= Large) careful = 1'b1;
      if (b_present[k] && stored_b[(k+1)*DigitBits-2-:ExponentBits] >= Large) careful = 1'b1;
      a[k*DigitBits+:DigitBits] = a_present[k] ? stored_a[k*DigitBits+:DigitBits] : '0;
      b[k*DigitBits+:DigitBits] = b_present[k] ? stored_b[k*DigitBits+:DigitBits] : '0;
    end

    factors_o = a;
    rows_o    = b;
    if (adds) factors_o[DigitBits-1:0] = {opcode == isa_pkg::OpSsub, One};
    if (opcode == isa_pkg::OpSmag) factors_o[DigitBits-1:0] = {b[DigitBits-1], One};
    if (opcode == isa_pkg::OpSput) begin
      factors_o[DigitBits-1:0] = {1'b0, One};
      rows_o[DigitBits-1:0]    = takes ? digit_i : '0;
    end
  end

  series_issuer #(
      .Length(Length), .Records(Records), .Lanes(Lanes), .AdderStages(AdderStages),
      .MultiplierStages(MultiplierStages)
  ) u_issuer (
      .clk_i, .clear_i, .rests_i, .wakes_o, .run_i, .word_i, .next_word_i, .value_i,
      .careful_i(careful), .overflow_i(flags[1]), .skips_i(skips),
      .a_series_o(a_series), .a_index_o(a_index), .b_series_o(b_series), .b_index_o(b_index),
      .b_falls_o(b_falls), .started_o(started), .used_o(used), .beat_o(beat), .issue_o(issue),
      .last_o(last), .levels_o(levels), .products_o(products), .sums_o(sums), .stalled_o(stalled),
      .done_o, .trap_o, .moved_o(moved), .move_trap_o(move_trap),
      .idle_o, .lands_o(lands), .discards_o(discards),
      .series_o(series), .index_o(index), .next_series_o(next_series));

  series_memory #(
      .DigitBits(DigitBits), .Length(Length), .Records(Records), .Lanes(Lanes)
  ) u_memory (
      .clk_i, .clear_i, .sweep_i, .a_series_i(a_series), .a_index_i(a_index),
      .b_series_i(b_series), .b_index_i(b_index), .b_falls_i(b_falls), .used_i(used),
      .a_o(stored_a), .b_o(stored_b), .a_present_o(a_present), .b_present_o(b_present),
      .write_i(summed && lands && !discards), .series_i(series),
      .next_series_i(next_series), .index_i(index), .digit_i(sum));

  sum_tree #(
      .DigitBits(DigitBits), .Length(Length), .Lanes(Lanes), .AdderStages(AdderStages),
      .MultiplierStages(MultiplierStages)
  ) u_tree (
      .clk_i, .clear_i, .issue_i(issue), .last_i(last), .levels_i(levels),
      .has_addend_i(adds), .addend_i(a[DigitBits-1:0]),
      .products_i, .product_flags_i, .lefts_o, .rights_o, .sums_i, .sum_flags_i,
      .valid_o(summed), .digit_o(sum), .flags_o(flags));

  assign digit_o = stored_a[DigitBits-1:0];
  always_comb begin
    result_o.term    = beat && !issue && a_present[0] && digit_o[DigitBits-2:0] != '0;
    result_o.power   = power;
    // An earlier instruction can round here too, but only while the flag is set.
    result_o.inexact = flags[0];
    result_o.done    = moved;
    result_o.trap    = move_trap;
    result_o.horizon = record_pkg::NoHorizon;

    activity_o             = '0;
    activity_o.stall_lanes = stalled;
    activity_o.products    = products;
    activity_o.sums        = sums;
  end

`ifndef SYNTHESIS
  bit armed_q;
  always_ff @(posedge clk_i) begin
    armed_q <= armed_q || clear_i;
    // The scoreboard keeps the tree's time, though after a rest it holds digits that have landed.
    if (armed_q && summed) assert (lands);
  end
`endif

endmodule
