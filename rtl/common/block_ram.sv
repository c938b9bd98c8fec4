// Every memory of the core: one write port, and one read port that answers in the next cycle and
// holds its answer until the next read. No user depends on what a read gives in the cycle that its
// address is written.
module block_ram #(
    parameter int Width = 8,
    parameter int Depth = 16
) (
    input  logic                     clk_i,
    input  logic                     write_i,
    input  logic [$clog2(Depth)-1:0] write_address_i,
    input  logic [Width-1:0]         write_data_i,
    input  logic                     read_i,
    input  logic [$clog2(Depth)-1:0] read_address_i,
    output logic [Width-1:0]         read_data_o
);

  (* no_rw_check *) logic [Width-1:0] cells[Depth];

  always_ff @(posedge clk_i) begin
    if (write_i) cells[write_address_i] <= write_data_i;
    if (read_i) read_data_o <= cells[read_address_i];
  end

endmodule
