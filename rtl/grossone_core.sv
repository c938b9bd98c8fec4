// The processor. The parameters are a machine's knobs, and their defaults the machine `default`.
// `rst_ni` is synchronous. After it the core clears its memories, and then raises `interrupt_o`,
// which is high whenever the core has stopped or waits for room in the output queue.
module grossone_core #(
    parameter int DigitBits        = 64,
    parameter int Length           = 32,
    parameter int Registers        = 64,
    parameter int ProgramWords     = 32768,
    parameter int DataRecords      = 8192,
    parameter int DataWords        = 256,
    parameter int Lanes            = 1,
    parameter int AdderStages      = 3,
    parameter int MultiplierStages = 3,
    parameter int DividerBits      = 4,
    parameter int MemoryLatency    = 1,
    parameter int QueueEntries     = 256
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    output logic                 interrupt_o,
    // AXI4-Lite.
    input  logic                 awvalid_i,
    output logic                 awready_o,
    input  logic [7:0]           awaddr_i,
    input  logic                 wvalid_i,
    output logic                 wready_o,
    input  logic [31:0]          wdata_i,
    input  logic [3:0]           wstrb_i,
    output logic                 bvalid_o,
    input  logic                 bready_i,
    output logic [1:0]           bresp_o,
    input  logic                 arvalid_i,
    output logic                 arready_o,
    input  logic [7:0]           araddr_i,
    output logic                 rvalid_o,
    input  logic                 rready_i,
    output logic [31:0]          rdata_o,
    output logic [1:0]           rresp_o,
    // The retirement port, which may be left open. An instruction's terms come up to and with its
    // `retire_valid_o`; they count only if `retire_count_o` then says so.
    output logic                 retire_term_o,
    output logic [6:0]           retire_index_o,
    output logic [DigitBits-1:0] retire_digit_o,
    output logic [39:0]          retire_power_o,
    output logic                 retire_valid_o,
    output logic [31:0]          retire_pc_o,
    output logic [63:0]          retire_word_o,
    output logic [3:0]           retire_trap_o,
    output logic                 retire_inexact_o,
    output logic [6:0]           retire_count_o,
    output logic [39:0]          retire_horizon_o,
    output logic [63:0]          retire_integer_o,
    output logic [63:0]          retire_cycle_o
);

  localparam int PcBits = $clog2(ProgramWords) + 1;
  localparam int QueueBits = $clog2(QueueEntries) + 1;
  localparam int RecordBits = $clog2(DataRecords);
  localparam int WordBits = $clog2(DataWords);
  localparam int IndexBits = $clog2(Length);
  localparam int LargerBits = RecordBits > WordBits ? RecordBits : WordBits;
  localparam int SweepBits = LargerBits > 6 ? LargerBits : 6;

  // The host's side.
  record_pkg::access_t  host;
  record_pkg::count_t   host_term, host_count;
  record_pkg::power_t   host_horizon;
  logic [DigitBits-1:0] host_digit, entry_digit;
  logic [63:0]          host_value, entry_value, counter, instructions;
  logic [31:0]          host_address, host_index, host_record, write_data, read_data, trap_value;
  logic [SweepBits-1:0] sweep;
  logic [QueueBits-1:0] output_count;
  logic [PcBits-1:0]    program_size, pc, next_pc, trap_pc, stack_entry;
  logic [7:0]           write_address, read_address;
  logic [5:0]           stack_depth;
  logic [3:0]           trap_cause;
  logic [2:0]           state;
  logic [1:0]           output_kind, entry_kind;
  logic write, write_done, write_ok, read_ok, command_done, command_ok, host_in_memory;
  logic clear, start, pause, at_limit, write_pc, write_flags;

  // The instruction and its operands.
  record_pkg::header_t  left, right, target;
  record_pkg::count_t   memory_count;
  record_pkg::power_t   left_power, right_power, memory_power, memory_horizon;
  logic [DigitBits-1:0] left_digit, right_digit, memory_digit;
  logic [63:0]          word, value, first, memory_word;
  logic [15:0]          step;
  logic [7:0]           opcode_q;
  logic [5:0]           left_number, right_number;
  logic [4:0]           first_number, second_number;
  logic [3:0]           table_unit, unit, unit_q;
  logic legal, fetched, executing, writes_record, writes_integer, adds_register;
  logic writes_record_q, writes_integer_q, adds_register_q;

  // Its result.
  record_pkg::result_t   result, record_result, memory_result, queue_result;
  record_pkg::place_t    left_place, right_place, scratch_place;
  record_pkg::activity_t activity;
  record_pkg::count_t    written_q, written_d;
  logic [DigitBits-1:0]  digit, record_digit;
  logic [63:0]           result_integer, record_integer, arithmetic;
  logic [3:0]            trap;
  logic retire, completes, blocked, equal, less, compares, scratch_write, stall_memory;
  logic store_header, store_term, store_word;

  bus_port u_bus_port (
      .clk_i, .rst_ni, .awvalid_i, .awready_o, .awaddr_i, .wvalid_i, .wready_o, .wdata_i, .wstrb_i,
      .bvalid_o, .bready_i, .bresp_o, .arvalid_i, .arready_o, .araddr_i,
      .rvalid_o, .rready_i, .rdata_o, .rresp_o,
      .write_o(write), .write_address_o(write_address), .write_data_o(write_data),
      .write_done_i(write_done), .write_ok_i(write_ok),
      .read_address_o(read_address), .read_data_i(read_data), .read_ok_i(read_ok));

  host_port #(
      .DigitBits(DigitBits), .Length(Length), .Registers(Registers), .ProgramWords(ProgramWords),
      .DataRecords(DataRecords), .DataWords(DataWords), .SweepBits(SweepBits), .QueueBits(QueueBits)
  ) u_host_port (
      .clk_i, .rst_ni, .interrupt_o,
      .write_i(write), .write_address_i(write_address), .write_data_i(write_data),
      .write_done_o(write_done), .write_ok_o(write_ok),
      .read_address_i(read_address), .read_data_o(read_data), .read_ok_o(read_ok),
      .clear_o(clear), .sweep_o(sweep), .start_o(start), .pause_o(pause), .at_limit_o(at_limit),
      .write_pc_o(write_pc), .write_flags_o(write_flags),
      .command_done_i(command_done), .command_ok_i(command_ok),
      .blocked_i(blocked), .pop_i(host.pop),
      .state_i(state), .pc_i(pc), .inexact_i(retire_inexact_o), .trap_cause_i(trap_cause),
      .trap_pc_i(trap_pc), .trap_value_i(trap_value), .stack_depth_i(stack_depth),
      .instructions_i(instructions), .cycles_i(retire_cycle_o), .program_size_i(program_size),
      .output_count_i(output_count), .output_kind_i(output_kind),
      .address_i(host_address), .index_i(host_index), .value_i(host_value), .digit_i(host_digit));

  command_unit #(
      .DigitBits(DigitBits), .Length(Length), .Registers(Registers), .ProgramWords(ProgramWords),
      .DataRecords(DataRecords), .DataWords(DataWords), .MemoryLatency(MemoryLatency)
  ) u_command_unit (
      .clk_i, .clear_i(clear), .running_i(state == isa_pkg::StateRunning),
      .write_i(write && !clear), .register_i(write_address), .data_i(write_data),
      .done_o(command_done), .ok_o(command_ok),
      .address_o(host_address), .index_o(host_index), .value_o(host_value), .digit_o(host_digit),
      .output_kind_o(output_kind), .program_size_o(program_size),
      .access_o(host), .in_memory_o(host_in_memory), .record_o(host_record), .term_o(host_term),
      .count_o(host_count), .horizon_o(host_horizon),
      .count_i(host_in_memory ? memory_count : target.count),
      .horizon_i(host_in_memory ? memory_horizon : target.horizon),
      .digit_i(host_in_memory ? memory_digit : left_digit),
      .power_i(host_in_memory ? memory_power : left_power),
      .instruction_i(word), .integer_i(first), .word_i(memory_word),
      .stack_entry_i(stack_entry), .stack_depth_i(stack_depth), .counter_i(counter),
      .entry_kind_i(entry_kind), .entry_value_i(entry_value), .entry_digit_i(entry_digit));

  // The word stays on the RAM's output, and the operands on theirs, until the instruction retires.
  block_ram #(.Width(64), .Depth(ProgramWords)) u_program (
      .clk_i, .write_i(host.write_program), .write_address_i(host_address[PcBits-2:0]),
      .write_data_i(host_value),
      .read_address_i(host.owns ? host_address[PcBits-2:0] : next_pc[PcBits-2:0]),
      .read_data_o(word));

  decoder #(.Registers(Registers)) u_decoder (
      .word_i(word), .legal_o(legal), .unit_o(table_unit), .writes_record_o(writes_record),
      .writes_integer_o(writes_integer), .adds_register_o(adds_register),
      .left_o(left_number), .right_o(right_number),
      .first_o(first_number), .second_o(second_number));

  assign unit = legal && fetched ? table_unit : isa_pkg::UnitSequencer;
  always_ff @(posedge clk_i) begin
    opcode_q         <= legal && fetched ? word[7:0] : '0;
    unit_q           <= unit;
    writes_record_q  <= writes_record;
    writes_integer_q <= writes_integer;
    adds_register_q  <= adds_register;
    written_q        <= executing ? written_d : '0;
  end

  assign compares = unit_q == isa_pkg::UnitComparator;
  sequencer #(.PcBits(PcBits)) u_sequencer (
      .clk_i, .clear_i(clear), .start_i(start), .pause_i(pause), .at_limit_i(at_limit),
      .write_pc_i(write_pc), .write_flags_i(write_flags), .data_i(write_data[PcBits-1:0]),
      .host_owns_i(host.owns), .stack_number_i(host_address[4:0]), .program_size_i(program_size),
      .state_o(state), .pc_o(pc), .next_pc_o(next_pc), .inexact_o(retire_inexact_o),
      .trap_cause_o(trap_cause), .trap_pc_o(trap_pc), .trap_value_o(trap_value),
      .stack_depth_o(stack_depth), .stack_entry_o(stack_entry),
      .opcode_i(opcode_q), .value_i(value), .has_term_i(left.count != '0),
      .equal_i(compares ? record_integer[1:0] == 2'd0 : equal),
      .less_i(compares ? record_integer[2] : less),
      .undecided_i(compares && record_integer[1:0] == 2'd2),
      .blocked_i(blocked), .done_i(result.done), .trap_i(result.trap), .inexact_i(result.inexact),
      .fetched_o(fetched), .executing_o(executing), .step_o(step), .retire_o(retire),
      .trap_o(trap));
  assign completes = retire && trap == isa_pkg::TrapNone;

  integer_unit u_integer_unit (
      .clk_i, .first_i(host.owns ? host_address[4:0] : first_number), .second_i(second_number),
      .write_i(clear || host.write_integer || (completes && writes_integer_q)),
      .target_i(clear ? sweep[4:0] : host.owns ? host_address[4:0] : word[12:8]),
      .data_i(clear ? '0 : host.owns ? host_value : result_integer),
      .opcode_i(opcode_q), .adds_register_i(adds_register_q), .immediate_i(word[63:26]),
      .first_o(first), .value_o(value), .result_o(arithmetic), .equal_o(equal), .less_o(less));

  // The register file and the data memory write the same things.
  record_pkg::count_t   new_count;
  record_pkg::power_t   new_horizon, new_power;
  logic [DigitBits-1:0] new_digit;
  assign new_count   = clear ? '0 : host.owns ? host_count : written_d;
  assign new_horizon = clear ? record_pkg::NoHorizon : host.owns ? host_horizon : result.horizon;
  assign new_power   = host.owns ? host_value[39:0] : result.power;
  assign new_digit   = host.owns ? host_digit : digit;

  register_file #(.DigitBits(DigitBits), .Length(Length), .Registers(Registers)) u_register_file (
      .clk_i, .clear_i(clear), .left_i(left_number), .right_i(right_number),
      .target_i(clear ? sweep[5:0] : host.owns ? host_address[5:0] : word[13:8]),
      .left_o(left), .right_o(right), .target_o(target),
      .left_place_i(host.owns ? {target.slot, host_term} : left_place),
      .left_digit_o(left_digit), .left_power_o(left_power),
      .right_place_i(right_place), .right_digit_o(right_digit), .right_power_o(right_power),
      .write_term_i((host.write_register && host.appends) || scratch_write ||
                    (executing && result.term)),
      .placed_i(host.owns || scratch_write),
      .place_i(host.owns ? {target.slot, target.count} : scratch_place), .written_i(written_q),
      .digit_i(new_digit), .power_i(new_power),
      .commit_i(completes && writes_record_q), .rewrite_i(host.write_register),
      .count_i(new_count), .horizon_i(new_horizon));

  record_unit #(
      .DigitBits(DigitBits), .Length(Length), .Lanes(Lanes), .AdderStages(AdderStages),
      .MultiplierStages(MultiplierStages), .DividerBits(DividerBits), .ScratchSlot(Registers + 1)
  ) u_record_unit (
      .clk_i, .run_i(executing), .step_i(step[6:0]), .unit_i(unit_q), .opcode_i(opcode_q),
      .value_i(value), .left_i(left), .right_i(right), .target_i(target), .written_i(written_q),
      .left_place_o(left_place), .left_digit_i(left_digit), .left_power_i(left_power),
      .right_place_o(right_place), .right_digit_i(right_digit), .right_power_i(right_power),
      .scratch_write_o(scratch_write), .scratch_place_o(scratch_place),
      .result_o(record_result), .digit_o(record_digit), .integer_o(record_integer),
      .activity_o(activity));

  memory_unit #(.Records(DataRecords), .Words(DataWords), .Latency(MemoryLatency)) u_memory_unit (
      .run_i(executing && unit_q == isa_pkg::UnitMemory), .step_i(step[6:0]), .opcode_i(opcode_q),
      .address_i(value), .copy_i(record_result),
      .count_i(memory_count), .horizon_i(memory_horizon), .power_i(memory_power),
      .write_header_o(store_header), .write_term_o(store_term), .write_word_o(store_word),
      .stalled_o(stall_memory), .result_o(memory_result));

  data_memory #(
      .DigitBits(DigitBits), .Length(Length), .Records(DataRecords), .Words(DataWords),
      .Latency(MemoryLatency)
  ) u_data_memory (
      .clk_i,
      .record_i(clear ? sweep[RecordBits-1:0] :
                host.owns ? host_record[RecordBits-1:0] : value[RecordBits-1:0]),
      .read_index_i(host.owns ? host_term[IndexBits-1:0] : step[IndexBits-1:0]),
      .count_o(memory_count), .horizon_o(memory_horizon),
      .digit_o(memory_digit), .power_o(memory_power),
      .write_header_i(clear || host.write_memory || store_header),
      .count_i(new_count), .horizon_i(new_horizon),
      .write_term_i((host.write_memory && host.appends) || store_term),
      .write_index_i(host.owns ? memory_count[IndexBits-1:0] : written_q[IndexBits-1:0]),
      .digit_i(new_digit), .power_i(new_power),
      .word_address_i(clear ? sweep[WordBits-1:0] :
                      host.owns ? host_address[WordBits-1:0] : value[WordBits-1:0]),
      .word_o(memory_word), .write_word_i(clear || host.write_word || store_word),
      .word_i(clear ? '0 : host.owns ? host_value : first));

  output_queue #(.DigitBits(DigitBits), .Entries(QueueEntries)) u_output_queue (
      .clk_i, .clear_i(clear), .run_i(executing && unit_q == isa_pkg::UnitOutput),
      .first_i(step[6:0] == '0), .is_record_i(opcode_q == isa_pkg::OpOut), .count_i(left.count),
      .value_i(value), .copy_i(record_result), .digit_i(record_digit),
      .blocked_o(blocked), .result_o(queue_result), .pop_i(host.pop), .size_o(output_count),
      .kind_o(entry_kind), .value_o(entry_value), .digit_o(entry_digit));

  counters u_counters (
      .clk_i, .clear_i(clear), .executing_i(executing), .retire_i(retire), .trapped_i(!completes),
      .step_i(step), .unit_i(clear ? sweep[3:0] : unit), .activity_i(activity),
      .stall_memory_i(stall_memory), .instructions_o(instructions), .cycles_o(retire_cycle_o),
      .host_owns_i(host.owns), .number_i(host_address[4:0]), .value_o(counter));

  // The result of whichever unit has the instruction.
  assign digit     = opcode_q == isa_pkg::OpLd ? memory_digit : record_digit;
  assign written_d = written_q + 7'(result.term);
  always_comb begin
    result         = '0;
    result.done    = 1'b1;
    result_integer = arithmetic;
    case (unit_q)
      isa_pkg::UnitInteger: ;
      isa_pkg::UnitSequencer:
        result_integer = opcode_q == isa_pkg::OpCause ? 64'(trap_cause) : 64'(retire_inexact_o);
      isa_pkg::UnitMemory:
        {result, result_integer} = {memory_result, writes_integer_q ? memory_word : first};
      isa_pkg::UnitOutput: {result, result_integer} = {queue_result, value};
      default:             {result, result_integer} = {record_result, record_integer};
    endcase
  end

  logic shows_record, shows_integer;
  assign shows_record = completes &&
      (writes_record_q || opcode_q == isa_pkg::OpSt || opcode_q == isa_pkg::OpOut);
  assign shows_integer = completes &&
      (writes_integer_q || opcode_q == isa_pkg::OpIst || opcode_q == isa_pkg::OpIout);

  always_ff @(posedge clk_i) begin
    retire_term_o  <= executing && result.term;
    retire_index_o <= written_q;
    retire_digit_o <= digit;
    retire_power_o <= result.power;
    retire_valid_o <= retire && rst_ni;
    if (retire) begin
      retire_pc_o      <= 32'(pc);
      retire_word_o    <= fetched ? word : '0;
      retire_trap_o    <= trap;
      retire_count_o   <= shows_record ? written_d : '0;
      retire_horizon_o <= shows_record ? result.horizon : record_pkg::NoHorizon;
      retire_integer_o <= shows_integer ? result_integer : '0;
    end
  end

  // These are checked whole elsewhere, and only their low bits are addresses.
  logic unused_high_bits;
  assign unused_high_bits = ^{host_record[31:RecordBits], next_pc[PcBits-1]};

endmodule
