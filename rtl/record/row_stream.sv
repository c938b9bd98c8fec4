// The next term of one lane's row: factor * the right operand. Lane 0 reads the register file.
// Every other row starts at a lower power, so it never overtakes lane 0, and reads a copy of the
// terms that lane 0 has taken.
module row_stream #(
    parameter int DigitBits = 64,
    parameter int Length    = 32,
    parameter int Lane      = 0
) (
    input  logic                 clk_i,
    input  logic                 run_i,
    input  logic                 load_i,
    input  logic                 has_row_i,
    input  logic [DigitBits-1:0] factor_digit_i,
    input  record_pkg::power_t   factor_power_i,
    input  logic                 start_i,
    input  logic                 skip_lead_i,
    input  logic                 take_i,
    input  record_pkg::count_t   available_i,   // lane 0: the operand's count; others: its index
    input  logic                 first_takes_i, // lane 0 takes this term:
    input  logic [DigitBits-1:0] digit_i,
    input  record_pkg::power_t   power_i,
    output record_pkg::count_t   index_o,
    output record_pkg::count_t   next_index_o,
    output logic [DigitBits-1:0] factor_o,
    output logic                 valid_o,
    output logic [DigitBits-1:0] digit_o,
    output record_pkg::wide_t    power_o
);

  record_pkg::power_t factor_power_q, power;
  logic               has_row_q;

  assign next_index_o = start_i ? 7'(skip_lead_i) : take_i ? index_o + 1'b1 : index_o;
  assign valid_o      = has_row_q && index_o < available_i;
  assign power_o      = record_pkg::widen(power) + record_pkg::widen(factor_power_q);

  always_ff @(posedge clk_i) begin
    index_o <= next_index_o;
    if (!run_i) begin
      has_row_q <= 1'b0;
    end else if (load_i) begin
      has_row_q      <= has_row_i;
      factor_o       <= factor_digit_i;
      factor_power_q <= factor_power_i;
    end
  end

  if (Lane == 0) begin : g_direct
    logic unused_first_takes;
    assign unused_first_takes = first_takes_i;
    assign {power, digit_o} = {power_i, digit_i};
  end else begin : g_copy
    localparam int IndexBits = $clog2(Length);
    logic [DigitBits+39:0] stored, newest_q;
    logic                  bypass_q;

    block_ram #(.Width(DigitBits + 40), .Depth(Length)) u_copy (
        .clk_i, .write_i(first_takes_i), .write_address_i(available_i[IndexBits-1:0]),
        .write_data_i({power_i, digit_i}),
        .read_i(1'b1), .read_address_i(next_index_o[IndexBits-1:0]), .read_data_o(stored));
    always_ff @(posedge clk_i) begin
      newest_q <= {power_i, digit_i};
      bypass_q <= next_index_o == available_i;
    end
    assign {power, digit_o} = bypass_q ? newest_q : stored;
  end

endmodule
