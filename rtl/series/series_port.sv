// One copy of series memory, which gives each lane one of a run of neighbouring digits, a cycle
// after their place. Digit j lies in bank j mod Lanes. A digit that was never written is not
// present, and stands for zero whatever its bits.
module series_port #(
    parameter  int DigitBits  = 64,
    parameter  int Length     = 32,
    parameter  int Records    = 8192,
    parameter  int Lanes      = 1,
    localparam int SeriesBits = $clog2(Records),
    localparam int IndexBits  = $clog2(Length)
) (
    input  logic                       clk_i,
    input  logic [SeriesBits-1:0]      series_i,
    input  logic [IndexBits-1:0]       index_i,  // of lane 0
    input  logic                       falls_i,  // lane k has index_i - k, not index_i + k
    input  logic [Lanes-1:0]           used_i,   // with the digits: the other lanes' are not present
    output logic [Lanes*DigitBits-1:0] digits_o,
    output logic [Lanes-1:0]           present_o,
    input  logic                       write_i,
    input  logic [SeriesBits-1:0]      write_series_i,
    input  logic [IndexBits-1:0]       write_index_i,
    input  logic [DigitBits-1:0]       digit_i,
    input  logic                       mark_i,
    input  logic [2**IndexBits-1:0]    marks_i   // which digits of that series have been written
);

  localparam int BankBits = $clog2(Lanes);
  localparam int RowBits = SeriesBits + IndexBits - BankBits;
  localparam logic [IndexBits-1:0] BankMask = IndexBits'(Lanes - 1);

  logic [Lanes*DigitBits-1:0] banks;
  logic [2**IndexBits-1:0]    marks;
  logic [IndexBits-1:0]       index_q;
  logic                       falls_q;

  always_ff @(posedge clk_i) {index_q, falls_q} <= {index_i, falls_i};

  bypass_ram #(.Width(2 ** IndexBits), .Depth(Records)) u_marks (
      .clk_i, .write_i(mark_i), .write_address_i(write_series_i), .write_data_i(marks_i),
      .read_i(1'b1), .read_address_i(series_i), .read_data_o(marks));

  for (genvar k = 0; k < Lanes; k++) begin : g_bank
    logic [IndexBits-1:0] index;
    assign index = falls_i ? index_i - ((index_i - IndexBits'(k)) & BankMask)
                           : index_i + ((IndexBits'(k) - index_i) & BankMask);
    bypass_ram #(.Width(DigitBits), .Depth(2 ** RowBits)) u_digits (
        .clk_i, .write_i(write_i && (write_index_i & BankMask) == IndexBits'(k)),
        .write_address_i(RowBits'({write_series_i, write_index_i} >> BankBits)),
        .write_data_i(digit_i),
        .read_i(1'b1), .read_address_i(RowBits'({series_i, index} >> BankBits)),
        .read_data_o(banks[k*DigitBits+:DigitBits]));
  end

  for (genvar k = 0; k < Lanes; k++) begin : g_lane
    logic [IndexBits-1:0] index, bank;
    assign index = falls_q ? index_q - IndexBits'(k) : index_q + IndexBits'(k);
    assign bank  = index & BankMask;
    assign digits_o[k*DigitBits+:DigitBits] = banks[32'(bank)*DigitBits+:DigitBits];
    assign present_o[k] = used_i[k] && marks[index];
  end

endmodule
