// The AXI4-Lite slave. Every output comes from a register, and no input reaches an output in the
// same cycle. One read and one write may be in progress; an error is SLVERR.
module bus_port (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        awvalid_i,
    output logic        awready_o,
    input  logic [7:0]  awaddr_i,
    input  logic        wvalid_i,
    output logic        wready_o,
    input  logic [31:0] wdata_i,
    input  logic [3:0]  wstrb_i,
    output logic        bvalid_o,
    input  logic        bready_i,
    output logic [1:0]  bresp_o,
    input  logic        arvalid_i,
    output logic        arready_o,
    input  logic [7:0]  araddr_i,
    output logic        rvalid_o,
    input  logic        rready_i,
    output logic [31:0] rdata_o,
    output logic [1:0]  rresp_o,
    // A write is held until it is done; a read is answered at once.
    output logic        write_o,
    output logic [7:0]  write_address_o,
    output logic [31:0] write_data_o,
    input  logic        write_done_i,
    input  logic        write_ok_i,
    output logic [7:0]  read_address_o,
    input  logic [31:0] read_data_i,
    input  logic        read_ok_i
);

  logic whole_word_q, write_failed_q, read_failed_q, has_write;

  assign has_write = !awready_o && !wready_o && !bvalid_o;
  assign write_o   = has_write && whole_word_q;
  assign bresp_o   = {write_failed_q, 1'b0};
  assign rresp_o   = {read_failed_q, 1'b0};

  always_ff @(posedge clk_i) begin
    if (awvalid_i && awready_o) begin
      awready_o       <= 1'b0;
      write_address_o <= awaddr_i;
    end
    if (wvalid_i && wready_o) begin
      wready_o     <= 1'b0;
      write_data_o <= wdata_i;
      whole_word_q <= &wstrb_i;
    end
    if (bready_i) bvalid_o <= 1'b0;
    if (has_write && (write_done_i || !whole_word_q)) begin
      awready_o      <= 1'b1;
      wready_o       <= 1'b1;
      bvalid_o       <= 1'b1;
      write_failed_q <= !whole_word_q || !write_ok_i;
    end

    if (arvalid_i && arready_o) begin
      arready_o      <= 1'b0;
      read_address_o <= araddr_i;
    end
    if (rready_i) rvalid_o <= 1'b0;
    if (!arready_o && !rvalid_o) begin
      arready_o     <= 1'b1;
      rvalid_o      <= 1'b1;
      rdata_o       <= read_data_i;
      read_failed_q <= !read_ok_i;
    end

    if (!rst_ni) begin
      {awready_o, wready_o, arready_o} <= '1;
      {bvalid_o, rvalid_o} <= '0;
    end
  end

`ifndef SYNTHESIS
  // AXI4-Lite's rules for a slave. These count the transfers that were taken and not yet answered,
  // and keep what the last of each carried.
  logic [1:0]  addresses_q, words_q, reads_q, bresp_q, rresp_q;
  logic [7:0]  awaddr_q, araddr_q;
  logic [31:0] wdata_q, rdata_q;
  logic        whole_q, b_held_q, r_held_q, write_due, read_due, finished_q, read_was_due_q;
  bit          armed_q;

  assign write_due = addresses_q != '0 && words_q != '0 && !bvalid_o;
  assign read_due  = reads_q != '0 && !rvalid_o;

  always_ff @(posedge clk_i) begin
    armed_q        <= armed_q || !rst_ni;
    addresses_q    <= addresses_q + 2'(awvalid_i && awready_o) - 2'(bvalid_o && bready_i);
    words_q        <= words_q + 2'(wvalid_i && wready_o) - 2'(bvalid_o && bready_i);
    reads_q        <= reads_q + 2'(arvalid_i && arready_o) - 2'(rvalid_o && rready_i);
    finished_q     <= write_due && (write_done_i || !whole_q);
    read_was_due_q <= read_due;
    {b_held_q, bresp_q}          <= {bvalid_o && !bready_i, bresp_o};
    {r_held_q, rresp_q, rdata_q} <= {rvalid_o && !rready_i, rresp_o, rdata_o};
    if (awvalid_i && awready_o) awaddr_q <= awaddr_i;
    if (wvalid_i && wready_o) {wdata_q, whole_q} <= {wdata_i, &wstrb_i};
    if (arvalid_i && arready_o) araddr_q <= araddr_i;
    if (!rst_ni) begin
      {addresses_q, words_q, reads_q, b_held_q, r_held_q, finished_q, read_was_due_q} <= '0;
    end

    if (armed_q) begin
      // A response stays, unchanged, until it is taken.
      if (b_held_q) assert (bvalid_o && bresp_o == bresp_q);
      if (r_held_q) assert (rvalid_o && rresp_o == rresp_q && rdata_o === rdata_q);
      // Each transfer gets exactly one response, and none comes unasked.
      assert (addresses_q == 2'(bvalid_o) + 2'(!awready_o));
      assert (words_q == 2'(bvalid_o) + 2'(!wready_o));
      assert (reads_q == 2'(rvalid_o) + 2'(!arready_o));
      // It comes a cycle after the registers are done, without waiting for the master's ready, and
      // is never EXOKAY.
      assert (finished_q == (bvalid_o && !b_held_q) && !(read_due && read_was_due_q));
      assert (!bresp_o[0] && !rresp_o[0]);
      // The registers see what the master sent, and no partial write.
      if (!awready_o) assert (write_address_o == awaddr_q);
      if (!wready_o) assert (write_data_o == wdata_q && whole_word_q == whole_q);
      if (!arready_o) assert (read_address_o == araddr_q);
      assert (write_o == (write_due && whole_q));
    end
  end
`endif

endmodule
