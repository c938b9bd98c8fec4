// One instruction of one unit, from any state, ends within Bound steps. With Ordered, the operands
// are any records in normal form, and record_unit asserts that the result is one too. Without it,
// the term RAM may give anything in any cycle. The machine has three terms, and digit units of one
// stage that scripts/prove replaces by ones that give any digits.
module record_proof #(
    parameter int Unit    = 0,
    parameter int Bound   = 1,
    parameter int Ordered = 1
) (
    input  logic clk_i,
    output logic witness_o
);

  localparam int Length = 3;
  localparam int Pages = 5;  // left, right, target and two for scratch

  // Free to start with, and then constant.
  logic [7:0]      opcode_q;
  logic [63:0]     value_q;
  logic [3*7-1:0]  counts_q;
  logic [3*40-1:0] horizons_q;
  always_ff @(posedge clk_i) begin
    {opcode_q, value_q, counts_q, horizons_q} <= {opcode_q, value_q, counts_q, horizons_q};
  end

  record_pkg::place_t  left_place, right_place, scratch_place;
  record_pkg::result_t result;
  logic [71:0]         left_q, right_q;
  logic [Pages*4*72-1:0] terms_q;
  logic [31:0]         digit;
  logic [16:0]         row;
  logic [6:0]          step_q = '0, written_q = '0;
  logic started_q = 1'b0, done_q = 1'b0, run, scratch_write;

  logic [143:0] anything;
  assign anything = $anyseq;
  assign run = started_q && !done_q;
  assign row = isa_pkg::table_row(opcode_q);

  record_unit #(
      .DigitBits(32), .Length(Length), .Lanes(1), .AdderStages(1), .MultiplierStages(1),
      .DividerBits(8), .ScratchPage(3)
  ) u_unit (
      .clk_i, .run_i(run), .step_i(step_q), .unit_i(4'(Unit)), .opcode_i(opcode_q),
      .value_i(value_q),
      .left_i({7'd0, counts_q[0+:7], horizons_q[0+:40]}),
      .right_i({7'd1, counts_q[7+:7], horizons_q[40+:40]}),
      .target_i({7'd2, counts_q[14+:7], horizons_q[80+:40]}), .written_i(written_q),
      .left_place_o(left_place), .left_digit_i(left_q[31:0]), .left_power_i(left_q[71:32]),
      .right_place_o(right_place), .right_digit_i(right_q[31:0]), .right_power_i(right_q[71:32]),
      .scratch_write_o(scratch_write), .scratch_place_o(scratch_place),
      .result_o(result), .digit_o(digit), .integer_o(), .activity_o(),
      .lent_i(1'b0), .lent_factors_i('0), .lent_rows_i('0), .products_o(), .product_flags_o(),
      .lent_lefts_i('0), .lent_rights_i('0), .sums_o(), .sum_flags_o());

  always_ff @(posedge clk_i) begin
    started_q <= 1'b1;
    for (int i = 0; i < 4 * Pages; i++) begin
      if ({left_place.page, left_place.index[1:0]} == 9'(i)) left_q <= terms_q[72*i+:72];
      if ({right_place.page, right_place.index[1:0]} == 9'(i)) right_q <= terms_q[72*i+:72];
      if (i >= 12 && scratch_write && {scratch_place.page, scratch_place.index[1:0]} == 9'(i)) begin
        terms_q[72*i+:72] <= {result.power, digit};
      end
    end
    if (Ordered == 0) {left_q, right_q} <= anything;
    if (run) begin
      step_q <= step_q + 1'b1;
      done_q <= result.done;
      if (result.term) written_q <= written_q + 1'b1;
    end
  end

  for (genvar page = 0; page < 3; page++) begin : g_operand
    for (genvar i = 0; i < Length; i++) begin : g_term
      localparam int At = 72 * (4 * page + i);
      always_comb begin
        assume (counts_q[7*page+:7] <= 7'(Length));
        if (Ordered != 0 && !started_q && 7'(i) < counts_q[7*page+:7]) begin
          assume (terms_q[At+:31] != '0 && terms_q[At+23+:8] != '1);
          assume ($signed(terms_q[At+32+:40]) > $signed(horizons_q[40*page+:40]));
          if (7'(i + 1) < counts_q[7*page+:7]) begin
            assume ($signed(terms_q[At+32+:40]) > $signed(terms_q[At+72+32+:40]));
          end
          // `eval` takes a step for each whole power, so its bound is for the first three.
          if (Unit == 32'(isa_pkg::UnitEvaluator)) begin
            assume ($signed(terms_q[At+32+:40]) > -3 * isa_pkg::PowerUnit);
          end
        end
      end
    end
  end

  logic completes;
  assign completes = run && result.done && result.trap == isa_pkg::TrapNone;
  // Long instructions do complete, so the assumptions leave something to prove.
  assign witness_o = completes && step_q >= 7'(Ordered != 0 ? Bound - 1 : Bound / 2);

  always_comb begin
    assume (row[16] && row[3:0] == 4'(Unit));
    // What the decoder guarantees: no value, or a count of steps, unless the field is a value.
    if (row[7:4] == isa_pkg::OperandRIn) assume (value_q == '0);
    if (row[7:4] == isa_pkg::OperandRSteps) assume (value_q < 64'd128);

    if (step_q == 7'(Bound)) assert (done_q);
  end

endmodule
