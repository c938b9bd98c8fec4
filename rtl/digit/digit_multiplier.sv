// a * b, Stages cycles later, one product a cycle.
module digit_multiplier #(
    parameter int DigitBits = 64,
    parameter int Stages    = 3
) (
    input  logic                 clk_i,
    input  logic [DigitBits-1:0] a_i,
    input  logic [DigitBits-1:0] b_i,
    output logic [DigitBits-1:0] digit_o,
    output logic                 inexact_o,
    output logic                 overflow_o
);

  localparam int ExponentBits = record_pkg::exponent_bits(DigitBits);
  localparam int Precision = DigitBits - ExponentBits;
  localparam int WideBits = ExponentBits + 2;
  localparam int Bias = 2 ** (ExponentBits - 1) - 1;
  localparam int LowBits = Precision / 2;
  localparam int HighBits = Precision - LowBits;
  // The registers after the phases unpack, half products, sum, count and shift.
  localparam logic [4:0] Cuts = Stages == 1 ? 5'b00000 : Stages == 2 ? 5'b00100 :
                                Stages == 3 ? 5'b01010 : Stages == 4 ? 5'b01101 :
                                Stages == 5 ? 5'b01111 : 5'b11111;

  // Unpack.
  logic [ExponentBits-1:0] a_exponent, b_exponent, a_scale, b_scale;
  logic [Precision-1:0]    a_significand, b_significand, a, b;
  logic [WideBits-1:0]     exponent;
  logic                    negative, sign;

  digit_unpacker #(.DigitBits(DigitBits)) u_a (
      .magnitude_i(a_i[DigitBits-2:0]), .exponent_o(a_exponent), .significand_o(a_significand));
  digit_unpacker #(.DigitBits(DigitBits)) u_b (
      .magnitude_i(b_i[DigitBits-2:0]), .exponent_o(b_exponent), .significand_o(b_significand));
  delay_line #(.Width(1 + 2 * DigitBits), .Depth(32'(Cuts[4]))) u_unpacked (
      .clk_i,
      .data_i({a_i[DigitBits-1] != b_i[DigitBits-1], a_exponent, b_exponent, a_significand,
               b_significand}),
      .data_o({negative, a_scale, b_scale, a, b}));
  delay_line #(.Width(1 + WideBits), .Depth(32'(Cuts[3]) + 32'(Cuts[2]))) u_scale (
      .clk_i, .data_i({negative, WideBits'(a_scale) + WideBits'(b_scale) - WideBits'(Bias - 1)}),
      .data_o({sign, exponent}));

  // Two half products, and their sum.
  logic [Precision+LowBits-1:0]  low_d, low;
  logic [Precision+HighBits-1:0] high_d, high;
  logic [2*Precision-1:0]        product;

  assign low_d  = a * b[LowBits-1:0];
  assign high_d = a * b[Precision-1:LowBits];
  delay_line #(.Width(Precision + LowBits), .Depth(32'(Cuts[3]))) u_low (
      .clk_i, .data_i(low_d), .data_o(low));
  delay_line #(.Width(Precision + HighBits), .Depth(32'(Cuts[3]))) u_high (
      .clk_i, .data_i(high_d), .data_o(high));
  delay_line #(.Width(2 * Precision), .Depth(32'(Cuts[2]))) u_product (
      .clk_i,
      .data_i({high + (Precision + HighBits)'(low[Precision+LowBits-1:LowBits]), low[LowBits-1:0]}),
      .data_o(product));

  // More leading zeros than the precision take two subnormal factors, whose product is tiny.
  digit_rounder #(
      .DigitBits(DigitBits), .Width(2 * Precision), .MaxZeros(Precision), .MayBeTiny(1),
      .CutAfterCount(32'(Cuts[1])), .CutAfterShift(32'(Cuts[0]))
  ) u_rounder (
      .clk_i, .sign_i(sign), .exponent_i(exponent), .significand_i(product),
      .digit_o, .inexact_o, .overflow_o);

endmodule
