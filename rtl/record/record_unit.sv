// All arithmetic on records: one controller for each kind of instruction, around the shared merger,
// lanes and digit divider. Operands stream in through two read ports of the term RAM, and the
// result streams out. Two instructions that use the lanes need a cycle between them, which clears
// all; any other instruction may run in that cycle.
module record_unit #(
    parameter int DigitBits        = 64,
    parameter int Length           = 32,
    parameter int Lanes            = 1,
    parameter int AdderStages      = 3,
    parameter int MultiplierStages = 3,
    parameter int DividerBits      = 4,
    parameter int ScratchPage      = 65
) (
    input  logic                  clk_i,
    input  logic                  run_i,
    input  record_pkg::count_t    step_i,     // cycles since the instruction began
    input  logic [3:0]            unit_i,
    input  logic [7:0]            opcode_i,
    input  logic [63:0]           value_i,
    input  record_pkg::header_t   left_i,
    input  record_pkg::header_t   right_i,
    input  record_pkg::header_t   target_i,   // the destination, which `mac` also reads
    input  record_pkg::count_t    written_i,  // terms of the result so far
    output record_pkg::place_t    left_place_o,
    input  logic [DigitBits-1:0]  left_digit_i,
    input  record_pkg::power_t    left_power_i,
    output record_pkg::place_t    right_place_o,
    input  logic [DigitBits-1:0]  right_digit_i,
    input  record_pkg::power_t    right_power_i,
    // A term for scratch has the digit and power of the result, and never comes with one of its.
    output logic                  scratch_write_o,
    output record_pkg::place_t    scratch_place_o,
    output record_pkg::result_t   copy_o,     // of the left operand, as in mapper
    output record_pkg::result_t   result_o,
    output logic [DigitBits-1:0]  digit_o,
    output logic [63:0]           integer_o,
    output record_pkg::activity_t activity_o,
    // The lanes' multipliers and adders are the series unit's while `lent_i` is set.
    input  logic                       lent_i,
    input  logic [Lanes*DigitBits-1:0] lent_factors_i,
    input  logic [Lanes*DigitBits-1:0] lent_rows_i,
    output logic [Lanes*DigitBits-1:0] products_o,
    output logic [2*Lanes-1:0]         product_flags_o,
    input  logic [Lanes*DigitBits-1:0] lent_lefts_i,
    input  logic [Lanes*DigitBits-1:0] lent_rights_i,
    output logic [Lanes*DigitBits-1:0] sums_o,
    output logic [2*Lanes-1:0]         sum_flags_o
);

  logic adding, multiplying, dividing, merging, weighing, evaluating, uses_lanes;
  assign adding      = run_i && unit_i == isa_pkg::UnitAdder;
  assign multiplying = run_i && unit_i == isa_pkg::UnitMultiplier;
  assign dividing    = run_i && unit_i == isa_pkg::UnitDivider;
  assign weighing    = run_i && unit_i == isa_pkg::UnitWeigher;
  assign evaluating  = run_i && unit_i == isa_pkg::UnitEvaluator;
  assign merging     = adding || multiplying || dividing;
  assign uses_lanes  = merging || weighing || evaluating;

  // The shared units' outputs.
  record_pkg::token_t   exit_token;
  record_pkg::power_t   horizon, new_horizon;
  logic [DigitBits-1:0] exit_digit, quotient;
  logic [6:0]           degree;
  logic exit_valid, exit_term, ending, closed, ready, quotient_inexact, quotient_overflow, whole;

  degree_finder u_degree (.power_i(left_power_i), .whole_o(whole), .degree_o(degree));

  // The controllers.
  record_pkg::header_t  sum;
  record_pkg::pass_t    adder_pass, multiplier_pass, divider_pass, pass;
  record_pkg::place_t   multiplier_left, multiplier_right, divider_left, divider_right;
  record_pkg::place_t   weigher_left, evaluator_left;
  record_pkg::result_t  divider_result, weigher_result, evaluator_result, mapper_result;
  logic [DigitBits-1:0] adder_factor, multiplier_factor, divider_factor, weight;
  logic [DigitBits-1:0] divider_dividend, divider_divisor, weigher_dividend, weigher_divisor;
  logic [DigitBits-1:0] weigher_digit, evaluator_digit, mapper_digit;
  logic [63:0]          mapper_integer;
  logic [4:0]           draining;
  logic [3:0]           adder_trap, multiplier_trap;
  logic [2:0]           order;
  logic [1:0]           waiting;
  logic adder_done, multiplier_done, compared, divider_divides, weigher_divides;
  logic weigher_issues, evaluator_issues, evaluator_adds;

  always_comb begin
    sum = opcode_i == isa_pkg::OpMac ? target_i : left_i;
    if (opcode_i == isa_pkg::OpMul || opcode_i == isa_pkg::OpScale) begin
      sum.count   = '0;
      sum.horizon = record_pkg::NoHorizon;
    end
  end

  adder #(.DigitBits(DigitBits)) u_adder (
      .clk_i, .run_i(adding), .opcode_i, .value_i,
      .left_horizon_i(left_i.horizon), .right_horizon_i(right_i.horizon),
      .pass_o(adder_pass), .factor_o(adder_factor), .ending_i(ending), .closed_i(closed),
      .draining_o(draining[0]), .done_o(adder_done), .trap_o(adder_trap));

  multiplier #(.DigitBits(DigitBits), .Lanes(Lanes)) u_multiplier (
      .clk_i, .run_i(multiplying), .left_i, .right_i, .start_horizon_i(sum.horizon),
      .left_place_o(multiplier_left), .left_digit_i, .left_power_i,
      .right_place_o(multiplier_right), .right_power_i,
      .pass_o(multiplier_pass), .factor_o(multiplier_factor),
      .ending_i(ending), .closed_i(closed), .horizon_i(horizon),
      .draining_o(draining[1]), .done_o(multiplier_done), .trap_o(multiplier_trap));

  divider #(.DigitBits(DigitBits), .Length(Length)) u_divider (
      .clk_i, .run_i(dividing), .opcode_i, .steps_i(value_i[6:0]), .left_i, .right_i,
      .left_place_o(divider_left), .left_digit_i, .left_power_i,
      .right_place_o(divider_right), .right_digit_i, .right_power_i,
      .pass_o(divider_pass), .factor_o(divider_factor),
      .ending_i(ending), .closed_i(closed), .horizon_i(horizon),
      .exit_term_i(exit_term), .exit_digit_i(exit_digit), .exit_power_i(exit_token.power),
      .divide_o(divider_divides), .dividend_o(divider_dividend), .divisor_o(divider_divisor),
      .ready_i(ready), .quotient_i(quotient), .inexact_i(quotient_inexact),
      .overflow_i(quotient_overflow),
      .draining_o(draining[2]), .waiting_o(waiting[0]), .result_o(divider_result));

  weigher #(.DigitBits(DigitBits)) u_weigher (
      .clk_i, .run_i(weighing), .opcode_i, .value_i, .left_i,
      .left_place_o(weigher_left), .left_digit_i, .left_power_i,
      .whole_i(whole), .degree_i(degree),
      .multiply_o(weigher_issues), .weight_o(weight), .product_valid_i(exit_valid),
      .product_i(exit_digit), .product_inexact_i(exit_token.inexact),
      .product_overflow_i(exit_token.overflow),
      .divide_o(weigher_divides), .dividend_o(weigher_dividend), .divisor_o(weigher_divisor),
      .ready_i(ready), .quotient_i(quotient), .quotient_inexact_i(quotient_inexact),
      .quotient_overflow_i(quotient_overflow),
      .draining_o(draining[3]), .waiting_o(waiting[1]),
      .result_o(weigher_result), .digit_o(weigher_digit));

  evaluator #(.DigitBits(DigitBits)) u_evaluator (
      .clk_i, .run_i(evaluating), .left_page_i(left_i.page), .left_count_i(left_i.count),
      .left_place_o(evaluator_left), .left_digit_i, .whole_i(whole), .degree_i(degree),
      .issue_o(evaluator_issues), .adds_o(evaluator_adds),
      .exit_valid_i(exit_valid), .exit_digit_i(exit_digit), .exit_inexact_i(exit_token.inexact),
      .exit_overflow_i(exit_token.overflow),
      .draining_o(draining[4]), .result_o(evaluator_result), .digit_o(evaluator_digit));

  comparator #(.DigitBits(DigitBits)) u_comparator (
      .step_i,
      .left_count_i(left_i.count), .left_horizon_i(left_i.horizon), .left_digit_i, .left_power_i,
      .right_count_i(right_i.count), .right_horizon_i(right_i.horizon), .right_digit_i,
      .right_power_i, .done_o(compared), .order_o(order));

  mapper #(.DigitBits(DigitBits)) u_mapper (
      .clk_i, .step_i, .opcode_i, .value_i, .count_i(left_i.count), .horizon_i(left_i.horizon),
      .digit_i(left_digit_i), .power_i(left_power_i), .copy_o,
      .result_o(mapper_result), .digit_o(mapper_digit), .integer_o(mapper_integer));

  // The shared units.
  record_pkg::place_t         sum_place, row_place;
  record_pkg::token_t         merger_token, token;
  logic [Lanes-1:0]           merger_has_rows, has_rows;
  logic [Lanes*DigitBits-1:0] merger_factors, merger_rows, factors, rows;
  logic [3:0]                 products, sums;
  logic                       merger_reads, merger_issues, merger_has_sum, stalled, divides;

  assign pass = adding ? adder_pass : multiplying ? multiplier_pass : dividing ? divider_pass : '0;

  merger #(
      .DigitBits(DigitBits), .Length(Length), .Lanes(Lanes), .ScratchPage(ScratchPage)
  ) u_merger (
      .clk_i, .run_i(merging), .pass_i(pass),
      .factor_i(adding ? adder_factor : multiplying ? multiplier_factor : divider_factor),
      .ending_o(ending), .closed_o(closed), .stalled_o(stalled),
      .horizon_o(horizon), .new_horizon_o(new_horizon),
      .sum_page_i(sum.page), .sum_count_i(sum.count),
      .row_page_i(right_i.page), .row_count_i(right_i.count), .reading_o(merger_reads),
      .sum_place_o(sum_place), .sum_power_i(left_power_i),
      .row_place_o(row_place), .row_digit_i(right_digit_i), .row_power_i(right_power_i),
      .scratch_write_o, .scratch_place_o,
      .issue_o(merger_issues), .token_o(merger_token), .has_sum_o(merger_has_sum),
      .has_rows_o(merger_has_rows),
      .factors_o(merger_factors), .rows_o(merger_rows), .products_o(products), .sums_o(sums),
      .exit_valid_i(exit_valid), .exit_term_i(exit_term), .exit_token_i(exit_token));

  // A token of the weigher or the evaluator is a pass of its own, so that it is never cut.
  always_comb begin
    token    = merger_token;
    factors  = merger_factors;
    rows     = merger_rows;
    has_rows = merger_has_rows;
    if (weighing || evaluating) begin
      token.closes           = 1'b1;
      factors[DigitBits-1:0] = weighing ? weight : evaluator_digit;
      rows[DigitBits-1:0]    = weighing ? left_digit_i : right_digit_i;
      has_rows[0]            = weighing || right_i.count != '0;
    end
  end

  lane_chain #(
      .DigitBits(DigitBits), .Length(Length), .Lanes(Lanes), .AdderStages(AdderStages),
      .MultiplierStages(MultiplierStages)
  ) u_lanes (
      .clk_i, .run_i(uses_lanes), .last_lane_i(pass.last_lane),
      .finished_i(multiplying ? written_i : 7'd0),
      .valid_i(merger_issues || weigher_issues || evaluator_issues), .token_i(token),
      .sum_i(merger_has_sum || evaluator_adds ? left_digit_i : '0),
      .factors_i(factors), .rows_i(rows), .has_rows_i(has_rows),
      .valid_o(exit_valid), .token_o(exit_token), .digit_o(exit_digit), .term_o(exit_term),
      .lent_i, .lent_factors_i, .lent_rows_i, .products_o, .product_flags_o,
      .lent_lefts_i, .lent_rights_i, .sums_o, .sum_flags_o);

  assign divides = dividing ? divider_divides : weigher_divides;
  digit_divider #(.DigitBits(DigitBits), .BitsPerCycle(DividerBits)) u_digit_divider (
      .clk_i, .run_i(uses_lanes), .start_i(divides),
      .a_i(dividing ? divider_dividend : weigher_dividend),
      .b_i(dividing ? divider_divisor : weigher_divisor),
      .ready_o(ready), .digit_o(quotient), .inexact_o(quotient_inexact),
      .overflow_o(quotient_overflow));

  // The read ports.
  assign left_place_o = merging && merger_reads ? sum_place : multiplying ? multiplier_left :
                        dividing ? divider_left : weighing ? weigher_left :
                        evaluating ? evaluator_left : {left_i.page, step_i};
  assign right_place_o = merging && merger_reads ? row_place : multiplying ? multiplier_right :
                         dividing ? divider_right : {right_i.page, evaluating ? 7'd0 : step_i};

  // The result.
  always_comb begin
    result_o         = '0;
    result_o.horizon = new_horizon;
    digit_o          = quotient;
    integer_o        = mapper_integer;
    case (unit_i)
      isa_pkg::UnitAdder:      {result_o.done, result_o.trap} = {adder_done, adder_trap};
      isa_pkg::UnitMultiplier: {result_o.done, result_o.trap} = {multiplier_done, multiplier_trap};
      isa_pkg::UnitDivider:    result_o = divider_result;
      isa_pkg::UnitWeigher:    {result_o, digit_o} = {weigher_result, weigher_digit};
      isa_pkg::UnitEvaluator:  {result_o, digit_o} = {evaluator_result, evaluator_digit};
      isa_pkg::UnitComparator: {result_o.done, integer_o} = {compared, {61{order[2]}}, order};
      default:                 {result_o, digit_o} = {mapper_result, mapper_digit};
    endcase
    if (merging && exit_valid) begin
      result_o.term    = exit_term && exit_token.is_final;
      result_o.power   = exit_token.power;
      result_o.inexact = exit_token.inexact;
      digit_o          = exit_digit;
      if (exit_token.overflow) {result_o.done, result_o.trap} = {1'b1, isa_pkg::TrapDigitOverflow};
    end
  end

  always_comb begin
    activity_o.stall_lanes   = stalled || draining != '0;
    activity_o.stall_divider = waiting != '0;
    activity_o.products      = products | 4'(weigher_issues || evaluator_issues);
    activity_o.sums          = sums | 4'(evaluator_adds);
    activity_o.quotient      = divides;
  end

`ifndef SYNTHESIS
  // The result is in normal form: at most Length terms, none zero, in falling order of power, and
  // all above the horizon.
  record_pkg::power_t last_power_q;
  bit                 armed_q;
  logic               gives_record, has_terms_q;
  assign gives_record = (uses_lanes || (run_i && unit_i == isa_pkg::UnitMapper)) &&
                        result_o.trap == isa_pkg::TrapNone;
  always_ff @(posedge clk_i) begin
    armed_q     <= armed_q || !run_i;
    has_terms_q <= gives_record && !result_o.done && (has_terms_q || result_o.term);
    if (result_o.term) last_power_q <= result_o.power;
    if (armed_q && gives_record && result_o.term) begin
      assert (written_i < 7'(Length) && digit_o[DigitBits-2:0] != '0);
      if (has_terms_q) assert ($signed(result_o.power) < $signed(last_power_q));
    end
    if (armed_q && gives_record && result_o.done && (has_terms_q || result_o.term)) begin
      assert ($signed(result_o.term ? result_o.power : last_power_q) > $signed(result_o.horizon));
    end
  end
`endif

endmodule
