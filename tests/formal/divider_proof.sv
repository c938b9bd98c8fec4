// From any state, the digit divider is ready within its bound for any digits that are not zero,
// and stays ready. binary32, eight bits a cycle.
module divider_proof (
    input  logic        clk_i,
    input  logic [31:0] a_i,
    input  logic [31:0] b_i,
    output logic        witness_o
);

  // A load, up to 23 cycles to normalise a subnormal, four rounds, and two to round.
  localparam int Bound = 1 + 23 + 4 + 2;

  logic [5:0] step_q = '0;
  logic       ready, was_ready_q;

  digit_divider #(.DigitBits(32), .BitsPerCycle(8)) u_divider (
      .clk_i, .run_i(1'b1), .start_i(step_q == '0), .a_i, .b_i, .ready_o(ready),
      .digit_o(), .inexact_o(), .overflow_o());

  always_ff @(posedge clk_i) begin
    step_q      <= step_q + 1'b1;
    was_ready_q <= ready && step_q != '0;
  end

  assign witness_o = step_q == 6'(Bound - 1) && !ready;

  always_comb begin
    assume (a_i[30:0] != '0 && b_i[30:0] != '0);
    if (step_q != '0 && (was_ready_q || step_q >= 6'(Bound))) assert (ready);
  end

endmodule
