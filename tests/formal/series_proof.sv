// The assertions of series_issuer and scoreboard, whatever the instructions, their operands and the
// rests between them. The machine has four series, four lanes, all four levels of the tree, and
// digit units of one stage.
module series_proof (
    input  logic        clk_i,
    input  logic        clear_i,
    input  logic        run_i,
    input  logic        rests_i,
    input  logic [61:0] next_word_i,
    input  logic [63:0] value_i,
    input  logic        careful_i,
    input  logic        skips_i,
    output logic        witness_o
);

  logic [61:0] word_q;
  logic [63:0] value_q;
  logic [16:0] row;
  logic [3:0]  word_trap, move_trap;
  logic reset_q = 1'b0, continues_q, must_rest_q, trapped_q, waited_q;
  logic wakes, beat, stalled, idle, moves, word_done, moved, done;

  series_issuer #(
      .Length(16), .Records(4), .Lanes(4), .AdderStages(1), .MultiplierStages(1)
  ) u_issuer (
      .clk_i, .clear_i, .rests_i, .wakes_o(wakes), .run_i, .word_i(word_q), .next_word_i, .value_i,
      .careful_i, .overflow_i(1'b0), .skips_i, .beat_o(beat), .stalled_o(stalled), .idle_o(idle),
      .done_o(word_done), .trap_o(word_trap), .moved_o(moved), .move_trap_o(move_trap));

  assign row   = isa_pkg::table_row(word_q[7:0]);
  assign moves = row[7:4] == isa_pkg::OperandValue && word_q[7:0] != isa_pkg::OpDegree;
  assign done  = moves ? moved : word_done;

  always_ff @(posedge clk_i) begin
    if (!run_i || done) word_q <= next_word_i;
    reset_q     <= 1'b1;
    value_q     <= value_i;
    continues_q <= run_i && !done;
    must_rest_q <= rests_i && !wakes;
    trapped_q   <= run_i && done && (moves ? move_trap : word_trap) != isa_pkg::TrapNone;
    waited_q    <= reset_q && stalled && !idle && word_q[7:0] == isa_pkg::OpSget;
  end

  // An instruction that can wait only for a hazard does so, and then goes.
  assign witness_o = reset_q && waited_q && beat;

  always_comb begin
    // What the sequencer guarantees.
    if (!reset_q) assume (clear_i);
    if (clear_i) assume (!run_i && !rests_i);
    if (run_i) assume (row[16] && row[3:0] == isa_pkg::UnitSeries && !rests_i);
    if (reset_q && !clear_i) begin
      if (continues_q) assume (run_i && value_i == value_q);
      if (trapped_q) assume (!run_i);
      if (must_rest_q) assume (rests_i);
    end
  end

endmodule
