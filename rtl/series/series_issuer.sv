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
    output logic                  done_o,       // unless the instruction moves a record
    output logic [3:0]            trap_o,
    output logic                  moved_o,      // `sput`, `sget` or `sdigit` is done
    output logic [3:0]            move_trap_o,
    // The digit that leaves the tree.
    output logic                  idle_o,
    output logic                  lands_o,
    output logic                  discards_o,   // it has overflowed
    output logic [SeriesBits-1:0] series_o,
    output logic [IndexBits-1:0]  index_o,
    output logic [SeriesBits-1:0] next_series_o
);

  localparam int Levels = IndexBits < 4 ? IndexBits : 4;
  localparam int Slots = MultiplierStages + Levels * AdderStages;

  function automatic logic is_dot(input logic [7:0] op);
    is_dot = op == isa_pkg::OpSdot || op == isa_pkg::OpStail || op == isa_pkg::OpSinner;
  endfunction

  logic [SeriesBits-1:0] d, a, b, next_d, next_a, next_b;
  logic [IndexBits-1:0]  degree_q, term_q, later_term, rest;
  logic [17:0]           addresses;
  logic [7:0]            opcode, next_opcode;
  logic [4:0]            latency, due_q;
  logic [3:0]            terms;
  logic [2:0]            spacing_q;
  logic sets_degree, puts, gets, walks, named, dot, adds, is_degree, is_series, are_series;
  logic final_beat, ends_block, hazard, looks, passed_q, taken, ready, blocked, goes, stays;
  logic careful, careful_q, awaiting_q, arrives, overflow, overflow_q;

  // Every decision starts from these, so they are decoded a cycle ahead.
  assign opcode      = word_i[7:0];
  assign next_opcode = next_word_i[7:0];
  assign addresses   = next_word_i[25:8] | next_word_i[43:26] | next_word_i[61:44];
  assign named       = puts || gets;
  always_ff @(posedge clk_i) begin
    if (!stays) begin
      sets_degree <= next_opcode == isa_pkg::OpDegree;
      puts        <= next_opcode == isa_pkg::OpSput;
      gets        <= next_opcode == isa_pkg::OpSget || next_opcode == isa_pkg::OpSdigit;
      walks       <= next_opcode == isa_pkg::OpSput || next_opcode == isa_pkg::OpSget;
      dot         <= is_dot(next_opcode);
      adds        <= next_opcode == isa_pkg::OpSadd || next_opcode == isa_pkg::OpSsub;
      are_series  <= 19'(addresses) < 19'(Records);
    end
  end

  assign d = named ? value_i[SeriesBits-1:0] : word_i[8+:SeriesBits];
  assign a = named ? value_i[SeriesBits-1:0] : word_i[26+:SeriesBits];
  assign b = named || opcode == isa_pkg::OpSmag ? a : word_i[44+:SeriesBits];
  assign next_d = next_word_i[8+:SeriesBits];
  assign next_a = next_word_i[26+:SeriesBits];
  assign next_b = next_opcode == isa_pkg::OpSmag ? next_a : next_word_i[44+:SeriesBits];
  assign is_series = value_i < 64'(Records);
  assign is_degree = value_i < 64'(Length);

  // The beat's terms.
  assign rest       = degree_q - term_q;
  assign final_beat = dot ? 7'(rest) < 7'(Lanes) : !walks || rest == '0;
  assign terms      = !dot ? 4'd1 : final_beat ? 4'(rest) + 4'd1 : 4'(Lanes);
  assign later_term = term_q + IndexBits'(dot ? Lanes : 1);
  assign ends_block = dot && (final_beat || 3'(term_q) == 3'(8 - Lanes));
  always_comb begin
    for (int k = 0; k < Lanes; k++) used_o[k] = 4'(k) < terms;
    if (opcode == isa_pkg::OpStail && term_q == '0) used_o[0] = 1'b0;
    if (opcode == isa_pkg::OpSnext && degree_q == '0) used_o[0] = 1'b0;

    levels_o = 3'(adds);
    for (int level = 0; level < Levels; level++) begin
      if (dot && degree_q >> level != '0) levels_o = 3'(level + 1);
    end
    latency = 5'(MultiplierStages);
    for (int level = 1; level <= Levels; level++) begin
      if (levels_o == 3'(level)) latency = 5'(MultiplierStages + level * AdderStages);
    end
  end
  assign last_o = final_beat || puts;

  // Nothing overtakes an instruction, so once it has found no hazard, the scoreboard is free to
  // look at the next one. The address v is known only in the first cycle, which has no beat.
  assign looks = run_i && !sets_degree && !passed_q && (hazard || (named && !started_o));

  scoreboard #(.Slots(Slots), .SeriesBits(SeriesBits), .IndexBits(IndexBits)) u_scoreboard (
      .clk_i, .clear_i, .rests_i, .wakes_o, .next_d_i(looks ? d : next_d),
      .next_a_i(looks ? a : next_a), .next_b_i(looks ? b : next_b), .hazard_o(hazard), .d_i(d),
      .index_i(puts ? term_q : opcode == isa_pkg::OpSinner ? '0 : degree_q), .latency_i(latency),
      .taken_o(taken), .book_i(issue_o && last_o),
      .idle_o, .lands_o, .series_o, .index_o, .next_series_o);

  assign ready = run_i && !sets_degree && !awaiting_q && (named ? started_o : are_series);
  // A block cannot join the running sum while the block before it is still in that adder.
  assign blocked = looks || (taken && last_o && !gets) || (ends_block && spacing_q != '0);
  assign goes      = ready && !blocked;
  assign beat_o    = goes && !(puts && skips_i);
  assign issue_o   = beat_o && !gets;
  assign stalled_o = (ready && blocked && !(puts && skips_i)) || (run_i && awaiting_q);

  assign products_o = !beat_o || named || adds || opcode == isa_pkg::OpSmag ?
                      '0 : terms - 4'(!used_o[0]);
  assign sums_o     = !beat_o ? '0 : dot ? terms - 4'(term_q == '0) : 4'(adds);

  assign careful    = !named && (careful_q || careful_i);
  assign arrives    = awaiting_q && due_q == '0;
  assign overflow   = overflow_q || overflow_i;
  assign discards_o = arrives && overflow;
  assign done_o     = sets_degree || !are_series || arrives || (goes && final_beat && !careful);
  assign stays      = run_i && !sets_degree && !arrives && !(beat_o && final_beat && !careful);
  assign trap_o     = sets_degree ? (is_degree ? isa_pkg::TrapNone : isa_pkg::TrapDomain) :
                      !are_series ? isa_pkg::TrapBadAddress :
                      discards_o ? isa_pkg::TrapDigitOverflow : isa_pkg::TrapNone;
  assign moved_o     = !is_series || (beat_o && final_beat);
  assign move_trap_o = is_series ? isa_pkg::TrapNone : isa_pkg::TrapBadAddress;

  // Operands are read a cycle ahead, and from the last beat on they are the next instruction's.
  // After a trap that one reads its own again. So no address waits for anything that comes late in
  // the cycle: the checks of v, the operands' sizes, or the record of `sput`.
  function automatic logic [2*IndexBits:0] places(
      input logic [7:0] op, input logic [IndexBits-1:0] n, input logic [IndexBits-1:0] term);
    places = {is_dot(op) || op == isa_pkg::OpSget ? term : op == isa_pkg::OpSnext ? n - 1'b1 : n,
              op == isa_pkg::OpSinner ? term : op == isa_pkg::OpSscale ? IndexBits'(0) : n - term,
              op != isa_pkg::OpSinner};
  endfunction

  logic [IndexBits-1:0] degree;
  logic                 reads_own;
  assign degree     = run_i && sets_degree ? value_i[IndexBits-1:0] : degree_q;
  assign reads_own  = run_i && !sets_degree && !awaiting_q && !(goes && final_beat);
  assign a_series_o = reads_own ? a : next_a;
  assign b_series_o = reads_own ? b : next_b;
  assign {a_index_o, b_index_o, b_falls_o} =
      reads_own ? places(opcode, degree_q, goes ? later_term : term_q)
                : places(next_opcode, degree, '0);

  always_ff @(posedge clk_i) begin
    term_q     <= !stays ? '0 : beat_o ? later_term : term_q;
    passed_q   <= stays && !looks;
    started_o  <= stays;
    careful_q  <= stays && (beat_o ? careful : careful_q);
    awaiting_q <= stays && (awaiting_q || (beat_o && final_beat));
    overflow_q <= stays && overflow;
    due_q      <= (awaiting_q ? due_q : latency) - 1'b1;

    if (!stays) spacing_q <= '0;
    else if (beat_o && ends_block && 7'(term_q) >= 7'd8) spacing_q <= 3'(AdderStages);
    else if (spacing_q != '0) spacing_q <= spacing_q - 1'b1;

    if (clear_i) degree_q <= '0;
    else if (is_degree) degree_q <= degree;
  end

  // Only the low bits of an address select a series.
  logic unused_high_bits;
  assign unused_high_bits = ^word_i;

`ifndef SYNTHESIS
  // Entry k is the digit that lands in k cycles, rest or no rest.
  logic [Slots-1:0]            flying_q, booked;
  logic [Slots*SeriesBits-1:0] targets_q;
  logic                        begun_q;
  bit                          armed_q;
  assign booked =
      issue_o && last_o ? Slots'(1) << (MultiplierStages + levels_o * AdderStages - 1) : '0;

  always_ff @(posedge clk_i) begin
    armed_q   <= armed_q || clear_i;
    begun_q   <= stays && (begun_q || beat_o);
    flying_q  <= clear_i ? '0 : flying_q >> 1 | booked;
    targets_q <= targets_q >> SeriesBits;
    for (int k = 0; k < Slots; k++) begin
      if (booked[k]) targets_q[k*SeriesBits+:SeriesBits] <= d;
      // Operands were read a cycle ago, so even the digit that lands now is too late. The later
      // beats of `sput` may meet its own digits.
      if (armed_q && beat_o && !(puts && begun_q) && flying_q[k]) begin
        assert (targets_q[k*SeriesBits+:SeriesBits] != d &&
                targets_q[k*SeriesBits+:SeriesBits] != a &&
                targets_q[k*SeriesBits+:SeriesBits] != b);
      end
    end
    if (armed_q && !clear_i) begin
      // Each digit lands alone, on time and in its own series.
      assert ((flying_q >> 1 & booked) == '0);
      if (flying_q[0]) assert (lands_o && series_o == targets_q[SeriesBits-1:0]);
      if (arrives) assert (flying_q[0] && series_o == d);
      // No instruction that has retired can overflow.
      if (overflow_i) assert (careful_q);
    end
  end
`endif

endmodule
