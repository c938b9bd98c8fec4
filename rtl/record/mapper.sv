// The instructions that need no arithmetic on digits: they copy, select or describe the terms of
// one record, a term a cycle. `st` and `out` take the plain copy, whose digit is `digit_i`.
module mapper #(
    parameter int DigitBits = 64
) (
    input  logic                 clk_i,
    input  record_pkg::count_t   step_i,  // the term is number step_i - 1
    input  logic [7:0]           opcode_i,
    input  logic [63:0]          value_i,
    input  record_pkg::count_t   count_i,
    input  record_pkg::power_t   horizon_i,
    input  logic [DigitBits-1:0] digit_i,
    input  record_pkg::power_t   power_i,
    output record_pkg::result_t  copy_o,
    output record_pkg::result_t  result_o,
    output logic [DigitBits-1:0] digit_o,
    output logic [63:0]          integer_o
);

  logic first, exact, has_term, at_end, value_in_range, value_fits, at_or_below_horizon;
  logic term_above_value;

  assign first    = step_i == '0;
  assign exact    = horizon_i == record_pkg::NoHorizon;
  assign at_end   = step_i > count_i;
  assign has_term = !first && !at_end;

  assign value_in_range      = value_i == record_pkg::as_integer(value_i[39:0]);
  assign value_fits          = value_in_range && value_i[39:0] != record_pkg::NoHorizon;
  assign at_or_below_horizon = value_in_range ? $signed(value_i[39:0]) <= $signed(horizon_i)
                                              : value_i[63];

  // The value comes late in a cycle, but no term comes in the first, so terms meet a copy of it.
  record_pkg::power_t value_q;
  logic               in_range_q, negative_q, at_or_below_horizon_q;
  always_ff @(posedge clk_i) begin
    {negative_q, value_q}               <= {value_i[63], value_i[39:0]};
    {in_range_q, at_or_below_horizon_q} <= {value_in_range, at_or_below_horizon};
  end
  assign term_above_value =
      in_range_q ? record_pkg::above(record_pkg::widen(power_i), record_pkg::widen(value_q))
                 : negative_q;

  // One adder moves the terms and then the horizon.
  record_pkg::wide_t moved;
  assign moved = record_pkg::widen(at_end ? horizon_i : power_i) + record_pkg::widen(value_q);

  logic [63:0] exponent, whole;
  logic        whole_fits;
  digit_inspector #(.DigitBits(DigitBits)) u_inspector (
      .clk_i, .digit_i, .exponent_o(exponent), .whole_o(whole), .whole_fits_o(whole_fits));

  always_comb begin
    copy_o         = '0;
    copy_o.term    = has_term;
    copy_o.power   = power_i;
    copy_o.done    = at_end;
    copy_o.horizon = horizon_i;
  end

  always_comb begin
    result_o  = copy_o;
    digit_o   = digit_i;
    integer_o = '0;
    case (opcode_i)
      isa_pkg::OpNeg:   digit_o[DigitBits-1] = !digit_i[DigitBits-1];
      isa_pkg::OpMag:   digit_o[DigitBits-1] = 1'b0;
      isa_pkg::OpExact: result_o.horizon = record_pkg::NoHorizon;
      isa_pkg::OpTail:  result_o.term = has_term && step_i != 7'd1;
      isa_pkg::OpShift: begin
        result_o.power = moved[39:0];
        if (!exact) result_o.horizon = moved[39:0];
        if (!value_fits || ((has_term || (at_end && !exact)) && !record_pkg::fits(moved))) begin
          result_o.trap = isa_pkg::TrapPowerOverflow;
        end
      end
      isa_pkg::OpTrunc: begin
        result_o.term = has_term && term_above_value;
        result_o.done = !first && !result_o.term;
        if (!at_or_below_horizon_q) result_o.horizon = value_q;
        if (!value_in_range && !value_i[63]) result_o.trap = isa_pkg::TrapPowerOverflow;
      end
      isa_pkg::OpDigit: begin
        result_o.term    = has_term && in_range_q && power_i == value_q;
        result_o.power   = '0;
        result_o.done    = at_end || (has_term && !term_above_value);
        result_o.horizon = record_pkg::NoHorizon;
        if (!exact && at_or_below_horizon) result_o.trap = isa_pkg::TrapHorizon;
      end
      isa_pkg::OpHead: begin
        result_o.done    = !first;
        result_o.horizon = record_pkg::NoHorizon;
        if (at_end && !exact) result_o.trap = isa_pkg::TrapHorizon;
      end
      isa_pkg::OpHorizon, isa_pkg::OpCount: begin
        result_o.done = 1'b1;
        integer_o = opcode_i == isa_pkg::OpCount ? 64'(count_i) : record_pkg::as_integer(horizon_i);
      end
      isa_pkg::OpLead: begin
        result_o.term = 1'b0;
        result_o.done = !first;
        integer_o     = record_pkg::as_integer(has_term ? power_i : horizon_i);
      end
      isa_pkg::OpExpo, isa_pkg::OpFix: begin
        result_o.term = 1'b0;
        result_o.done = step_i == 7'd2;
        if (opcode_i == isa_pkg::OpExpo) begin
          integer_o = count_i != '0 ? exponent : record_pkg::as_integer(record_pkg::NoHorizon);
        end else if (count_i != '0) begin
          integer_o = whole;
          if (result_o.done && !whole_fits) result_o.trap = isa_pkg::TrapDomain;
        end
      end
      default: ;
    endcase
    if (result_o.trap != isa_pkg::TrapNone) result_o.done = 1'b1;
  end

endmodule
