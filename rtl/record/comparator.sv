// Orders two records, a pair of terms a cycle, and stops at the first pair that differs.
module comparator #(
    parameter int DigitBits = 64
) (
    input  record_pkg::count_t   step_i,  // the terms are number step_i - 1
    input  record_pkg::count_t   left_count_i,
    input  record_pkg::power_t   left_horizon_i,
    input  logic [DigitBits-1:0] left_digit_i,
    input  record_pkg::power_t   left_power_i,
    input  record_pkg::count_t   right_count_i,
    input  record_pkg::power_t   right_horizon_i,
    input  logic [DigitBits-1:0] right_digit_i,
    input  record_pkg::power_t   right_power_i,
    output logic                 done_o,
    output logic [2:0]           order_o  // signed: -1, 0, 1, or 2 for undecided
);

  record_pkg::wide_t horizon, left, right;
  logic has_left, has_right, left_negative, right_negative, same_power, left_leads, exhausted, less;

  // The terms come late in the cycle, so they are compared before it is asked whether they exist.
  assign horizon        = record_pkg::widen(record_pkg::higher(left_horizon_i, right_horizon_i));
  assign left           = record_pkg::widen(left_power_i);
  assign right          = record_pkg::widen(right_power_i);
  assign has_left       = step_i <= left_count_i;
  assign has_right      = step_i <= right_count_i;
  assign left_negative  = left_digit_i[DigitBits-1];
  assign right_negative = right_digit_i[DigitBits-1];
  assign same_power     = has_left && has_right && left == right;
  assign left_leads     = has_left && (!has_right || record_pkg::above(left, right));
  assign exhausted      = !(has_left && record_pkg::above(left, horizon)) &&
                          !(has_right && record_pkg::above(right, horizon));

  always_comb begin
    if (!same_power) less = left_leads ? left_negative : !right_negative;
    else if (left_negative != right_negative) less = left_negative;
    else less = left_negative != (left_digit_i[DigitBits-2:0] < right_digit_i[DigitBits-2:0]);

    if (exhausted) order_o = horizon[39:0] == record_pkg::NoHorizon ? 3'd0 : 3'd2;
    else order_o = less ? 3'b111 : 3'd1;
  end

  assign done_o = step_i != '0 && (exhausted || !same_power || left_digit_i != right_digit_i);

endmodule
