// mul and mac: checks the powers, then gives each lane one term of the left operand for each pass.
module multiplier #(
    parameter int DigitBits = 64,
    parameter int Lanes     = 1
) (
    input  logic                 clk_i,
    input  logic                 run_i,
    input  record_pkg::header_t  left_i,
    input  record_pkg::header_t  right_i,
    input  record_pkg::power_t   start_horizon_i,
    output record_pkg::place_t   left_place_o,
    input  logic [DigitBits-1:0] left_digit_i,
    input  record_pkg::power_t   left_power_i,
    output record_pkg::place_t   right_place_o,
    input  record_pkg::power_t   right_power_i,
    output record_pkg::pass_t    pass_o,
    output logic [DigitBits-1:0] factor_o,
    input  logic                 ending_i,
    input  logic                 closed_i,
    input  record_pkg::power_t   horizon_i,
    output logic                 draining_o,
    output logic                 done_o,
    output logic [3:0]           trap_o
);

  typedef enum logic [2:0] {Begin, FirstTerms, LastTerms, Load, Issue, Drain} state_e;
  state_e state_q;

  // The next factor, which is term `index_q`, and the first power of its row.
  record_pkg::power_t factor_power_q, right_lead_q;
  record_pkg::wide_t  row_lead_q;
  record_pkg::count_t index_q, rows;
  logic [2:0]         lane_q, last_lane;
  logic               highest_fits_q, more_rows;

  assign rows      = right_i.count == '0 ? '0 : left_i.count;
  assign last_lane = rows >= 7'(Lanes) ? 3'(Lanes - 1) : rows == '0 ? '0 : rows[2:0] - 1'b1;
  assign more_rows = index_q < rows;

  // The product's horizon and the range of its powers, from the terms that are being read.
  record_pkg::wide_t left_lead, right_lead, both, from_left, from_right, bound_q;
  logic              left_exact, right_exact, is_zero, bounded, powers_fit;

  assign left_exact  = left_i.horizon == record_pkg::NoHorizon;
  assign right_exact = right_i.horizon == record_pkg::NoHorizon;
  assign is_zero     = (left_exact && left_i.count == '0) || (right_exact && right_i.count == '0);
  assign bounded     = !left_exact || !right_exact;
  assign left_lead   = record_pkg::widen(left_i.count == '0 ? left_i.horizon : left_power_i);
  assign right_lead  = record_pkg::widen(right_i.count == '0 ? right_i.horizon : right_power_i);
  assign both        = left_lead + right_lead;
  assign from_left   = record_pkg::widen(left_i.horizon) + right_lead;
  assign from_right  = record_pkg::widen(right_i.horizon) + left_lead;
  assign powers_fit  = highest_fits_q && record_pkg::fits(bounded ? bound_q : both);

  always_comb begin
    pass_o              = '0;
    pass_o.set_horizon  = state_q == LastTerms;
    pass_o.horizon      = bounded && !is_zero ? record_pkg::higher(bound_q[39:0], start_horizon_i)
                                              : start_horizon_i;
    pass_o.load         = state_q == Load;
    pass_o.lane         = lane_q;
    pass_o.has_row      = more_rows;
    pass_o.factor_power = factor_power_q;
    pass_o.start        = state_q == Load && lane_q == last_lane;
    pass_o.all_final    = !more_rows;
    pass_o.final_above  = row_lead_q;
    pass_o.last_lane    = last_lane;
  end

  record_pkg::count_t left_index;
  assign left_index = state_q == Begin ? '0 : state_q == FirstTerms ? left_i.count - 1'b1 :
                      index_q + (state_q == Load ? 7'd2 : 7'd1);
  assign left_place_o  = {left_i.page, left_index};
  assign right_place_o = {right_i.page, state_q == FirstTerms ? right_i.count - 1'b1 : 7'd0};

  assign draining_o = state_q == Drain;
  assign trap_o = state_q == LastTerms && !is_zero && !powers_fit ? isa_pkg::TrapPowerOverflow
                                                                  : isa_pkg::TrapNone;
  assign done_o = trap_o != isa_pkg::TrapNone || (draining_o && closed_i);

  always_ff @(posedge clk_i) begin
    if (state_q == FirstTerms || state_q == Load) begin
      factor_o       <= left_digit_i;
      factor_power_q <= left_power_i;
      row_lead_q     <= record_pkg::widen(left_power_i) + record_pkg::widen(right_lead_q);
    end
    lane_q <= state_q == Load ? lane_q + 1'b1 : '0;
    case (state_q)
      Begin: state_q <= FirstTerms;
      FirstTerms: begin
        highest_fits_q <= record_pkg::fits(both);
        bound_q <= right_exact || (!left_exact && record_pkg::above(from_left, from_right)) ?
                   from_left : from_right;
        right_lead_q <= right_power_i;
        index_q      <= '0;
        state_q      <= LastTerms;
      end
      LastTerms: state_q <= Load;
      Load: begin
        index_q <= index_q + 1'b1;
        if (pass_o.start) state_q <= Issue;
      end
      Issue: begin
        if (ending_i) begin
          if (more_rows && record_pkg::above(row_lead_q, record_pkg::widen(horizon_i))) begin
            state_q <= Load;
          end else begin
            state_q <= Drain;
          end
        end
      end
      default: ;
    endcase
    if (!run_i) state_q <= Begin;
  end

endmodule
