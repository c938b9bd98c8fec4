// Runs passes: running sum + the lanes' rows. Each cycle it issues one token, for the highest power
// that any stream has next; an empty token closes the pass.
//
// Terms that no later row can reach are final and go to the result. The rest go to one of two
// scratch records, which the next pass starts to read while they are still being written.
module merger #(
    parameter int DigitBits   = 64,
    parameter int Length      = 32,
    parameter int Lanes       = 1,
    parameter int ScratchPage = 65
) (
    input  logic                       clk_i,
    input  logic                       run_i,
    input  record_pkg::pass_t          pass_i,
    input  logic [DigitBits-1:0]       factor_i,
    output logic                       ending_o,      // the closing token is issued
    output logic                       closed_o,      // it leaves the lanes
    output logic                       stalled_o,     // the sum's next term is still in the lanes
    output record_pkg::power_t         horizon_o,     // after the last pass that closed
    output record_pkg::power_t         new_horizon_o, // with this pass's cut
    // The first pass's sum, and the operand that the rows are made of.
    input  logic [6:0]                 sum_page_i,
    input  record_pkg::count_t         sum_count_i,
    input  logic [6:0]                 row_page_i,
    input  record_pkg::count_t         row_count_i,
    // The term RAM, whose read ports are the merger's while `reading_o` is set.
    output logic                       reading_o,
    output record_pkg::place_t         sum_place_o,
    input  record_pkg::power_t         sum_power_i,
    output record_pkg::place_t         row_place_o,
    input  logic [DigitBits-1:0]       row_digit_i,
    input  record_pkg::power_t         row_power_i,
    output logic                       scratch_write_o,
    output record_pkg::place_t         scratch_place_o,
    // The lanes.
    output logic                       issue_o,
    output record_pkg::token_t         token_o,
    output logic                       has_sum_o,
    output logic [Lanes*DigitBits-1:0] factors_o,
    output logic [Lanes*DigitBits-1:0] rows_o,
    output logic [Lanes-1:0]           has_rows_o,
    output logic [3:0]                 products_o,
    output logic [3:0]                 sums_o,
    input  logic                       exit_valid_i,
    input  logic                       exit_term_i,
    input  record_pkg::token_t         exit_token_i
);

  // Streams 0 to Lanes - 1 are the rows, and the last is the sum.
  localparam int Streams = Lanes + 1;

  logic [Streams-1:0]    valid, take;
  logic [Streams*42-1:0] powers;
  logic                  issuing_q;

  for (genvar k = 0; k < Lanes; k++) begin : g_row
    record_pkg::count_t index, next_index, available;
    assign available = k == 0 ? row_count_i : g_row[0].index;
    row_stream #(.DigitBits(DigitBits), .Length(Length), .Lane(k)) u_row (
        .clk_i, .run_i,
        .load_i(pass_i.load && pass_i.lane == 3'(k)), .has_row_i(pass_i.has_row),
        .factor_digit_i(factor_i), .factor_power_i(pass_i.factor_power),
        .start_i(pass_i.start), .skip_lead_i(pass_i.skip_leads), .take_i(take[k]),
        .available_i(available), .first_takes_i(take[0]),
        .digit_i(row_digit_i), .power_i(row_power_i),
        .index_o(index), .next_index_o(next_index), .factor_o(factors_o[k*DigitBits+:DigitBits]),
        .valid_o(valid[k]), .digit_o(rows_o[k*DigitBits+:DigitBits]), .power_o(powers[k*42+:42]));
    if (k > 0) begin : g_follower
      logic unused_index;
      assign unused_index = ^{index, next_index};
    end
  end

  // The sum. A term written in one cycle can be addressed in the next and used in the one after.
  record_pkg::count_t sum_index_q, sum_index_d, written_q, readable_q, closed_count_q, sum_count;
  logic               from_scratch_q, from_scratch_d, read_bank_q, read_bank_d, write_bank_q;
  logic               sum_complete;

  assign sum_complete = !from_scratch_q || read_bank_q != write_bank_q;
  assign sum_count = !from_scratch_q ? sum_count_i : sum_complete ? closed_count_q : readable_q;
  assign valid[Lanes] = sum_index_q < sum_count;
  assign powers[Lanes*42+:42] = record_pkg::widen(sum_power_i);

  assign stalled_o = issuing_q && !valid[Lanes] && !sum_complete;
  assign issue_o   = issuing_q && !stalled_o;

  // All pairs are compared at once, so that more lanes add no comparator to the longest path.
  record_pkg::power_t power;
  logic               is_final;
  always_comb begin
    power      = '0;
    is_final   = pass_i.all_final;
    products_o = '0;
    for (int k = 0; k < Streams; k++) begin
      take[k] = issue_o && valid[k] &&
                record_pkg::above(powers[k*42+:42], record_pkg::widen(horizon_o));
      for (int j = 0; j < Streams; j++) begin
        if (j != k && valid[j] && record_pkg::above(powers[j*42+:42], powers[k*42+:42])) begin
          take[k] = 1'b0;
        end
      end
      power = power | (take[k] ? powers[k*42+:40] : '0);
      if (take[k] && record_pkg::above(powers[k*42+:42], pass_i.final_above)) is_final = 1'b1;
      if (k < Lanes) products_o = products_o + 4'(take[k]);
    end
  end

  assign ending_o   = issue_o && take == '0;
  assign has_rows_o = take[Lanes-1:0];
  assign has_sum_o  = take[Lanes];
  assign sums_o     = products_o - 4'(!has_sum_o && products_o != '0);

  always_comb begin
    token_o          = '0;
    token_o.power    = power;
    token_o.closes   = ending_o;
    token_o.is_final = is_final;
  end

  assign sum_index_d    = pass_i.start ? 7'(pass_i.skip_leads) :
                          take[Lanes] ? sum_index_q + 1'b1 : sum_index_q;
  assign from_scratch_d = from_scratch_q || ending_o;
  assign read_bank_d    = read_bank_q ^ (ending_o && from_scratch_q);
  assign reading_o      = pass_i.start || (issuing_q && !ending_o);
  assign sum_place_o    = {from_scratch_q ? 7'(ScratchPage) + 7'(read_bank_q) : sum_page_i,
                           sum_index_d};
  assign row_place_o    = {row_page_i, g_row[0].next_index};

  assign closed_o        = exit_valid_i && exit_token_i.closes;
  assign scratch_write_o = run_i && exit_term_i && !exit_token_i.is_final;
  assign scratch_place_o = {7'(ScratchPage) + 7'(write_bank_q), written_q};

  always_ff @(posedge clk_i) begin
    sum_index_q    <= sum_index_d;
    issuing_q      <= run_i && reading_o;
    from_scratch_q <= run_i && from_scratch_d;
    read_bank_q    <= run_i && read_bank_d;
    write_bank_q   <= run_i && (write_bank_q ^ closed_o);
    written_q      <= !run_i || closed_o ? '0 : scratch_write_o ? written_q + 1'b1 : written_q;
    readable_q     <= closed_o ? '0 : written_q;
    if (closed_o) closed_count_q <= written_q;

    // A cut takes effect only when its pass closes: lanes before the one that cut must go on,
    // since they may still round or overflow.
    if (pass_i.set_horizon) begin
      horizon_o     <= pass_i.horizon;
      new_horizon_o <= pass_i.horizon;
    end else if (closed_o) begin
      horizon_o <= new_horizon_o;
    end else if (exit_valid_i && exit_token_i.cut) begin
      new_horizon_o <= exit_token_i.power;
    end
  end

  logic unused_fields;
  assign unused_fields = ^{pass_i.last_lane, exit_token_i.inexact, exit_token_i.overflow};

endmodule
