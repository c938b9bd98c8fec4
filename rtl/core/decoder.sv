// Checks an instruction against the table, and picks the registers that it reads.
module decoder #(
    parameter int Registers = 64
) (
    input  logic [63:0] word_i,
    output logic        legal_o,
    output logic [3:0]  unit_o,
    output logic        uses_lanes_o,     // as a record instruction
    output logic        drains_o,         // waits until no digit of a series is on its way
    output logic        staged_o,         // retires RetireLatency cycles after its last step
    output logic        branches_o,       // to the immediate, or not at all
    output logic        jumps_o,          // to the immediate
    output logic        writes_record_o,
    output logic        writes_integer_o,
    output logic        adds_register_o,  // the value is xc + immediate, not the immediate alone
    output logic [5:0]  left_o,           // record registers
    output logic [5:0]  right_o,
    output logic [4:0]  first_o,          // integer registers
    output logic [4:0]  second_o
);

  function automatic logic field_is_legal(input logic [3:0] kind, input logic [5:0] field);
    case (kind)
      isa_pkg::OperandRIn, isa_pkg::OperandRSteps: field_is_legal = 7'(field) < 7'(Registers);
      isa_pkg::OperandROut, isa_pkg::OperandRBoth:
        field_is_legal = field != '0 && 7'(field) < 7'(Registers);
      isa_pkg::OperandXIn, isa_pkg::OperandValue: field_is_legal = !field[5];
      isa_pkg::OperandXOut: field_is_legal = field != '0 && !field[5];
      default: field_is_legal = field == '0;
    endcase
  endfunction

  logic [37:0] immediate;
  logic [5:0]  a, b, c;
  logic [3:0]  a_kind, b_kind, c_kind;
  logic        known, immediate_is_legal;

  assign {immediate, c, b, a} = word_i[63:8];
  assign {known, a_kind, b_kind, c_kind, unit_o} = isa_pkg::table_row(word_i[7:0]);

  assign immediate_is_legal =
      c_kind == isa_pkg::OperandValue || c_kind == isa_pkg::OperandTarget ||
      (immediate[37:7] == '0 && (c_kind == isa_pkg::OperandRSteps || immediate[6:0] == '0));
  assign legal_o =
      a_kind == isa_pkg::OperandSeries ?
          word_i[63:62] == '0 && (c_kind == isa_pkg::OperandSeries || word_i[61:44] == '0) :
          known && immediate_is_legal && field_is_legal(a_kind, a) &&
          field_is_legal(b_kind, b) && field_is_legal(c_kind, c);

  assign uses_lanes_o = unit_o == isa_pkg::UnitAdder || unit_o == isa_pkg::UnitMultiplier ||
                        unit_o == isa_pkg::UnitDivider || unit_o == isa_pkg::UnitWeigher ||
                        unit_o == isa_pkg::UnitEvaluator;
  // An output may wait for the host, which must change no cycle count; and a digit on its way may
  // round, which must not set a flag that was cleared after it.
  assign drains_o = uses_lanes_o || unit_o == isa_pkg::UnitOutput ||
                    word_i[7:0] == isa_pkg::OpSetflags;

  assign staged_o = unit_o != isa_pkg::UnitSequencer && unit_o != isa_pkg::UnitInteger &&
                    a_kind != isa_pkg::OperandSeries && word_i[7:0] != isa_pkg::OpDegree;

  assign branches_o = c_kind == isa_pkg::OperandTarget;
  assign jumps_o = (word_i[7:0] == isa_pkg::OpJump || word_i[7:0] == isa_pkg::OpCall) && c == '0;

  assign writes_record_o  = a_kind == isa_pkg::OperandROut || a_kind == isa_pkg::OperandRBoth;
  assign writes_integer_o = a_kind == isa_pkg::OperandXOut;
  assign adds_register_o  = c_kind == isa_pkg::OperandValue;

  assign left_o   = a_kind == isa_pkg::OperandRIn ? a : b;
  assign right_o  = c_kind == isa_pkg::OperandRIn || c_kind == isa_pkg::OperandRSteps ? c : b;
  assign first_o  = a_kind == isa_pkg::OperandXIn ? a[4:0] : b[4:0];
  assign second_o = adds_register_o ? c[4:0] : b[4:0];

endmodule
