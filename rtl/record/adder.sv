// add, sub and scale: a single pass, whose factor is 1, -1 or a power of two.
module adder #(
    parameter int DigitBits = 64
) (
    input  logic                 clk_i,
    input  logic                 run_i,
    input  logic [7:0]           opcode_i,
    input  logic [63:0]          value_i,
    input  record_pkg::power_t   left_horizon_i,
    input  record_pkg::power_t   right_horizon_i,
    output record_pkg::pass_t    pass_o,
    output logic [DigitBits-1:0] factor_o,
    input  logic                 ending_i,
    input  logic                 closed_i,
    output logic                 draining_o,
    output logic                 done_o,
    output logic [3:0]           trap_o
);

  localparam int ExponentBits = record_pkg::exponent_bits(DigitBits);
  localparam int Bias = 2 ** (ExponentBits - 1) - 1;

  logic                    started_q, in_domain;
  logic [ExponentBits-1:0] exponent;

  // The value of add and sub is zero.
  assign exponent  = value_i[ExponentBits-1:0] + ExponentBits'(Bias);
  assign in_domain = value_i[63:ExponentBits-1] == {65 - ExponentBits{value_i[63]}} &&
                     exponent != '0 && exponent != '1;
  assign factor_o  = {opcode_i == isa_pkg::OpSub, exponent, {DigitBits - ExponentBits - 1{1'b0}}};

  always_comb begin
    pass_o             = '0;
    pass_o.set_horizon = !started_q;
    pass_o.horizon     = record_pkg::higher(left_horizon_i, right_horizon_i);
    pass_o.load        = !started_q;
    pass_o.has_row     = 1'b1;
    pass_o.start       = !started_q;
    pass_o.all_final   = 1'b1;
  end

  assign done_o = closed_i || !in_domain;
  assign trap_o = in_domain ? isa_pkg::TrapNone : isa_pkg::TrapDomain;

  always_ff @(posedge clk_i) begin
    started_q  <= run_i;
    draining_o <= run_i && (draining_o || ending_i);
  end

endmodule
