// Stands in for the digit adder in record_proof: 0 + 0 is 0, and any other sum is anything.
module any_adder #(
    parameter int DigitBits = 32,
    parameter int Stages    = 1
) (
    input  logic                 clk_i,
    input  logic [DigitBits-1:0] a_i,
    input  logic [DigitBits-1:0] b_i,
    output logic [DigitBits-1:0] digit_o,
    output logic                 inexact_o,
    output logic                 overflow_o
);

  logic [DigitBits+1:0] anything;
  assign anything = $anyseq;
  always_ff @(posedge clk_i) {digit_o, inexact_o, overflow_o} <= {a_i, b_i} == '0 ? '0 : anything;

endmodule
