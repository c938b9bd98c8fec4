// Stands in for the digit divider in record_proof: any quotient, two cycles after the start.
// divider_proof gives the real one's bound.
module any_divider #(
    parameter int DigitBits    = 32,
    parameter int BitsPerCycle = 8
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

  logic                 started_q;
  logic [DigitBits+1:0] anything;
  assign anything = $anyseq;
  always_ff @(posedge clk_i) begin
    started_q <= run_i && (started_q || start_i);
    ready_o   <= run_i && started_q && !start_i;
    if (start_i) {digit_o, inexact_o, overflow_o} <= anything;
  end

endmodule
