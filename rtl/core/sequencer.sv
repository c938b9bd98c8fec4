// Executes one instruction at a time, in steps until its unit is done, and meanwhile decodes the
// one that it expects next: a jump to a constant address and a branch backwards are expected to be
// taken. After a surprise, decoding takes a cycle of its own. Holds the PC, the stack, the flag and
// the traps.
module sequencer #(
    parameter int PcBits        = 16,  // holds the program's size, one past its last address
    parameter int RetireLatency = 0
) (
    input  logic              clk_i,
    input  logic              clear_i,
    // The host.
    input  logic              start_i,
    input  logic              pause_i,
    input  logic              at_limit_i,  // once the instruction that is executing has retired
    input  logic              write_pc_i,
    input  logic              write_flags_i,
    input  logic [PcBits-1:0] data_i,
    input  logic              host_owns_i,
    input  logic [4:0]        stack_number_i,
    input  logic [PcBits-1:0] program_size_i,
    output logic [2:0]        state_o,
    output logic [PcBits-1:0] pc_o,
    output logic [PcBits-1:0] fetch_o,         // counts only with `advances_o`
    output logic              inexact_o,
    output logic [3:0]        trap_cause_o,
    output logic [PcBits-1:0] trap_pc_o,
    output logic [31:0]       trap_value_o,
    output logic [5:0]        stack_depth_o,
    output logic [PcBits-1:0] stack_entry_o,
    // The word that is being decoded.
    input  logic              next_branches_i,
    input  logic              next_jumps_i,
    input  logic [37:0]       next_target_i,
    // The series unit's scoreboard.
    input  logic              series_idle_i,
    output logic              rests_o,         // this cycle is not counted
    input  logic              wakes_i,
    // The instruction; an illegal one has the opcode 0.
    input  logic [7:0]        opcode_i,
    input  logic              uses_lanes_i,
    input  logic              drains_i,
    input  logic [63:0]       value_i,
    input  logic              has_term_i,
    input  logic              equal_i,
    input  logic              less_i,
    input  logic              undecided_i,
    input  logic              blocked_i,
    input  logic              done_i,
    input  logic [3:0]        trap_i,
    input  logic              inexact_i,
    output logic              fetched_o,
    output logic              next_fetched_o,  // the word that is being decoded is in the program
    output logic              advances_o,      // and may execute from the next cycle on
    output logic              executing_o,
    output logic              run_o,           // executing, and no longer waiting to begin
    output logic [6:0]        step_o,
    output logic              retire_o,
    output logic              redirects_o,
    output logic [3:0]        trap_o
);

  logic [PcBits-1:0] guard_pc_q, successor, decoded_pc_q;
  logic [3:0]        fault;
  logic [5:0]        guard_depth_q;
  logic pausing_q, guarded_q, rounded_q, decoding, pauses, jumps, in_program, completes, catches;
  logic redirected_q, after_lanes_q, stops, begins, executes, surprises;
  logic expects_jump, expects_jump_q;

  assign fetched_o  = pc_o != program_size_i;
  assign in_program = value_i < 64'(program_size_i);
  assign decoding   = state_o == isa_pkg::StateRunning && !executing_o;
  assign stops      = pausing_q || at_limit_i;
  assign pauses     = decoding && stops;

  // The record units need a cycle to clear between two instructions that use the lanes. A late
  // retirement gives them that cycle.
  assign run_o = executing_o && !(drains_i && !series_idle_i) &&
                 !(RetireLatency == 0 && uses_lanes_i && after_lanes_q);
  assign next_fetched_o = decoded_pc_q != program_size_i;

  always_comb begin
    case (opcode_i)
      isa_pkg::OpJump, isa_pkg::OpCall: jumps = 1'b1;
      isa_pkg::OpBterm:                 jumps = has_term_i;
      isa_pkg::OpIbeq, isa_pkg::OpBeq:  jumps = equal_i;
      isa_pkg::OpIbne, isa_pkg::OpBne:  jumps = !equal_i;
      isa_pkg::OpIblt, isa_pkg::OpBlt:  jumps = less_i;
      isa_pkg::OpIbge, isa_pkg::OpBge:  jumps = !less_i;
      default:                          jumps = 1'b0;
    endcase

    // Only a fault can be caught, so the fetch need not wait for the checks that follow.
    fault = opcode_i == isa_pkg::OpFail ? isa_pkg::TrapSoftware :
            undecided_i && opcode_i != isa_pkg::OpCmp ? isa_pkg::TrapHorizon : trap_i;

    if (fault != isa_pkg::TrapNone) begin
      trap_o = fault;
    end else if (opcode_i == '0) begin
      trap_o = fetched_o ? isa_pkg::TrapIllegalInstruction : isa_pkg::TrapBadAddress;
    end else if ((jumps || opcode_i == isa_pkg::OpGuard) && !in_program) begin
      trap_o = isa_pkg::TrapBadAddress;
    end else if (opcode_i == isa_pkg::OpCall && stack_depth_o[5]) begin
      trap_o = isa_pkg::TrapStackOverflow;
    end else if (opcode_i == isa_pkg::OpRet && stack_depth_o == '0) begin
      trap_o = isa_pkg::TrapStackUnderflow;
    end else begin
      trap_o = isa_pkg::TrapNone;
    end
  end

  assign retire_o  = run_o && done_i && !clear_i;
  assign completes = retire_o && trap_o == isa_pkg::TrapNone;
  assign catches   = guarded_q && fault >= isa_pkg::TrapDivisionByZero;

  assign advances_o  = !executing_o || (run_o && done_i);
  assign surprises   = catches || jumps != expects_jump_q || opcode_i == isa_pkg::OpRet;
  assign redirects_o = surprises || trap_o != isa_pkg::TrapNone;
  assign rests_o     = !executing_o && !redirected_q;

  // An output that found the queue full has to be fetched again.
  assign begins   = decoding && decoded_pc_q == pc_o && (redirected_q || wakes_i);
  assign executes = !executing_o ? begins && !stops :
                    advances_o ? !redirects_o && !stops && opcode_i != isa_pkg::OpHalt : !blocked_i;

  assign successor = catches ? guard_pc_q : jumps ? value_i[PcBits-1:0] :
                     opcode_i == isa_pkg::OpRet ? stack_entry_o : pc_o + 1'b1;
  assign expects_jump = next_jumps_i || (next_branches_i && next_target_i <= 38'(decoded_pc_q));
  assign fetch_o = !executing_o && !begins ? pc_o : executing_o && surprises ? successor :
                   expects_jump ? next_target_i[PcBits-1:0] : decoded_pc_q + 1'b1;

  // A `ret` may come straight after a `call`.
  bypass_ram #(.Width(PcBits), .Depth(32)) u_stack (
      .clk_i, .write_i(completes && opcode_i == isa_pkg::OpCall),
      .write_address_i(stack_depth_o[4:0]), .write_data_i(pc_o + 1'b1), .read_i(1'b1),
      .read_address_i(host_owns_i ? stack_number_i :
                      stack_depth_o[4:0] - 5'(!(executing_o && opcode_i == isa_pkg::OpCall))),
      .read_data_o(stack_entry_o));

  always_ff @(posedge clk_i) begin
    executing_o  <= executes;
    step_o       <= run_o && !done_i ? step_o + 1'b1 : '0;
    rounded_q    <= run_o && !done_i && (rounded_q || inexact_i);
    pausing_q    <= state_o == isa_pkg::StateRunning && (pausing_q || pause_i);
    redirected_q <= retire_o && redirects_o;
    if (advances_o) {decoded_pc_q, expects_jump_q} <= {fetch_o, expects_jump};
    if (completes || (retire_o && catches)) pc_o <= successor;
    if (retire_o || (executing_o && uses_lanes_i)) after_lanes_q <= retire_o && uses_lanes_i;

    if (start_i) state_o <= isa_pkg::StateRunning;
    if (pauses) state_o <= isa_pkg::StatePaused;
    if (write_pc_i) pc_o <= data_i;
    if (write_flags_i) inexact_o <= data_i[0];

    if (completes) begin
      inexact_o <= opcode_i == isa_pkg::OpSetflags ? value_i[0]
                                                   : inexact_o || rounded_q || inexact_i;
      case (opcode_i)
        isa_pkg::OpHalt:    state_o <= isa_pkg::StateHalted;
        isa_pkg::OpCall:    stack_depth_o <= stack_depth_o + 1'b1;
        isa_pkg::OpRet:     stack_depth_o <= stack_depth_o - 1'b1;
        isa_pkg::OpUnguard: guarded_q <= 1'b0;
        isa_pkg::OpGuard: begin
          guarded_q     <= 1'b1;
          guard_pc_q    <= value_i[PcBits-1:0];
          guard_depth_q <= stack_depth_o;
        end
        default: ;
      endcase
    end else if (retire_o) begin
      trap_cause_o <= trap_o;
      trap_pc_o    <= pc_o;
      trap_value_o <= trap_o == isa_pkg::TrapSoftware ? value_i[31:0] : '0;
      if (catches) begin
        guarded_q     <= 1'b0;
        stack_depth_o <= guard_depth_q;
      end else begin
        state_o <= isa_pkg::StateTrapped;
      end
    end

    if (clear_i) begin
      state_o       <= isa_pkg::StateReady;
      pc_o          <= '0;
      executing_o   <= 1'b0;
      after_lanes_q <= 1'b0;
      inexact_o     <= 1'b0;
      guarded_q     <= 1'b0;
      stack_depth_o <= '0;
      trap_cause_o  <= isa_pkg::TrapNone;
      trap_pc_o     <= '0;
      trap_value_o  <= '0;
    end
  end

endmodule
