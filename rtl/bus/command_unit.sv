// The host's commands, and the window of registers through which they take and give data.
// A command holds its addresses until a header and then a term have had time to arrive, and
// for one more cycle, in which it is checked.
module command_unit #(
    parameter  int DigitBits     = 64,
    parameter  int Length        = 32,
    parameter  int Registers     = 64,
    parameter  int ProgramWords  = 32768,
    parameter  int DataRecords   = 8192,
    parameter  int DataWords     = 256,
    parameter  int MemoryLatency = 1,
    localparam int PcBits        = $clog2(ProgramWords) + 1
) (
    input  logic                 clk_i,
    input  logic                 clear_i,
    input  logic                 running_i,
    input  logic                 write_i,
    input  logic [7:0]           register_i,
    input  logic [31:0]          data_i,
    output logic                 done_o,  // of a write to `command`
    output logic                 ok_o,
    // The window.
    output logic [31:0]          address_o,
    output logic [31:0]          index_o,
    output logic [63:0]          value_o,
    output logic [DigitBits-1:0] digit_o,
    output logic [1:0]           output_kind_o,
    output logic [PcBits-1:0]    program_size_o,
    // What the command reaches.
    output record_pkg::access_t  access_o,
    output logic                 in_memory_o,
    output logic [31:0]          record_o,
    output record_pkg::count_t   term_o,
    output record_pkg::count_t   count_o,
    output record_pkg::power_t   horizon_o,
    input  record_pkg::count_t   count_i,
    input  record_pkg::power_t   horizon_i,
    input  logic [DigitBits-1:0] digit_i,
    input  record_pkg::power_t   power_i,
    input  logic [63:0]          instruction_i,
    input  logic [63:0]          integer_i,
    input  logic [63:0]          word_i,
    input  logic [PcBits-1:0]    stack_entry_i,
    input  logic [5:0]           stack_depth_i,
    input  logic [63:0]          counter_i,
    input  logic [1:0]           entry_kind_i,
    input  logic [63:0]          entry_value_i,
    input  logic [DigitBits-1:0] entry_digit_i
);

  localparam int ExponentBits = record_pkg::exponent_bits(DigitBits);

  logic [5:0]  waited_q;
  logic [63:0] value_d;
  logic commanded, refused, acts, exists, appends, is_power, term_is_normal, writes_record;
  logic valid_d, valid_q;

  assign commanded = write_i && register_i == isa_pkg::RegisterCommand;
  assign refused   = running_i && data_i != isa_pkg::CommandPopOutput;
  assign done_o    = refused || waited_q == 6'(2 * MemoryLatency + 1);
  assign ok_o      = valid_q && !refused;
  assign acts      = commanded && done_o && ok_o;

  assign in_memory_o = address_o >= isa_pkg::FirstMemorySlot;
  assign record_o    = address_o - isa_pkg::FirstMemorySlot;
  assign exists      = in_memory_o ? record_o < DataRecords : address_o < Registers;
  assign appends     = data_i == isa_pkg::CommandAppendTerm;
  assign term_o      = appends ? count_i - 1'b1 : index_o[6:0];
  assign count_o     = appends ? count_i + 1'b1 : '0;
  assign horizon_o   = appends ? horizon_i : value_o[39:0];

  assign is_power = value_o == record_pkg::as_integer(value_o[39:0]);
  assign term_is_normal = count_i != 7'(Length) && $signed(value_o[39:0]) > $signed(horizon_i) &&
                          (count_i == '0 || $signed(value_o[39:0]) < $signed(power_i)) &&
                          digit_o[DigitBits-2:0] != '0 && !(&digit_o[DigitBits-2-:ExponentBits]);

  always_comb begin
    valid_d = 1'b0;
    value_d = value_o;
    case (data_i)
      isa_pkg::CommandWriteProgram:
        valid_d = address_o <= 32'(program_size_o) && address_o != ProgramWords;
      isa_pkg::CommandWriteInteger: valid_d = address_o != '0 && address_o < 32;
      isa_pkg::CommandWriteWord:    valid_d = address_o < DataWords;
      isa_pkg::CommandBeginRecord:  valid_d = exists && address_o != '0 && is_power;
      isa_pkg::CommandAppendTerm: valid_d = exists && address_o != '0 && is_power && term_is_normal;
      isa_pkg::CommandReadProgram:
        {valid_d, value_d} = {address_o < 32'(program_size_o), instruction_i};
      isa_pkg::CommandReadInteger: {valid_d, value_d} = {address_o < 32, integer_i};
      isa_pkg::CommandReadWord:    {valid_d, value_d} = {address_o < DataWords, word_i};
      isa_pkg::CommandReadHeader:  {valid_d, value_d} = {exists, record_pkg::as_integer(horizon_i)};
      isa_pkg::CommandReadTerm:
        {valid_d, value_d} = {exists && index_o < 32'(count_i), record_pkg::as_integer(power_i)};
      isa_pkg::CommandReadStack:
        {valid_d, value_d} = {address_o < 32'(stack_depth_i), 64'(stack_entry_i)};
      isa_pkg::CommandReadCounter: {valid_d, value_d} = {address_o < isa_pkg::Counters, counter_i};
      isa_pkg::CommandPopOutput:
        {valid_d, value_d} = {1'b1, entry_kind_i == isa_pkg::OutputEmpty ? value_o : entry_value_i};
      default: ;
    endcase
  end

  assign writes_record = acts && (appends || data_i == isa_pkg::CommandBeginRecord);
  always_comb begin
    access_o.owns           = commanded && !running_i;
    access_o.write_program  = acts && data_i == isa_pkg::CommandWriteProgram;
    access_o.write_integer  = acts && data_i == isa_pkg::CommandWriteInteger;
    access_o.write_word     = acts && data_i == isa_pkg::CommandWriteWord;
    access_o.write_register = writes_record && !in_memory_o;
    access_o.write_memory   = writes_record && in_memory_o;
    access_o.appends        = appends;
    access_o.pop            = acts && data_i == isa_pkg::CommandPopOutput;
  end

  always_ff @(posedge clk_i) begin
    waited_q <= commanded && !done_o ? waited_q + 1'b1 : '0;
    valid_q  <= valid_d;
    if (write_i) begin
      if (register_i == isa_pkg::RegisterAddress) address_o <= data_i;
      if (register_i == isa_pkg::RegisterIndex) index_o <= data_i;
      if (register_i == isa_pkg::RegisterValueLow) value_o[31:0] <= data_i;
      if (register_i == isa_pkg::RegisterValueHigh) value_o[63:32] <= data_i;
      for (int i = 0; i < DigitBits / 32; i++) begin
        if (register_i == isa_pkg::RegisterDigit0 + 8'(4 * i)) digit_o[32*i+:32] <= data_i;
      end
    end
    if (acts) begin
      value_o <= value_d;
      if (data_i == isa_pkg::CommandReadHeader) index_o <= 32'(count_i);
      if (data_i == isa_pkg::CommandReadTerm) digit_o <= digit_i;
    end
    if (access_o.write_program) begin
      address_o <= address_o + 1'b1;
      if (address_o == 32'(program_size_o)) program_size_o <= program_size_o + 1'b1;
    end
    if (access_o.pop) begin
      output_kind_o <= entry_kind_i;
      if (entry_kind_i == isa_pkg::OutputTerm) digit_o <= entry_digit_i;
    end
    if (clear_i) begin
      address_o      <= '0;
      index_o        <= '0;
      value_o        <= '0;
      digit_o        <= '0;
      output_kind_o  <= isa_pkg::OutputEmpty;
      program_size_o <= '0;
    end
  end

endmodule
