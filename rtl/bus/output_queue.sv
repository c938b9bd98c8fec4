// The queue of `out` and `iout`. An instruction starts only when all of its entries fit, so it
// never stops half way.
module output_queue #(
    parameter  int DigitBits = 64,
    parameter  int Entries   = 256,
    localparam int CountBits = $clog2(Entries) + 1
) (
    input  logic                 clk_i,
    input  logic                 clear_i,
    input  logic                 run_i,
    input  logic                 first_i,  // the instruction's first cycle
    input  logic                 is_record_i,
    input  record_pkg::count_t   count_i,
    input  logic [63:0]          value_i,
    input  record_pkg::result_t  copy_i,
    input  logic [DigitBits-1:0] digit_i,
    output logic                 blocked_o,
    output record_pkg::result_t  result_o,
    // The oldest entry. Pops are at least three cycles apart.
    input  logic                 pop_i,
    output logic [CountBits-1:0] size_o,
    output logic [1:0]           kind_o,
    output logic [63:0]          value_o,
    output logic [DigitBits-1:0] digit_o
);

  logic [CountBits-1:0] pushed_q, popped_q;
  logic [1:0]           kind, oldest_kind;
  logic [63:0]          value;
  logic                 push, readable_q;

  assign size_o = pushed_q - popped_q;
  assign blocked_o = run_i && first_i &&
                     18'(size_o) + (is_record_i ? 18'(count_i) : 18'd0) >= 18'(Entries);

  always_comb begin
    result_o = copy_i;
    kind     = copy_i.term ? isa_pkg::OutputTerm : isa_pkg::OutputEnd;
    value    = record_pkg::as_integer(copy_i.term ? copy_i.power : copy_i.horizon);
    if (!is_record_i) begin
      result_o      = '0;
      result_o.done = !blocked_o;
      kind          = isa_pkg::OutputInteger;
      value         = value_i;
    end
  end
  assign push = run_i && (result_o.term || result_o.done);

  block_ram #(.Width(2 + 64 + DigitBits), .Depth(Entries)) u_entries (
      .clk_i, .write_i(push), .write_address_i(pushed_q[CountBits-2:0]),
      .write_data_i({kind, value, digit_i}), .read_i(1'b1),
      .read_address_i(popped_q[CountBits-2:0]), .read_data_o({oldest_kind, value_o, digit_o}));
  assign kind_o = readable_q ? oldest_kind : isa_pkg::OutputEmpty;

  always_ff @(posedge clk_i) begin
    pushed_q   <= clear_i ? '0 : pushed_q + CountBits'(push);
    popped_q   <= clear_i ? '0 : popped_q + CountBits'(pop_i && readable_q);
    readable_q <= size_o != '0;
  end

endmodule
