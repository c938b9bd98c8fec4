// Steps through a series instruction in beats, behind the scoreboard. A beat of a dot product has a
// term for each lane, and any other beat has one.
//
// An instruction retires with its last beat if it can neither overflow nor change the flag, and its
// digit lands later. Any other is careful: it waits for its digit, so traps and the flag are
// precise.
module series_issuer #(
    parameter  int Length           = 32,
    parameter  int Records          = 8192,
    parameter  int Lanes            = 1,
    parameter  int AdderStages      = 3,
    parameter  int MultiplierStages = 3,
    localparam int SeriesBits       = $clog2(Records),
    localparam int IndexBits        = $clog2(Length)
) (
    input  logic                  clk_i,
    input  logic                  clear_i,
    input  logic                  rests_i,      // as in scoreboard
    output logic                  wakes_o,
    input  logic                  run_i,
    input  logic [61:0]           word_i,
    input  logic [61:0]           next_word_i,  // runs next, unless there is a cycle in between
    input  logic [63:0]           value_i,
    input  logic                  careful_i,    // of this beat's operands
    input  logic                  overflow_i,   // somewhere in the lanes or the tree
    input  logic                  skips_i,      // `sput` passes over a term in this cycle
    // What the next cycle's beat reads.
    output logic [SeriesBits-1:0] a_series_o,
    output logic [IndexBits-1:0]  a_index_o,
    output logic [SeriesBits-1:0] b_series_o,
    output logic [IndexBits-1:0]  b_index_o,
    output logic                  b_falls_o,
    // This cycle's beat.
    output logic                  started_o,    // this is not the instruction's first cycle
    output logic [Lanes-1:0]      used_o,
    output logic                  beat_o,
    output logic                  issue_o,      // the beat goes into the lanes
    output logic                  last_o,       // and is the last of its digit,
    output logic [2:0]            levels_o,     // which passes this many levels of the tree
    output logic [3:0]            products_o,
    output logic [3:0]            sums_o,
    output logic                  stalled_o,
    output logic                  done_o,
    output logic [3:0]            trap_o,
    // The digit that leaves the tree.
    output logic                  idle_o,
    output logic                  lands_o,
    output logic                  discards_o,   // it has overflowed
    output logic [SeriesBits-1:0] series_o,
    output logic [IndexBits-1:0]  index_o,
    output logic [SeriesBits-1:0] next_series_o
);

  localparam int Levels = IndexBits < 4 ? IndexBits : 4;

  function automatic logic is_dot(input logic [7:0] op);
    is_dot = op == isa_pkg::OpSdot || op == isa_pkg::OpStail || op == isa_pkg::OpSinner;
  endfunction

  logic [SeriesBits-1:0] named_q, d, a, b;
  logic [IndexBits-1:0]  degree_q, term_q, term_d, rest;
  logic [17:0]           addresses;
  logic [7:0]            opcode;
  logic [4:0]            latency, due_q;
  logic [3:0]            terms;
  logic [2:0]            spacing_q;
  logic sets_degree, puts, gets, named, dot, adds, in_range, final_beat, ends_block, ready, blocked;
  logic hazard, taken, careful, careful_q, awaiting_q, arrives, overflow, overflow_q, stays;

  assign opcode      = word_i[7:0];
  assign sets_degree = opcode == isa_pkg::OpDegree;
  assign puts        = opcode == isa_pkg::OpSput;
  assign gets        = opcode == isa_pkg::OpSget || opcode == isa_pkg::OpSdigit;
  assign named       = puts || gets;
  assign dot         = is_dot(opcode);
  assign adds        = opcode == isa_pkg::OpSadd || opcode == isa_pkg::OpSsub;

  assign d = named ? named_q : word_i[8+:SeriesBits];
  assign a = named ? named_q : word_i[26+:SeriesBits];
  assign b = named || opcode == isa_pkg::OpSmag ? a : word_i[44+:SeriesBits];
  assign addresses = word_i[25:8] | word_i[43:26] | word_i[61:44];
  assign in_range  = sets_degree ? value_i < 64'(Length) :
                     named ? value_i < 64'(Records) : 19'(addresses) < 19'(Records);

  // The beat's terms.
  assign rest       = degree_q - term_q;
  assign final_beat = dot ? 7'(rest) < 7'(Lanes) :
                      !(puts || opcode == isa_pkg::OpSget) || rest == '0;
  assign terms      = !dot ? 4'd1 : final_beat ? 4'(rest) + 4'd1 : 4'(Lanes);
  assign ends_block = dot && (final_beat || 3'(term_q) == 3'(8 - Lanes));
  always_comb begin
    for (int k = 0; k < Lanes; k++) used_o[k] = 4'(k) < terms;
    if (opcode == isa_pkg::OpStail && term_q == '0) used_o[0] = 1'b0;
    if (opcode == isa_pkg::OpSnext && degree_q == '0) used_o[0] = 1'b0;

    levels_o = 3'(adds);
    for (int level = 0; level < Levels; level++) begin
      if (dot && degree_q >> level != '0) levels_o = 3'(level + 1);
    end
  end
  assign latency = 5'(MultiplierStages) + 5'(levels_o) * 5'(AdderStages);
  assign last_o  = final_beat || puts;

  scoreboard #(
      .Slots(MultiplierStages + Levels * AdderStages), .SeriesBits(SeriesBits),
      .IndexBits(IndexBits)
  ) u_scoreboard (
      .clk_i, .clear_i, .rests_i, .wakes_o, .d_i(d), .a_i(a), .b_i(b),
      .index_i(puts ? term_q : opcode == isa_pkg::OpSinner ? '0 : degree_q), .latency_i(latency),
      .hazard_o(hazard), .taken_o(taken), .book_i(issue_o && last_o),
      .idle_o, .lands_o, .series_o, .index_o, .next_series_o);

  // The address v is known only in the first cycle, so those instructions have no beat then.
  assign ready = run_i && !sets_degree && !awaiting_q && !(puts && skips_i) &&
                 (named ? started_o : 19'(addresses) < 19'(Records));
  // A block cannot join the running sum while the block before it is still in that adder.
  assign blocked = (hazard && term_q == '0) || (taken && last_o && !gets) ||
                   (ends_block && spacing_q != '0);
  assign beat_o    = ready && !blocked;
  assign issue_o   = beat_o && !gets;
  assign stalled_o = (ready && blocked) || (run_i && awaiting_q);

  assign products_o = !beat_o || named || adds || opcode == isa_pkg::OpSmag ?
                      '0 : terms - 4'(!used_o[0]);
  assign sums_o     = !beat_o ? '0 : dot ? terms - 4'(term_q == '0) : 4'(adds);

  assign careful    = !named && (careful_q || careful_i);
  assign arrives    = awaiting_q && due_q == '0;
  assign overflow   = overflow_q || overflow_i;
  assign discards_o = arrives && overflow;
  assign done_o     = !in_range || sets_degree || arrives || (beat_o && final_beat && !careful);
  assign trap_o     = !in_range ? (sets_degree ? isa_pkg::TrapDomain : isa_pkg::TrapBadAddress) :
                      discards_o ? isa_pkg::TrapDigitOverflow : isa_pkg::TrapNone;

  // Operands are read a cycle ahead. After a trap the next instruction reads its own again, so the
  // checks of v, which come late in the cycle, need not be waited for.
  logic [61:0]          reader;
  logic [IndexBits-1:0] degree;
  assign stays  = run_i && !sets_degree && !arrives && !(beat_o && final_beat && !careful);
  assign reader = stays ? word_i : next_word_i;
  assign degree = run_i && sets_degree ? value_i[IndexBits-1:0] : degree_q;
  assign term_d = !stays ? '0 : !beat_o ? term_q : term_q + IndexBits'(dot ? Lanes : 1);

  assign a_series_o = stays && named ? value_i[SeriesBits-1:0] : reader[26+:SeriesBits];
  assign b_series_o = reader[7:0] == isa_pkg::OpSmag ? reader[26+:SeriesBits]
                                                     : reader[44+:SeriesBits];
  assign b_falls_o  = reader[7:0] != isa_pkg::OpSinner;
  assign a_index_o  = is_dot(reader[7:0]) || reader[7:0] == isa_pkg::OpSget ? term_d :
                      degree - IndexBits'(reader[7:0] == isa_pkg::OpSnext);
  assign b_index_o  = !b_falls_o ? term_d :
                      reader[7:0] == isa_pkg::OpSscale ? '0 : degree - term_d;

  always_ff @(posedge clk_i) begin
    named_q    <= value_i[SeriesBits-1:0];
    term_q     <= term_d;
    started_o  <= stays;
    careful_q  <= stays && (beat_o ? careful : careful_q);
    awaiting_q <= stays && (awaiting_q || (beat_o && final_beat));
    overflow_q <= stays && overflow;
    due_q      <= (awaiting_q ? due_q : latency) - 1'b1;

    if (!stays) spacing_q <= '0;
    else if (beat_o && ends_block && 7'(term_q) >= 7'd8) spacing_q <= 3'(AdderStages);
    else if (spacing_q != '0) spacing_q <= spacing_q - 1'b1;

    if (clear_i) degree_q <= '0;
    else if (in_range) degree_q <= degree;
  end

  // Only the low bits of an address select a series.
  logic unused_high_bits;
  assign unused_high_bits = ^reader;

`ifndef SYNTHESIS
  bit cleared_q;
  always_ff @(posedge clk_i) begin
    cleared_q <= cleared_q || clear_i;
    if (cleared_q && !clear_i) begin
      if (arrives) assert (lands_o && series_o == d);
      // No instruction that has retired can overflow.
      if (overflow_i) assert (careful_q);
    end
  end
`endif

endmodule
