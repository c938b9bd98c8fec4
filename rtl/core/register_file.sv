// The record registers. Each has a page of the term RAM. A result is written to a spare page, and
// the commit exchanges that page with the destination's. So a destination may be a source, a trap
// changes nothing, and nothing is copied. The two pages after the first spare are the merger's.
module register_file #(
    parameter int DigitBits = 64,
    parameter int Length    = 32,
    parameter int Registers = 64
) (
    input  logic                 clk_i,
    input  logic                 clear_i,  // makes register `destination_i` zero
    // Headers come a cycle after `read_i` and stay. Terms come a cycle after their places.
    input  logic                 read_i,
    input  logic [5:0]           left_i,
    input  logic [5:0]           right_i,
    input  logic [5:0]           target_i,
    output record_pkg::header_t  left_o,
    output record_pkg::header_t  right_o,
    output record_pkg::header_t  target_o,
    input  record_pkg::place_t   left_place_i,
    output logic [DigitBits-1:0] left_digit_o,
    output record_pkg::power_t   left_power_o,
    input  record_pkg::place_t   right_place_i,
    output logic [DigitBits-1:0] right_digit_o,
    output record_pkg::power_t   right_power_o,
    // A term goes to its place if `placed_i` is set. Otherwise, while `filling_i` is set, it goes to
    // the result's next place, where it stays only if `written_i` then moves on. Whether it is a term
    // at all is known too late in the cycle to enable the RAM.
    input  logic                 filling_i,
    input  logic                 placed_i,
    input  record_pkg::place_t   place_i,
    input  record_pkg::count_t   written_i,
    input  logic [DigitBits-1:0] digit_i,
    input  record_pkg::power_t   power_i,
    // A new header for the register that `target_o` shows: a commit gives it the result's terms,
    // and a rewrite keeps its own.
    input  logic [5:0]           destination_i,
    input  logic                 commit_i,
    input  logic                 rewrite_i,
    input  record_pkg::count_t   count_i,
    input  record_pkg::power_t   horizon_i
);

  localparam int RegisterBits = $clog2(Registers);
  localparam int PageBits = $clog2(Registers + 3);
  localparam int IndexBits = $clog2(Length);

  logic [6:0]         spare_q, page;
  record_pkg::place_t place;

  always_ff @(posedge clk_i) begin
    if (clear_i) spare_q <= 7'(Registers);
    else if (commit_i) spare_q <= target_o.page;
  end

  assign page  = clear_i ? 7'(destination_i[RegisterBits-1:0]) :
                 rewrite_i ? target_o.page : spare_q;
  assign place = placed_i ? place_i : {spare_q, written_i};

  // A RAM for each read port, all with the same content.
  logic [3*6-1:0]               numbers;
  logic [3*$bits(left_o)-1:0]   headers;
  logic [2*$bits(place)-1:0]    places;
  logic [2*(DigitBits+40)-1:0]  terms;

  assign numbers = {left_i, right_i, target_i};
  assign places  = {left_place_i, right_place_i};
  assign {left_o, right_o, target_o} = headers;
  assign {left_power_o, left_digit_o, right_power_o, right_digit_o} = terms;

  for (genvar i = 0; i < 3; i++) begin : g_headers
    bypass_ram #(.Width($bits(left_o)), .Depth(2 ** RegisterBits)) u_ram (
        .clk_i, .write_i(clear_i || commit_i || rewrite_i),
        .write_address_i(destination_i[RegisterBits-1:0]),
        .write_data_i(clear_i ? {page, 7'd0, record_pkg::NoHorizon} : {page, count_i, horizon_i}),
        .read_i, .read_address_i(numbers[6*i+:RegisterBits]),
        .read_data_o(headers[i*$bits(left_o)+:$bits(left_o)]));
  end

  for (genvar i = 0; i < 2; i++) begin : g_terms
    block_ram #(.Width(DigitBits + 40), .Depth((Registers + 3) << IndexBits)) u_ram (
        .clk_i, .write_i(placed_i || (filling_i && written_i != 7'(Length))),
        .write_address_i({place[7+:PageBits], place[0+:IndexBits]}),
        .write_data_i({power_i, digit_i}), .read_i(1'b1),
        .read_address_i({places[14*i+7+:PageBits], places[14*i+:IndexBits]}),
        .read_data_o(terms[i*(DigitBits+40)+:DigitBits+40]));
  end

  // Numbers and places are as wide as the largest machine needs.
  logic unused_high_bits;
  assign unused_high_bits = ^{destination_i, numbers, places, place};

endmodule
