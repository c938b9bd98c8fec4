// weight, unweight and real, which turn an integer into a digit. A term's weight is
// digit(power) / digit(unit); for the powers 0 to -127 that division is exact, and is skipped.
module weigher #(
    parameter int DigitBits = 64
) (
    input  logic                 clk_i,
    input  logic                 run_i,
    input  logic [7:0]           opcode_i,
    input  logic [63:0]          value_i,
    input  record_pkg::header_t  left_i,
    output record_pkg::place_t   left_place_o,
    input  logic [DigitBits-1:0] left_digit_i,
    input  record_pkg::power_t   left_power_i,
    input  logic                 whole_i,
    input  logic [6:0]           degree_i,
    // Lane 0 multiplies the term's digit by the weight.
    output logic                 multiply_o,
    output logic [DigitBits-1:0] weight_o,
    input  logic                 product_valid_i,
    input  logic [DigitBits-1:0] product_i,
    input  logic                 product_inexact_i,
    input  logic                 product_overflow_i,
    // The digit divider.
    output logic                 divide_o,
    output logic [DigitBits-1:0] dividend_o,
    output logic [DigitBits-1:0] divisor_o,
    input  logic                 ready_i,
    input  logic [DigitBits-1:0] quotient_i,
    input  logic                 quotient_inexact_i,
    input  logic                 quotient_overflow_i,
    output logic                 draining_o,
    output logic                 waiting_o,
    output record_pkg::result_t  result_o,
    output logic [DigitBits-1:0] digit_o
);

  localparam int ExponentBits = record_pkg::exponent_bits(DigitBits);
  localparam int FractionBits = DigitBits - ExponentBits - 1;
  localparam int UnitExponent = $clog2(isa_pkg::PowerUnit) - 1;
  localparam logic [DigitBits-1:0] UnitDigit = {
    1'b0,
    ExponentBits'(2 ** (ExponentBits - 1) - 1 + UnitExponent),
    FractionBits'(DigitBits'(isa_pkg::PowerUnit) << (FractionBits - UnitExponent))
  };

  typedef enum logic [2:0] {Begin, Term, Convert, Ratio, Apply} state_e;
  state_e state_q;

  record_pkg::count_t   index_q, index_d;
  logic [DigitBits-1:0] converted;
  logic is_real, is_weight, converted_inexact, converts, is_converted, has_weight, has_digit, at_end;
  logic       whole_q;
  logic [6:0] degree_q;

  assign is_real   = opcode_i == isa_pkg::OpReal;
  assign is_weight = opcode_i == isa_pkg::OpWeight;
  assign converts  = is_real ? state_q == Begin : state_q == Term;
  assign at_end    = state_q == Term && index_q == left_i.count;

  digit_converter #(.DigitBits(DigitBits)) u_converter (
      .clk_i, .integer_i(is_real ? value_i : record_pkg::as_integer(left_power_i)),
      .small_i(!is_real && whole_q), .small_size_i(degree_q),
      .digit_o(converted), .inexact_o(converted_inexact));
  valid_line #(.Depth(3)) u_converted (.clk_i, .run_i, .valid_i(converts), .valid_o(is_converted));

  assign has_weight = (is_converted && !is_real && whole_q) || (state_q == Ratio && ready_i);
  assign weight_o   = state_q == Ratio ? quotient_i : converted;
  assign multiply_o = has_weight && is_weight;
  assign divide_o   = (has_weight && !is_weight) || (is_converted && !is_real && !whole_q);
  assign dividend_o = has_weight ? left_digit_i : converted;
  assign divisor_o  = has_weight ? weight_o : UnitDigit;

  assign has_digit  = state_q == Apply && (is_weight ? product_valid_i : ready_i);
  assign digit_o    = is_real ? converted : is_weight ? product_i : quotient_i;
  assign draining_o = state_q == Apply && is_weight;
  assign waiting_o  = (state_q == Ratio || (state_q == Apply && !is_weight)) && !ready_i;

  assign index_d      = state_q == Begin ? '0 : index_q + 7'(has_digit);
  assign left_place_o = {left_i.page, index_d};

  always_comb begin
    result_o         = '0;
    result_o.term    = (is_real ? is_converted : has_digit) && digit_o[DigitBits-2:0] != '0;
    result_o.power   = is_real ? '0 : left_power_i;
    result_o.horizon = left_i.horizon;  // `real` reads r0
    result_o.inexact = (is_converted && converted_inexact) ||
                       (state_q == Ratio && ready_i && quotient_inexact_i) ||
                       (has_digit && (is_weight ? product_inexact_i : quotient_inexact_i));
    if (state_q == Term && !at_end && !is_weight && left_power_i == '0) begin
      result_o.trap = isa_pkg::TrapDivisionByZero;
    end else if (has_digit && (is_weight ? product_overflow_i : quotient_overflow_i)) begin
      result_o.trap = isa_pkg::TrapDigitOverflow;
    end
    result_o.done = result_o.trap != isa_pkg::TrapNone || at_end || (is_real && is_converted);
  end

  always_ff @(posedge clk_i) begin
    index_q <= index_d;
    {whole_q, degree_q} <= {whole_i, degree_i};
    case (state_q)
      Begin:   if (is_real) state_q <= Convert; else state_q <= Term;
      Term:    state_q <= Convert;
      Convert: if (is_converted) begin if (whole_q) state_q <= Apply; else state_q <= Ratio; end
      Ratio:   if (ready_i) state_q <= Apply;
      default: if (has_digit) state_q <= Term;
    endcase
    if (!run_i) state_q <= Begin;
  end

endmodule
