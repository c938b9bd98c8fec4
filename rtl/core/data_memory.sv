// Record memory and word memory. A read takes Latency cycles, and one can start in every cycle.
module data_memory #(
    parameter  int DigitBits   = 64,
    parameter  int Length      = 32,
    parameter  int Records     = 8192,
    parameter  int Words       = 256,
    parameter  int Latency     = 1,
    localparam int RecordBits  = $clog2(Records),
    localparam int WordBits    = $clog2(Words),
    localparam int IndexBits   = $clog2(Length)
) (
    input  logic                  clk_i,
    input  logic [RecordBits-1:0] record_i,
    input  logic [IndexBits-1:0]  read_index_i,
    output record_pkg::count_t    count_o,
    output record_pkg::power_t    horizon_o,
    output logic [DigitBits-1:0]  digit_o,
    output record_pkg::power_t    power_o,
    input  logic                  write_header_i,
    input  record_pkg::count_t    count_i,
    input  record_pkg::power_t    horizon_i,
    input  logic                  write_term_i,
    input  logic [IndexBits-1:0]  write_index_i,
    input  logic [DigitBits-1:0]  digit_i,
    input  record_pkg::power_t    power_i,
    input  logic [WordBits-1:0]   word_address_i,
    output logic [63:0]           word_o,
    input  logic                  write_word_i,
    input  logic [63:0]           word_i
);

  logic [46:0]           header;
  logic [DigitBits+39:0] term;
  logic [63:0]           word;

  block_ram #(.Width(47), .Depth(Records)) u_headers (
      .clk_i, .write_i(write_header_i), .write_address_i(record_i),
      .write_data_i({count_i, horizon_i}),
      .read_i(1'b1), .read_address_i(record_i), .read_data_o(header));
  block_ram #(.Width(DigitBits + 40), .Depth(Records << IndexBits)) u_terms (
      .clk_i, .write_i(write_term_i), .write_address_i({record_i, write_index_i}),
      .write_data_i({power_i, digit_i}),
      .read_i(1'b1), .read_address_i({record_i, read_index_i}), .read_data_o(term));
  block_ram #(.Width(64), .Depth(Words)) u_words (
      .clk_i, .write_i(write_word_i), .write_address_i(word_address_i), .write_data_i(word_i),
      .read_i(1'b1), .read_address_i(word_address_i), .read_data_o(word));

  delay_line #(.Width(47), .Depth(Latency - 1)) u_header (
      .clk_i, .data_i(header), .data_o({count_o, horizon_o}));
  delay_line #(.Width(DigitBits + 40), .Depth(Latency - 1)) u_term (
      .clk_i, .data_i(term), .data_o({power_o, digit_o}));
  delay_line #(.Width(64), .Depth(Latency - 1)) u_word (.clk_i, .data_i(word), .data_o(word_o));

endmodule
