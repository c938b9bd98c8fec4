// a / b by restoring division, for digits that are not zero. The quotient is ready
// 3 + ceil((precision + 2) / BitsPerCycle) cycles after the start, and stays until the next one.
// Subnormals are rare, so they are normalised a bit a cycle, which saves two shifters.
module digit_divider #(
    parameter int DigitBits    = 64,
    parameter int BitsPerCycle = 4
) (
    input  logic                 clk_i,
    input  logic                 run_i,
    input  logic                 start_i,
    input  logic [DigitBits-1:0] a_i,
    input  logic [DigitBits-1:0] b_i,
    output logic                 ready_o,
    output logic [DigitBits-1:0] digit_o,
    output logic                 inexact_o,
    output logic                 overflow_o
);

  localparam int ExponentBits = record_pkg::exponent_bits(DigitBits);
  localparam int Precision = DigitBits - ExponentBits;
  localparam int WideBits = ExponentBits + 2;
  localparam int Bias = 2 ** (ExponentBits - 1) - 1;
  // The quotient may start with a zero, and needs a guard bit.
  localparam int Rounds = (Precision + 2 + BitsPerCycle - 1) / BitsPerCycle;
  localparam int QuotientBits = Rounds * BitsPerCycle;
  localparam int RoundBits = $clog2(Rounds + 1);

  logic [ExponentBits-1:0] a_exponent, b_exponent;
  logic [Precision-1:0]    a_significand, b_significand, divisor_q;
  logic [Precision:0]      remainder_q;
  logic [QuotientBits-1:0] quotient_q;
  logic [WideBits-1:0]     exponent_q;
  logic [RoundBits-1:0]    rounds_q;
  logic                    sign_q, started_q, raise_a, raise_b;

  digit_unpacker #(.DigitBits(DigitBits)) u_a (
      .magnitude_i(a_i[DigitBits-2:0]), .exponent_o(a_exponent), .significand_o(a_significand));
  digit_unpacker #(.DigitBits(DigitBits)) u_b (
      .magnitude_i(b_i[DigitBits-2:0]), .exponent_o(b_exponent), .significand_o(b_significand));

  // One round: the new remainder, above the new bits of the quotient.
  function automatic logic [Precision+BitsPerCycle:0] round(input logic [Precision:0] from,
                                                            input logic [Precision-1:0] divisor);
    logic [Precision:0]      remainder, difference;
    logic [BitsPerCycle-1:0] bits;
    remainder = from;
    for (int i = BitsPerCycle - 1; i >= 0; i--) begin
      // The remainder is below twice the divisor, so the top bit is the difference's sign.
      difference = remainder - {1'b0, divisor};
      bits[i]    = !difference[Precision];
      remainder  = {bits[i] ? difference[Precision-1:0] : remainder[Precision-1:0], 1'b0};
    end
    round = {remainder, bits};
  endfunction

  assign raise_a = rounds_q == '0 && !remainder_q[Precision-1];
  assign raise_b = !divisor_q[Precision-1];

  always_ff @(posedge clk_i) begin
    if (!run_i) begin
      started_q <= 1'b0;
    end else if (start_i) begin
      started_q   <= 1'b1;
      sign_q      <= a_i[DigitBits-1] != b_i[DigitBits-1];
      exponent_q  <= WideBits'(a_exponent) - WideBits'(b_exponent) + WideBits'(Bias);
      remainder_q <= {1'b0, a_significand};
      divisor_q   <= b_significand;
      rounds_q    <= '0;
    end else if (started_q && (raise_a || raise_b)) begin
      if (raise_a) remainder_q <= remainder_q << 1;
      if (raise_b) divisor_q <= divisor_q << 1;
      exponent_q <= exponent_q - WideBits'(raise_a) + WideBits'(raise_b);
    end else if (started_q && rounds_q != RoundBits'(Rounds)) begin
      {remainder_q, quotient_q[BitsPerCycle-1:0]} <= round(remainder_q, divisor_q);
      quotient_q[QuotientBits-1:BitsPerCycle] <= quotient_q[QuotientBits-BitsPerCycle-1:0];
      rounds_q <= rounds_q + 1'b1;
    end
  end

  digit_rounder #(
      .DigitBits(DigitBits), .Width(QuotientBits + 1), .MaxZeros(1), .MayBeTiny(1),
      .CutAfterCount(0), .CutAfterShift(1)
  ) u_rounder (
      .clk_i, .sign_i(sign_q), .exponent_i(exponent_q),
      .significand_i({quotient_q, remainder_q != '0}), .digit_o, .inexact_o, .overflow_o);
  valid_line #(.Depth(2)) u_ready (
      .clk_i, .run_i(run_i && !start_i), .valid_i(started_q && rounds_q == RoundBits'(Rounds)),
      .valid_o(ready_o));

`ifndef SYNTHESIS
  // A load, the cycles that normalise the smallest subnormal, the rounds, and two to round.
  localparam int Bound = 1 + (Precision - 1) + Rounds + 2;
  bit         armed_q;
  logic [7:0] waited_q;
  always_ff @(posedge clk_i) begin
    armed_q  <= run_i && (armed_q || start_i);
    waited_q <= start_i ? 8'd1 : ready_o ? 8'(Bound) : waited_q + 1'b1;
    // The quotient is ready in time, and stays ready.
    if (armed_q && waited_q == 8'(Bound)) assert (ready_o);
  end
`endif

endmodule
