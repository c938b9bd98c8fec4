// Two integers that describe a digit that is not zero, a cycle later: floor(log2 |digit|), and its
// whole part.
module digit_inspector #(
    parameter int DigitBits = 64
) (
    input  logic                 clk_i,
    input  logic [DigitBits-1:0] digit_i,
    output logic [63:0]          exponent_o,
    output logic [63:0]          whole_o,
    output logic                 whole_fits_o
);

  localparam int ExponentBits = record_pkg::exponent_bits(DigitBits);
  localparam int Precision = DigitBits - ExponentBits;
  localparam int WideBits = ExponentBits + 2;
  localparam int Bias = 2 ** (ExponentBits - 1) - 1;

  logic [ExponentBits-1:0]        field, biased, biased_q;
  logic [Precision-1:0]           significand;
  logic [$clog2(Precision+1)-1:0] zeros, zeros_q;
  logic [WideBits-1:0]            exponent;
  logic [62:0]                    top, size_q;
  logic                           negative_q;

  digit_unpacker #(.DigitBits(DigitBits)) u_unpacker (
      .magnitude_i(digit_i[DigitBits-2:0]), .exponent_o(biased), .significand_o(significand));
  leading_zeros #(.Width(Precision)) u_zeros (.value_i(significand), .count_o(zeros));

  assign field = digit_i[DigitBits-2-:ExponentBits];
  assign top   = 63'({significand, 63'b0} >> Precision);

  always_ff @(posedge clk_i) begin
    {negative_q, biased_q, zeros_q} <= {digit_i[DigitBits-1], biased, zeros};
    size_q       <= field < ExponentBits'(Bias) ? '0 : top >> (6'(Bias + 62) - field[5:0]);
    whole_fits_o <= field < ExponentBits'(Bias + 63);
  end

  assign exponent   = WideBits'(biased_q) - WideBits'(Bias) - WideBits'(zeros_q);
  assign exponent_o = {{64 - WideBits{exponent[WideBits-1]}}, exponent};
  assign whole_o    = negative_q ? -{1'b0, size_q} : {1'b0, size_q};

endmodule
