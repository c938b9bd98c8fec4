// ld, st, ild and ist: checks the address and paces the transfer. `st` takes its terms from the
// mapper. A header or a word is stored when the instruction retires.
module memory_unit #(
    parameter int Records = 8192,
    parameter int Words   = 256,
    parameter int Latency = 1
) (
    input  logic                run_i,
    input  record_pkg::count_t  step_i,
    input  logic [7:0]          opcode_i,
    input  logic [63:0]         address_i,
    input  record_pkg::result_t copy_i,
    input  record_pkg::count_t  count_i,    // what the memory gives
    input  record_pkg::power_t  horizon_i,
    input  record_pkg::power_t  power_i,
    output logic                write_term_o,
    output logic                stalled_o,
    output record_pkg::result_t result_o
);

  logic is_record, is_load, in_range, arrived;

  assign is_record = opcode_i == isa_pkg::OpLd || opcode_i == isa_pkg::OpSt;
  assign is_load   = opcode_i == isa_pkg::OpLd || opcode_i == isa_pkg::OpIld;
  assign in_range  = address_i < (is_record ? 64'(Records) : 64'(Words));
  assign arrived   = step_i >= 7'(Latency);
  assign stalled_o = run_i && is_load && !arrived;

  // A bad address ends the instruction before its first term comes.
  assign write_term_o = run_i && opcode_i == isa_pkg::OpSt && copy_i.term;

  always_comb begin
    result_o = '0;
    if (!in_range) begin
      result_o.done = 1'b1;
      result_o.trap = isa_pkg::TrapBadAddress;
    end else if (!is_record) begin
      result_o.done = !is_load || arrived;
    end else if (is_load) begin
      result_o.done    = arrived && step_i - 7'(Latency) == count_i;
      result_o.term    = arrived && !result_o.done;
      result_o.power   = power_i;
      result_o.horizon = horizon_i;
    end else begin
      result_o = copy_i;
    end
  end

endmodule
