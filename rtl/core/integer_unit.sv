// The integer registers, the value xc + immediate, and integer arithmetic and comparison.
module integer_unit (
    input  logic        clk_i,
    input  logic        read_i,  // in the cycle before an instruction begins
    input  logic [4:0]  first_i,
    input  logic [4:0]  second_i,
    input  logic        write_i,
    input  logic [4:0]  target_i,
    input  logic [63:0] data_i,
    input  logic [7:0]  opcode_i,
    input  logic        adds_register_i,
    input  logic [37:0] immediate_i,
    output logic [63:0] first_o,
    output logic [63:0] value_o,
    output logic [63:0] result_o,
    output logic        equal_o,
    output logic        less_o
);

  logic [63:0] second;

  bypass_ram #(.Width(64), .Depth(32)) u_first (
      .clk_i, .write_i, .write_address_i(target_i), .write_data_i(data_i),
      .read_i, .read_address_i(first_i), .read_data_o(first_o));
  bypass_ram #(.Width(64), .Depth(32)) u_second (
      .clk_i, .write_i, .write_address_i(target_i), .write_data_i(data_i),
      .read_i, .read_address_i(second_i), .read_data_o(second));

  assign value_o = (adds_register_i ? second : '0) + {{26{immediate_i[37]}}, immediate_i};
  assign equal_o = first_o == second;
  assign less_o  = $signed(first_o) < $signed(second);

  always_comb begin
    case (opcode_i)
      isa_pkg::OpIadd: result_o = first_o + value_o;
      isa_pkg::OpIsub: result_o = first_o - value_o;
      isa_pkg::OpIand: result_o = first_o & value_o;
      isa_pkg::OpIor:  result_o = first_o | value_o;
      isa_pkg::OpIxor: result_o = first_o ^ value_o;
      isa_pkg::OpIshl: result_o = first_o << value_o[5:0];
      default:         result_o = $signed(first_o) >>> value_o[5:0];
    endcase
  end

endmodule
