// The digit nearest to a signed integer, three cycles later.
module digit_converter #(
    parameter int DigitBits = 64
) (
    input  logic                 clk_i,
    input  logic [63:0]          integer_i,
    input  logic                 small_i,  // a cycle after the integer: replaces its size
    input  logic [6:0]           small_size_i,
    output logic [DigitBits-1:0] digit_o,
    output logic                 inexact_o
);

  localparam int ExponentBits = record_pkg::exponent_bits(DigitBits);
  localparam int Precision = DigitBits - ExponentBits;
  localparam int Bias = 2 ** (ExponentBits - 1) - 1;
  localparam int Width = Precision + 2 > 65 ? Precision + 2 : 65;

  logic        sign_q, unused_overflow;
  logic [63:0] size_q;

  always_ff @(posedge clk_i) begin
    sign_q <= integer_i[63];
    size_q <= integer_i[63] ? -integer_i : integer_i;
  end

  digit_rounder #(
      .DigitBits(DigitBits), .Width(Width), .MaxZeros(63), .MayBeTiny(0),
      .CutAfterCount(1), .CutAfterShift(0)
  ) u_rounder (
      .clk_i, .sign_i(sign_q), .exponent_i((ExponentBits + 2)'(Bias + 63)),
      .significand_i({small_i ? 64'(small_size_i) : size_q, {Width - 64{1'b0}}}),
      .digit_o, .inexact_o, .overflow_o(unused_overflow));

endmodule
