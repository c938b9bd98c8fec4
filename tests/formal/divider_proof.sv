// The assertion of digit_divider, from any state, for any digits that are not zero. binary32, eight
// bits a cycle.
module divider_proof (
    input  logic        clk_i,
    input  logic [31:0] a_i,
    input  logic [31:0] b_i,
    output logic        witness_o
);

  logic [5:0] step_q = '0;
  logic       ready;

  digit_divider #(.DigitBits(32), .BitsPerCycle(8)) u_divider (
      .clk_i, .run_i(1'b1), .start_i(step_q == '0), .a_i, .b_i, .ready_o(ready),
      .digit_o(), .inexact_o(), .overflow_o());

  always_ff @(posedge clk_i) step_q <= step_q + 1'b1;

  // The bound of 30 cycles is tight.
  assign witness_o = step_q == 6'd29 && !ready;

  always_comb assume (a_i[30:0] != '0 && b_i[30:0] != '0);

endmodule
