// eval by Horner's rule on lane 0, from the last term up, one token for each whole power. An
// overflow waits until the end, since a power outside the domain takes precedence.
module evaluator #(
    parameter int DigitBits = 64
) (
    input  logic                 clk_i,
    input  logic                 run_i,
    input  logic [6:0]           left_page_i,
    input  record_pkg::count_t   left_count_i,
    output record_pkg::place_t   left_place_o,
    input  logic [DigitBits-1:0] left_digit_i,
    input  logic                 whole_i,
    input  logic [6:0]           degree_i,
    // Lane 0 computes point * digit_o, plus the term's digit if `adds_o` is set.
    output logic                 issue_o,
    output logic                 adds_o,
    input  logic                 exit_valid_i,
    input  logic [DigitBits-1:0] exit_digit_i,
    input  logic                 exit_inexact_i,
    input  logic                 exit_overflow_i,
    output logic                 draining_o,
    output record_pkg::result_t  result_o,
    output logic [DigitBits-1:0] digit_o
);

  typedef enum logic [1:0] {Begin, LastTerm, Step, Drain} state_e;
  state_e state_q;

  record_pkg::count_t unread_q, unread;
  logic [6:0]         degree_q;
  logic               overflow_q, has_term, at_end;

  assign has_term   = (state_q == LastTerm || state_q == Step) && unread_q != '0;
  assign at_end     = state_q == Step && degree_q == '0;
  assign issue_o    = state_q == Step && !at_end;
  assign adds_o     = issue_o && has_term && degree_i == degree_q - 1'b1;
  assign draining_o = state_q == Drain;

  // A term that is added need not be replaced at once, since the lanes take time.
  assign unread       = state_q == Begin ? left_count_i : unread_q - 7'(state_q == LastTerm);
  assign left_place_o = {left_page_i, unread - 1'b1};

  always_comb begin
    result_o         = '0;
    result_o.term    = at_end && digit_o[DigitBits-2:0] != '0;
    result_o.inexact = exit_valid_i && exit_inexact_i;
    result_o.horizon = record_pkg::NoHorizon;
    if (has_term && !whole_i) result_o.trap = isa_pkg::TrapDomain;
    else if (at_end && overflow_q) result_o.trap = isa_pkg::TrapDigitOverflow;
    result_o.done = result_o.trap != isa_pkg::TrapNone || at_end ||
                    (state_q == LastTerm && !has_term);
  end

  always_ff @(posedge clk_i) begin
    unread_q <= adds_o ? unread - 1'b1 : unread;
    case (state_q)
      Begin: state_q <= LastTerm;
      LastTerm: begin
        digit_o    <= left_digit_i;
        degree_q   <= degree_i;
        overflow_q <= 1'b0;
        state_q    <= Step;
      end
      Step: begin
        degree_q <= degree_q - 1'b1;
        state_q  <= Drain;
      end
      default: begin
        if (exit_valid_i) begin
          digit_o    <= exit_digit_i;
          overflow_q <= overflow_q || exit_overflow_i;
          state_q    <= Step;
        end
      end
    endcase
    if (!run_i) state_q <= Begin;
  end

endmodule
