// The types that the units exchange, and arithmetic on powers. Nothing here depends on the machine.
package record_pkg;

  // Two's complement. Signed types are avoided, since Yosys drops the sign of a struct's member.
  typedef logic [39:0] power_t;
  // Holds a sum of three powers.
  typedef logic [41:0] wide_t;
  // A number of terms, or a term's position: 0 to 64, and a few past the end.
  typedef logic [6:0] count_t;

  localparam logic [39:0] NoHorizon = 40'h80_0000_0000;

  // A record register: where its terms are in the term RAM, how many, and its horizon.
  typedef struct packed {
    logic [6:0]  page;
    logic [6:0]  count;
    logic [39:0] horizon;
  } header_t;

  // A term in the term RAM. It arrives in the cycle after its place is given.
  typedef struct packed {
    logic [6:0] page;
    logic [6:0] index;
  } place_t;

  // What a unit says in each cycle. The term's digit goes beside it.
  typedef struct packed {
    logic        term;     // append a term to the result
    logic [39:0] power;
    logic        inexact;  // something was rounded
    logic        done;     // the instruction's last cycle; `trap` and `horizon` count only then
    logic [3:0]  trap;
    logic [39:0] horizon;
  } result_t;

  // How the adder, the multiplier and the divider steer the merger.
  typedef struct packed {
    logic        set_horizon;
    logic [39:0] horizon;
    logic        load;          // give `lane` a factor, whose digit goes beside this
    logic [2:0]  lane;
    logic        has_row;       // otherwise the lane only passes the sum on
    logic [39:0] factor_power;
    logic        start;         // a pass issues from the next cycle on
    logic        skip_leads;    // the sum and the row start at their second terms
    logic        all_final;     // every term of this pass goes to the result,
    logic [41:0] final_above;   // or else those above this power
    logic [2:0]  last_lane;     // where tokens leave the chain; constant during an instruction
  } pass_t;

  // What travels down the chain of lanes with a digit.
  typedef struct packed {
    logic [39:0] power;
    logic        is_final;
    logic        closes;    // the last token of its pass
    logic        cut;       // the first token that did not fit: its power is the new horizon
    logic        inexact;
    logic        overflow;
  } token_t;

  // What the performance counters count in each cycle.
  typedef struct packed {
    logic       stall_lanes;
    logic       stall_divider;
    logic [3:0] products;
    logic [3:0] sums;
    logic       quotient;
  } activity_t;

  // A command of the host. While `owns` is set the core is stopped, and the memories are the
  // host's. Each write bit is set for one cycle, after the command has been checked.
  typedef struct packed {
    logic owns;
    logic write_program;
    logic write_integer;
    logic write_word;
    logic write_register;  // a record's header, and its last term if `appends` is set
    logic write_memory;
    logic appends;
    logic pop;
  } access_t;

  function automatic logic [41:0] widen(input logic [39:0] power);
    widen = {{2{power[39]}}, power};
  endfunction

  // The sign of a difference needs only a carry chain, where `>` may get a test of equality too.
  function automatic logic above(input logic [41:0] a, input logic [41:0] b);
    above = 1'(({b[41], b} - {a[41], a}) >> 42);
  endfunction

  function automatic logic [39:0] higher(input logic [39:0] a, input logic [39:0] b);
    higher = above(widen(a), widen(b)) ? a : b;
  endfunction

  function automatic logic fits(input logic [41:0] power);
    fits = power == widen(power[39:0]) && power[39:0] != NoHorizon;
  endfunction

  function automatic logic [63:0] as_integer(input logic [39:0] power);
    as_integer = {{24{power[39]}}, power};
  endfunction

  function automatic integer exponent_bits(input integer digit_bits);
    exponent_bits = digit_bits == 32 ? 8 : digit_bits == 64 ? 11 : 15;
  endfunction

endpackage
