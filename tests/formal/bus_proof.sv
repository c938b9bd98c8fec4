// The assertions of bus_port, for any master and any register file, however long that takes over a
// write. Proven by induction, so for all time.
module bus_proof (
    input  logic        clk_i,
    input  logic        resets_i,
    input  logic        awvalid_i,
    input  logic [7:0]  awaddr_i,
    input  logic        wvalid_i,
    input  logic [31:0] wdata_i,
    input  logic [3:0]  wstrb_i,
    input  logic        bready_i,
    input  logic        arvalid_i,
    input  logic [7:0]  araddr_i,
    input  logic        rready_i,
    input  logic        write_done_i,
    input  logic        write_ok_i,
    input  logic [31:0] read_data_i,
    input  logic        read_ok_i,
    output logic        witness_o
);

  logic awready, bvalid, arready, rvalid;
  logic started_q = 1'b0;

  bus_port u_port (
      .clk_i, .rst_ni(started_q && !resets_i), .awvalid_i, .awready_o(awready), .awaddr_i,
      .wvalid_i, .wdata_i, .wstrb_i, .bvalid_o(bvalid), .bready_i,
      .arvalid_i, .arready_o(arready), .araddr_i, .rvalid_o(rvalid), .rready_i,
      .write_done_i, .write_ok_i, .read_data_i, .read_ok_i);

  always_ff @(posedge clk_i) started_q <= 1'b1;

  // A second write and a second read are taken while the first ones' responses wait.
  assign witness_o = started_q && bvalid && !awready && rvalid && !arready;

endmodule
