// The digits that are on their way to series memory. Slot k holds the one that lands, which is to
// say is written, k cycles from now. So two can never meet at the write port.
//
// A stop must change no cycle count, but the digits land whether the core runs or not. So while it
// rests the slots turn in a ring, and it goes on after a whole turn, which finds them as they were.
module scoreboard #(
    parameter int Slots      = 15,  // the longest latency
    parameter int SeriesBits = 13,
    parameter int IndexBits  = 5
) (
    input  logic                  clk_i,
    input  logic                  clear_i,
    input  logic                  rests_i,
    output logic                  wakes_o,   // a rest may end with this cycle
    // The series that the next cycle's instruction names. Comparing them takes a cycle.
    input  logic [SeriesBits-1:0] next_d_i,
    input  logic [SeriesBits-1:0] next_a_i,
    input  logic [SeriesBits-1:0] next_b_i,
    output logic                  hazard_o,  // a digit of one of them is on its way
    // A digit, and the cycles that it would take, from 1 to Slots.
    input  logic [SeriesBits-1:0] d_i,
    input  logic [IndexBits-1:0]  index_i,
    input  logic [4:0]            latency_i,
    output logic                  taken_o,   // another digit lands in that cycle
    input  logic                  book_i,
    output logic                  idle_o,
    output logic                  lands_o,
    output logic [SeriesBits-1:0] series_o,
    output logic [IndexBits-1:0]  index_o,
    output logic [SeriesBits-1:0] next_series_o  // series_o of the next cycle
);

  localparam int PlaceBits = SeriesBits + IndexBits;

  logic [Slots-1:0]           valid_q, wanted, named_d, named_q;
  logic [Slots*PlaceBits-1:0] places_q, places_d, moved;
  logic [Slots-1:0]           arriving;
  logic [4:0]                 turned_q;

  assign arriving = {rests_i && valid_q[0], valid_q[Slots-1:1]};
  assign moved    = {places_q[PlaceBits-1:0], places_q[Slots*PlaceBits-1:PlaceBits]};
  assign wakes_o  = idle_o || turned_q == 5'(Slots - 1);
  for (genvar k = 0; k < Slots; k++) begin : g_slot
    logic [SeriesBits-1:0] series;
    assign series     = places_d[k*PlaceBits+:SeriesBits];
    assign named_d[k] = series == next_d_i || series == next_a_i || series == next_b_i;
    assign wanted[k]  = latency_i == 5'(k + 1);
    assign places_d[k*PlaceBits+:PlaceBits] =
        arriving[k] ? moved[k*PlaceBits+:PlaceBits] : {index_i, d_i};
  end

  assign hazard_o            = (valid_q & named_q) != '0;
  assign taken_o             = (wanted & arriving) != '0;
  assign lands_o             = valid_q[0];
  assign {index_o, series_o} = places_q[PlaceBits-1:0];
  assign next_series_o       = places_d[SeriesBits-1:0];

  always_ff @(posedge clk_i) begin
    valid_q  <= clear_i ? '0 : arriving | (book_i ? wanted : '0);
    idle_o   <= clear_i || (arriving == '0 && !book_i);
    places_q <= places_d;
    named_q  <= named_d;
    turned_q <= rests_i && !wakes_o ? turned_q + 1'b1 : '0;
  end

`ifndef SYNTHESIS
  bit armed_q;
  always_ff @(posedge clk_i) begin
    armed_q <= armed_q || clear_i;
    if (armed_q && book_i) assert (!taken_o && wanted != '0);
  end
`endif

endmodule
