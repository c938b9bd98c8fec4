// The digit units in all three formats side by side. `format_i` picks the one that is seen.
module digit_bench (
    input  logic         clk_i,
    input  logic         run_i,
    input  logic         start_i,
    input  logic [1:0]   format_i,
    input  logic [1:0]   unit_i,  // adder, multiplier, divider, converter
    input  logic [127:0] a_i,
    input  logic [127:0] b_i,
    output logic         ready_o,
    output logic [127:0] digit_o,
    output logic         inexact_o,
    output logic         overflow_o
);

  logic [127:0] digits[3][4];
  logic [3:0]   inexact[3], overflow[3];
  logic [2:0]   ready;

  for (genvar f = 0; f < 3; f++) begin : g_format
    localparam int Bits = 32 << f;
    logic [Bits-1:0] a, b, digit[4];
    assign a = a_i[Bits-1:0];
    assign b = b_i[Bits-1:0];

    digit_adder #(.DigitBits(Bits)) u_adder (
        .clk_i, .a_i(a), .b_i(b),
        .digit_o(digit[0]), .inexact_o(inexact[f][0]), .overflow_o(overflow[f][0]));
    digit_multiplier #(.DigitBits(Bits)) u_multiplier (
        .clk_i, .a_i(a), .b_i(b),
        .digit_o(digit[1]), .inexact_o(inexact[f][1]), .overflow_o(overflow[f][1]));
    // Another format's divisor may be zero in this one, which a divider must not be given.
    digit_divider #(.DigitBits(Bits), .BitsPerCycle(f == 0 ? 2 : 4)) u_divider (
        .clk_i, .run_i(run_i && format_i == 2'(f)), .start_i, .a_i(a), .b_i(b), .ready_o(ready[f]),
        .digit_o(digit[2]), .inexact_o(inexact[f][2]), .overflow_o(overflow[f][2]));
    digit_converter #(.DigitBits(Bits)) u_converter (
        .clk_i, .integer_i(a_i[63:0]), .small_i(1'b0), .small_size_i('0),
        .digit_o(digit[3]), .inexact_o(inexact[f][3]));
    assign overflow[f][3] = 1'b0;

    for (genvar u = 0; u < 4; u++) begin : g_unit
      assign digits[f][u] = 128'(digit[u]);
    end
  end

  assign ready_o    = ready[format_i];
  assign digit_o    = digits[format_i][unit_i];
  assign inexact_o  = inexact[format_i][unit_i];
  assign overflow_o = overflow[format_i][unit_i];

endmodule
