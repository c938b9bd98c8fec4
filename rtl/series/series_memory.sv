// Series memory, in a copy for each operand. A mark for each digit says whether it has been
// written, so a reset clears a whole series in one cycle.
module series_memory #(
    parameter  int DigitBits  = 64,
    parameter  int Length     = 32,
    parameter  int Records    = 8192,
    parameter  int Lanes      = 1,
    localparam int SeriesBits = $clog2(Records),
    localparam int IndexBits  = $clog2(Length)
) (
    input  logic                       clk_i,
    input  logic                       clear_i,  // makes series `sweep_i` zero
    input  logic [SeriesBits-1:0]      sweep_i,
    // As in series_port.
    input  logic [SeriesBits-1:0]      a_series_i,
    input  logic [IndexBits-1:0]       a_index_i,
    input  logic [SeriesBits-1:0]      b_series_i,
    input  logic [IndexBits-1:0]       b_index_i,
    input  logic                       b_falls_i,
    input  logic [Lanes-1:0]           used_i,
    output logic [Lanes*DigitBits-1:0] a_o,
    output logic [Lanes*DigitBits-1:0] b_o,
    output logic [Lanes-1:0]           a_present_o,
    output logic [Lanes-1:0]           b_present_o,
    input  logic                       write_i,
    input  logic [SeriesBits-1:0]      series_i,
    input  logic [SeriesBits-1:0]      next_series_i,  // series_i, a cycle early
    input  logic [IndexBits-1:0]       index_i,
    input  logic [DigitBits-1:0]       digit_i
);

  localparam int Marks = 2 ** IndexBits;

  logic [Marks-1:0]      old_marks, marks;
  logic [SeriesBits-1:0] series;
  logic                  mark;

  assign mark   = clear_i || write_i;
  assign series = clear_i ? sweep_i : series_i;
  assign marks  = clear_i ? '0 : old_marks | Marks'(1) << index_i;

  bypass_ram #(.Width(Marks), .Depth(Records)) u_marks (
      .clk_i, .write_i(mark), .write_address_i(series), .write_data_i(marks),
      .read_i(1'b1), .read_address_i(next_series_i), .read_data_o(old_marks));

  series_port #(.DigitBits(DigitBits), .Length(Length), .Records(Records), .Lanes(Lanes)) u_a (
      .clk_i, .series_i(a_series_i), .index_i(a_index_i), .falls_i(1'b0), .used_i, .digits_o(a_o),
      .write_i, .write_series_i(series), .write_index_i(index_i), .digit_i,
      .present_o(a_present_o), .mark_i(mark), .marks_i(marks));
  series_port #(.DigitBits(DigitBits), .Length(Length), .Records(Records), .Lanes(Lanes)) u_b (
      .clk_i, .series_i(b_series_i), .index_i(b_index_i), .falls_i(b_falls_i), .used_i,
      .digits_o(b_o), .write_i, .write_series_i(series), .write_index_i(index_i), .digit_i,
      .present_o(b_present_o), .mark_i(mark), .marks_i(marks));

endmodule
