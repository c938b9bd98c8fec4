// A block_ram whose read sees a write of the same cycle: the forwarding path of a result.
module bypass_ram #(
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

  logic [Width-1:0] stored, written_q;
  logic             forwards_q;

  block_ram #(.Width(Width), .Depth(Depth)) u_ram (
      .clk_i, .write_i, .write_address_i, .write_data_i, .read_i, .read_address_i,
      .read_data_o(stored));

  always_ff @(posedge clk_i) begin
    if (read_i) begin
      written_q  <= write_data_i;
      forwards_q <= write_i && write_address_i == read_address_i;
    end
  end
  assign read_data_o = forwards_q ? written_q : stored;

endmodule
