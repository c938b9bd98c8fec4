// div, quo and rem by long division. Each step is a digit division and a pass that takes
// digit * divisor off the remainder, leaving out the two leading terms, which cancel by
// construction. The next digit division starts as soon as that pass gives its first term.
module divider #(
    parameter int DigitBits = 64,
    parameter int Length    = 32
) (
    input  logic                 clk_i,
    input  logic                 run_i,
    input  logic [7:0]           opcode_i,
    input  logic [6:0]           steps_i,
    input  record_pkg::header_t  left_i,
    input  record_pkg::header_t  right_i,
    output record_pkg::place_t   left_place_o,
    input  logic [DigitBits-1:0] left_digit_i,
    input  record_pkg::power_t   left_power_i,
    output record_pkg::place_t   right_place_o,
    input  logic [DigitBits-1:0] right_digit_i,
    input  record_pkg::power_t   right_power_i,
    // The merger, and the terms that leave the lanes.
    output record_pkg::pass_t    pass_o,
    output logic [DigitBits-1:0] factor_o,
    input  logic                 ending_i,
    input  logic                 closed_i,
    input  record_pkg::power_t   horizon_i,
    input  logic                 exit_term_i,
    input  logic [DigitBits-1:0] exit_digit_i,
    input  record_pkg::power_t   exit_power_i,
    // The digit divider, whose quotient is also the digit of `result_o`.
    output logic                 divide_o,
    output logic [DigitBits-1:0] dividend_o,
    output logic [DigitBits-1:0] divisor_o,
    input  logic                 ready_i,
    input  logic [DigitBits-1:0] quotient_i,
    input  logic                 inexact_i,
    input  logic                 overflow_i,
    output logic                 draining_o,
    output logic                 waiting_o,
    output record_pkg::result_t  result_o
);

  typedef enum logic [2:0] {Begin, FirstTerms, LastTerms, Step, Issue, Drain} state_e;
  state_e state_q;

  record_pkg::power_t lead_q, right_lead_q;
  record_pkg::wide_t  span_q;  // from the divisor's first power to its last
  record_pkg::count_t steps_q;
  logic               has_lead_q, copying_q, is_rem;

  assign is_rem        = opcode_i == isa_pkg::OpRem;
  assign left_place_o  = {left_i.page, 7'd0};
  assign right_place_o = {right_i.page, state_q == FirstTerms ? right_i.count - 1'b1 : 7'd0};

  // The first remainder's horizon. The bound lies below the dividend's lead, so it can leave the
  // range only downwards, and matters then only if the dividend is exact.
  record_pkg::wide_t bound;
  logic              left_exact, right_exact, bounded, raises;

  assign left_exact  = left_i.horizon == record_pkg::NoHorizon;
  assign right_exact = right_i.horizon == record_pkg::NoHorizon;
  assign bounded     = !right_exact && left_i.count != '0;
  assign bound = record_pkg::widen(right_i.horizon) + record_pkg::widen(lead_q) -
                 record_pkg::widen(right_lead_q);
  assign raises = bounded && record_pkg::above(bound, record_pkg::widen(left_i.horizon));

  // The power of the next term of the quotient, which is its horizon if that term is not taken.
  record_pkg::wide_t power;
  logic              exact, stepping, finishing, unfinished, power_fits, lowest_fits, takes_step;

  assign exact       = horizon_i == record_pkg::NoHorizon;
  assign power = record_pkg::widen(has_lead_q ? lead_q : horizon_i) -
                 record_pkg::widen(right_lead_q);
  assign power_fits  = record_pkg::fits(power);
  assign lowest_fits = !exact || record_pkg::fits(record_pkg::widen(lead_q) + span_q);
  assign stepping    = state_q == Step && has_lead_q && steps_q != '0;
  assign finishing   = state_q == Step && !stepping;
  assign unfinished  = opcode_i == isa_pkg::OpDiv && (has_lead_q || !exact);
  assign takes_step  = stepping && ready_i;
  assign waiting_o   = stepping && !ready_i;
  assign draining_o  = state_q == Drain;
  assign factor_o    = {!quotient_i[DigitBits-1], quotient_i[DigitBits-2:0]};

  // `rem` ends with a pass that has no row, and copies the remainder to the result.
  always_comb begin
    pass_o              = '0;
    pass_o.set_horizon  = state_q == LastTerms;
    pass_o.horizon      = raises ? bound[39:0] : left_i.horizon;
    pass_o.start        = takes_step || (finishing && is_rem);
    pass_o.load         = pass_o.start;
    pass_o.has_row      = stepping;
    pass_o.factor_power = power[39:0];
    pass_o.skip_leads   = stepping;
    pass_o.all_final    = copying_q;
    pass_o.final_above  = {2'b01, 40'b0};
  end

  always_comb begin
    result_o         = '0;
    result_o.term    = takes_step && !is_rem && quotient_i[DigitBits-2:0] != '0;
    result_o.power   = power[39:0];
    result_o.inexact = takes_step && inexact_i;
    result_o.horizon = is_rem ? horizon_i : unfinished ? power[39:0] : record_pkg::NoHorizon;
    if (state_q == LastTerms && right_i.count == '0) begin
      result_o.trap = right_exact ? isa_pkg::TrapDivisionByZero : isa_pkg::TrapHorizon;
    end else if ((state_q == LastTerms && bounded && left_exact && !raises) ||
                 (stepping && !(power_fits && lowest_fits)) ||
                 (finishing && unfinished && !power_fits)) begin
      result_o.trap = isa_pkg::TrapPowerOverflow;
    end else if (takes_step && overflow_i) begin
      result_o.trap = isa_pkg::TrapDigitOverflow;
    end
    result_o.done = result_o.trap != isa_pkg::TrapNone || (finishing && !is_rem) ||
                    (copying_q && closed_i);
  end

  always_ff @(posedge clk_i) begin
    divide_o <= 1'b0;
    if (exit_term_i && !has_lead_q) begin
      has_lead_q <= 1'b1;
      lead_q     <= exit_power_i;
      dividend_o <= exit_digit_i;
      divide_o   <= steps_q != '0;
    end
    case (state_q)
      Begin: begin
        steps_q   <= opcode_i == isa_pkg::OpDiv || steps_i > 7'(Length) ? 7'(Length) : steps_i;
        copying_q <= 1'b0;
        state_q   <= FirstTerms;
      end
      FirstTerms: begin
        has_lead_q   <= left_i.count != '0;
        lead_q       <= left_power_i;
        dividend_o   <= left_digit_i;
        right_lead_q <= right_power_i;
        divisor_o    <= right_digit_i;
        state_q      <= LastTerms;
      end
      LastTerms: begin
        span_q   <= record_pkg::widen(right_power_i) - record_pkg::widen(right_lead_q);
        divide_o <= has_lead_q && steps_q != '0;
        state_q  <= Step;
      end
      Step: begin
        if (takes_step) begin
          has_lead_q <= 1'b0;
          steps_q    <= steps_q - 1'b1;
        end
        copying_q <= finishing;
        if (pass_o.start) state_q <= Issue;
      end
      Issue: if (ending_i) state_q <= Drain;
      default: if (closed_i) state_q <= Step;
    endcase
    if (!run_i) begin
      state_q  <= Begin;
      divide_o <= 1'b0;
    end
  end

endmodule
