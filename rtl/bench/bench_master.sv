// The test bench's AXI4-Lite master, and its clock. Time passes only inside these tasks. They drive
// just after a falling edge and sample just before a rising one, so no simulator can see a race.
// Addresses and data are X whenever they are not valid, and any X or Z from the core is fatal.
module bench_master (
    output logic        aclk,
    output logic        aresetn,
    input  logic        irq,
    output logic [7:0]  awaddr,
    output logic        awvalid,
    input  logic        awready,
    output logic [31:0] wdata,
    output logic [3:0]  wstrb,
    output logic        wvalid,
    input  logic        wready,
    input  logic [1:0]  bresp,
    input  logic        bvalid,
    output logic [7:0]  araddr,
    output logic        arvalid,
    input  logic        arready,
    input  logic [31:0] rdata,
    input  logic [1:0]  rresp,
    input  logic        rvalid
);

  longint clocks, clock_limit;

  // What the core showed at the last rising edge.
  logic        interrupted, took_address, took_data, took_read, wrote, answered;
  logic [1:0]  response;
  logic [31:0] answer;

  task automatic tick;
    #4;
    {interrupted, took_address, took_data, took_read} = {irq, awready, wready, arready};
    {wrote, answered, answer} = {bvalid, rvalid, rdata};
    response = bvalid ? bresp : rresp;
    if (aresetn && ^{irq, awready, wready, bvalid, arready, rvalid} === 1'bx)
      $fatal(1, "X or Z at clock %0d: irq %b, awready %b, wready %b, bvalid %b, arready %b, rvalid %b",
             clocks, irq, awready, wready, bvalid, arready, rvalid);
    if (clocks == clock_limit) $fatal(1, "no end in %0d clocks; +clocks=N allows more", clocks);
    clocks++;
    #1 aclk = 1'b1;
    #4 aclk = 1'b0;
    #1;
  endtask

  task automatic await_interrupt;
    tick;
    while (!interrupted) tick;
  endtask

  // One clock of reset must be enough.
  task automatic reset(input longint limit);
    {clocks, clock_limit} = {64'd0, limit};
    {aclk, aresetn, awvalid, wvalid, arvalid} = '0;
    tick;
    aresetn = 1'b1;
    await_interrupt;
  endtask

  task automatic write(input logic [7:0] address, input logic [31:0] data);
    {awvalid, awaddr, wvalid, wdata, wstrb} = {1'b1, address, 1'b1, data, 4'hf};
    wrote = 1'b0;
    while (!wrote) begin
      tick;
      if (took_address) {awvalid, awaddr} = {1'b0, 8'bx};
      if (took_data) {wvalid, wdata, wstrb} = {1'b0, 36'bx};
    end
    if (response !== 2'b00)
      $fatal(1, "a write of 0x%h to register 0x%h got the response %b", data, address, response);
  endtask

  task automatic read(input logic [7:0] address, output logic [31:0] data);
    {arvalid, araddr} = {1'b1, address};
    answered = 1'b0;
    while (!answered) begin
      tick;
      if (took_read) {arvalid, araddr} = {1'b0, 8'bx};
    end
    if (response !== 2'b00) $fatal(1, "a read of register 0x%h got the response %b", address, response);
    if (^answer === 1'bx) $fatal(1, "X or Z in register 0x%h: %b", address, answer);
    data = answer;
  endtask

endmodule
