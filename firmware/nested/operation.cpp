// The evaluator's program for nested values: one operation in each run.
//
// The host puts a plain operand in nested_operands, and a nested one in the slot of its number. An
// operation of one input gets zero as its second.

#include "nested/functions.hpp"

// The result is then the first of nested_operands.
constexpr long kPlainResult = -1;

extern "C" {
Value nested_apply(Value a, Value b, long routine);

long nested_routine = 0;
// The scales in the operands' exponents, each after those that it is made of.
Bounded nested_inputs[kScales];
long nested_input_count = 0;
// The place of the first term, or kPlainResult.
long nested_result = 0;
}

// False if the routine has failed, as it does where no record can hold its value.
bool try_plain() {
  try {
    nested_operands[0] = plain_result();
    return true;
  } catch (Trap trap) {
    forget(kAssumed);
    // Unguarded, so that its trap reaches the host.
    if (trap != Trap::software && trap != Trap::power_overflow) plain_result();
  }
  return false;
}

void rank_inputs() {
  begin_table();
  for (long i = 0; i < nested_input_count; ++i) {
    const long rank = rank_of(with_ranks(nested_inputs[i]));
    nested_ranks[numbered_scales++] = rank;
  }
}

Value operand(int number) {
  if (((nested_kinds >> number) & 1) == 0) return value_of(nested_operands[number]);
  const Value a = new_slot();
  for (long i = a.first; !is_end(i); ++i) term(i).exponent = with_ranks(term(i).exponent);
  check_order(a);
  return a;
}

// Traps as a digit that is too large does.
Record overflow() { return scale(Record(2), kMaxExponent); }

int main() {
  is_in_doubt = is_noted(kSwallowed);
  nested_result = kPlainResult;
  if (operands_are_plain() && try_plain()) return 0;
  slots = {};
  has_overflowed = false;
  rank_inputs();
  const Value a = operand(0);
  const Value b = operand(1);
  const Value result = nested_apply(a, b, nested_routine);
  check_order(result);
  if (has_overflowed && is_horizon(digit_at(result.first))) overflow();
  for (long i = result.first; is_noted(kCaps) && !is_end(i); ++i) {
    term(i).digit.bounds = capped(term(i).digit, kFreshBits);
  }
  const Plain plain = as_plain(result);
  nested_operands[0] = plain.value;
  if (!plain.exists) nested_result = result.first;
}
