// The performance counters. They advance when an instruction retires, so waiting for the output
// queue is never counted. An instruction that traps adds to the instruction and cycle counts only.
module counters (
    input  logic                  clk_i,
    input  logic                  clear_i,
    input  logic                  executing_i,
    input  logic                  blocked_i,
    input  logic                  retire_i,
    input  logic                  trapped_i,
    input  logic                  redirects_i,  // the next instruction has to be fetched afresh
    input  logic [3:0]            unit_i,       // or the one to clear
    input  record_pkg::activity_t activity_i,
    input  logic                  stall_memory_i,
    output logic [63:0]           cycles_o,
    // The counts with the instruction that is executing if it were to retire now.
    output logic [63:0]           next_instructions_o,
    output logic [63:0]           next_cycles_o,
    input  logic                  host_owns_i,
    input  logic [4:0]            number_i,
    output logic [63:0]           value_o
);

  localparam int Events = 32'(isa_pkg::CounterCyclesSequencer) - 2;

  // An instruction's cycles, up to and with this one. One that came as a surprise pays for its
  // decoding.
  logic [15:0] elapsed_q;
  logic [63:0] instructions_q;
  assign next_instructions_o = instructions_q + 64'(executing_i);
  assign next_cycles_o       = cycles_o + (executing_i ? 64'(elapsed_q) : '0);

  always_ff @(posedge clk_i) begin
    if (clear_i) elapsed_q <= 16'd1;
    else if (retire_i) elapsed_q <= redirects_i ? 16'd2 : 16'd1;
    else if (executing_i && !blocked_i) elapsed_q <= elapsed_q + 1'b1;

    if (clear_i) begin
      instructions_q <= '0;
      cycles_o       <= '0;
    end else if (retire_i) begin
      instructions_q <= next_instructions_o;
      cycles_o       <= next_cycles_o;
    end
  end

  // Only a stopped core's host reads the other counters, so they may lag by a cycle.
  logic [4*Events-1:0] events_q;
  logic [15:0]         took_q;
  logic [3:0]          unit_q;
  logic                retired_q, trapped_q;
  always_ff @(posedge clk_i) begin
    events_q <= {4'(activity_i.quotient), activity_i.sums, activity_i.products,
                 4'(stall_memory_i), 4'(activity_i.stall_divider), 4'(activity_i.stall_lanes)};
    {retired_q, trapped_q, unit_q, took_q} <= {retire_i, trapped_i, unit_i, elapsed_q};
  end

  for (genvar i = 0; i < Events; i++) begin : g_event
    logic [15:0] pending_q, pending_d;
    logic [63:0] total_q, chosen;
    assign pending_d = pending_q + 16'(events_q[4*i+:4]);
    always_ff @(posedge clk_i) begin
      pending_q <= clear_i || retired_q ? '0 : pending_d;
      if (clear_i) total_q <= '0;
      else if (retired_q && !trapped_q) total_q <= total_q + 64'(pending_d);
    end
    if (i == 0) begin : g_first
      assign chosen = total_q;
    end else begin : g_later
      assign chosen = number_i == 5'(i + 2) ? total_q : g_event[i-1].chosen;
    end
  end

  // Only one unit's cycles change at a time, so these counters are a RAM.
  logic [63:0] unit_cycles;
  bypass_ram #(.Width(64), .Depth(16)) u_units (
      .clk_i, .write_i(clear_i || retired_q), .write_address_i(unit_q),
      .write_data_i(clear_i ? '0 : unit_cycles + 64'(took_q)), .read_i(1'b1),
      .read_address_i(host_owns_i ? 4'(number_i - isa_pkg::CounterCyclesSequencer) : unit_i),
      .read_data_o(unit_cycles));

  assign value_o = number_i == isa_pkg::CounterInstructions ? instructions_q :
                   number_i == isa_pkg::CounterCycles ? cycles_o :
                   number_i >= isa_pkg::CounterCyclesSequencer ? unit_cycles :
                   g_event[Events-1].chosen;

endmodule
