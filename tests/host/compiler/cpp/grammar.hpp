// The expressions and plain statements of random programs.
//
// In a pattern, $X is an operand of kind X that C++ may evaluate in any order, @X is one whose turn
// is fixed, ?X is quiet, !X is a constant, and #X is a place that can be changed. {a|b} is a
// choice.
//
// No pattern overflows, since each kind of integer has its bound:
//   i  int to 2^9      I  int to 2^20      l  long to 2^25      L  long to 2^51
//   d  int from 1 to 2^9 in size
// The other kinds are R for a Record, r for what converts to one, P for a Power, B for a bool, E
// for a plain enum, K for a scoped one, s for the address of a series, and S for a statement.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace grossone::test {

/// What an expression may do. Each level includes those before it.
enum class Level : std::uint8_t {
  constant,
  quiet,    ///< read variables
  loud,     ///< trap, or round
  effects,  ///< change variables, or look at the inexact flag
  outward,  ///< of a statement: change what outlives the function
};

struct Rule {
  char kind = 'R';
  Level level = Level::constant;
  int weight = 1;
  std::string_view pattern;
};

// clang-format off
inline constexpr auto kRules = [] {
  using enum Level;
  return std::to_array<Rule>({
    {'i', constant, 6, "{0|1|2|3|4|5|7|8|12|64|255|0x1f|0b101|017|(-1)|(-2)|(-7)|(-128)}"},
    {'i', constant, 3, "($I {% 500|% 8|% -3|% 1|& 255|& 1|>> 11|/ 4096|/ -2050})"},
    {'i', constant, 1, "($I % $d)"},
    {'i', constant, 1, "int($L {% 257|% 512|& 127|>> 43})"},
    {'i', constant, 1, "($B {+|-|*|&|^} $B)"},
    {'i', constant, 1, "{+$E|int($K)|static_cast<int>($B)|(-$B)|(~$B)}"},
    {'i', quiet,    1, "{cmp($R, $r)|count($R)}"},
    {'d', constant, 2, "{1|2|3|7|8|10|16|(-1)|(-2)|(-8)|(-5)}"},
    {'d', constant, 1, "{(abs($i) / 2 + 1)|(-1 - ($I & 15))}"},

    {'I', constant, 3, "$i"},
    {'I', constant, 1, "{1000|65'536|(-99999)|machine::kLength|machine::kPrecision}"},
    {'I', constant, 3, "($i {+|-|*} $i)"},
    {'I', constant, 4, "(($I {+|-|&|^|\\|} $I) {/ 4|% 100003|>> 2|& 0xffff})"},
    {'I', quiet,    3, "(({$I|-($I)|$I - $I|$I + $I + 1}) * {3|12|-7} % 10007)"},
    {'I', constant, 1, "($I * $i {/ 1024|% 65536})"},
    {'I', constant, 1, "($I / $d)"},
    {'I', constant, 1, "{(-($I))|(~$i)|abs($I)|min($I, $I)|max($I, $i)}"},
    {'I', constant, 1, "((@I << (@I & 31)) {>> 12|% 1000})"},
    {'I', constant, 1, "(@I >> (@I & 7))"},
    {'I', constant, 1, "({int|static_cast<int>|(int)}($L) {/ 4096|% 7777})"},
    {'I', constant, 1, "(@B ? @I : @I)"},
    {'I', effects,  3, "{#I++|#I--|(++#I)|(--#I)|(#I = @I)|(@R, @I)}"},

    {'l', constant, 1, "{0L|1L|(-3L)|210000L|16777217L}"},
    {'l', constant, 2, "{long($I)|($L % 30000001)|($L >> 27)|($L / 134217728)}"},
    {'L', constant, 2, "$l"},
    {'L', constant, 2, "{4294967296|(-2147483649)|137438953471|137438953472|(-68719476737)|(1L << 49)|0x123456789abcL}"},
    {'L', constant, 3, "($l {+|-|*} {$l|$I})"},
    {'L', constant, 3, "(($L {+|-|&|^|\\|} {$L|$I}) {/ 4|/ 5|% 1000000000039|>> 2|& 0xffffffffff})"},
    {'L', constant, 2, "($L {/|%} {$d|(abs($l) + 1)})"},
    {'L', constant, 1, "{(-($L))|(~$l)|abs($L)|min($L, $l)|max($L, $L)}"},
    {'L', constant, 1, "((@L << (@I & 63)) {>> 13|% 99999999977})"},
    {'L', constant, 1, "(@B ? @L : {@L|@I})"},
    {'L', constant, 1, "long($P)"},
    {'L', quiet,    1, "expo($R)"},
    {'L', loud,     1, "(fix($R) % 1000000007)"},
    {'L', effects,  2, "{#L++|(--#L)|(#L = @L)|(#L = @I)}"},

    {'P', constant, 3, "{kUnit|(-kUnit)|(-3 * kUnit)|(kUnit / 2)|(-kUnit / 3)|Power(0)|Power(-1)|kExact}"},
    {'P', constant, 2, "{($i % 5 * kUnit)|($P / 2 + $P / 2)|($P / 2 - $P / 3)|min($P, $P)|max($P, $P)}"},
    {'P', quiet,    3, "{lead|lead|horizon}($R)"},

    {'B', constant, 1, "{true|false}"},
    {'B', constant, 5, "({$I|$i|$L} {<|<=|>|>=|==|!=} {$I|$i})"},
    {'B', constant, 1, "{($P < $P)|($K == $K)|($K >= $K)|($E != $E)|($B == $B)}"},
    {'B', constant, 4, "(@B {&&|\\|\\||and|or} @B)"},
    {'B', constant, 2, "{(!$B)|(!$i)|bool($L)|bool($I & 1)|(@B ? @B : @B)}"},
    {'B', constant, 1, "{({$I|$L} % {2|4|3} {==|!=} 0)|bool($I % 8)}"},
    {'B', quiet,    1, "has_terms($R)"},
    {'B', loud,     4, "($R {<|<=|>|>=|==|!=} $r)"},
    {'B', effects,  2, "{inexact()|(#B = @B)|(#B = @I)}"},

    {'E', constant, 2, "{kLow|kMiddle|kHigh}"},
    {'E', constant, 1, "{Plain($I & 3)|(@B ? @E : @E)}"},
    {'K', constant, 2, "Kind::{first|second|last}"},
    {'K', constant, 1, "{static_cast<Kind>($i)|(@B ? @K : @K)}"},
    {'s', constant, 1, "{0|1|2|3}"},

    // Products and quotients by these have shorter instructions.
    {'r', constant, 4, "{0|1|2|4|3|(-1)|(-2)|0.5|0.25|0.1|1.0|0.0|(-0.5)|1e30|1e-30|2.5e-39|G}"},
    {'r', constant, 6, "$R"},
    {'r', constant, 1, "{$i|$B|$E}"},
    {'r', loud,     1, "{$L|(1 / G)|(G * G)|(2 * G)|shift(Record(1), 2617000)}"},
    {'R', constant, 3, "{G|Record()|Record(1)|Record(3)|Record(-0.7)|Record\\{1.25\\}|exactly(\"1/3\")|exactly(\"2G - 1 + G^-2\")}"},
    {'R', constant, 1, "exactly(\"{1 + G^(-1/2) + O(G^-3)|0.3 + 7G^-1 + O(G^-4)|O(G^-2)|3*2^MIN_EXPONENT + G^-1|2^MAX_EXPONENT - G|2^MIN_EXPONENT/8}\")"},
    {'R', constant, 1, "Record($r)"},
    {'R', constant, 2, "{(-$R)|(+$R)|mag($R)|exact($R)|tail($R)|trunc($R, {-2|-3|-5})}"},
    {'R', constant, 1, "(@B ? @R : {@R|@i|0.5})"},
    {'R', loud,    12, "($R {+|-|*|+|-|*|/} $r)"},
    {'R', loud,     4, "($r {+|-|*|/} $R)"},
    {'R', loud,     1, "{exact|Record}($R / (3 + 1 / G))"},
    {'R', loud,     2, "mac($R, $r, $r)"},
    {'R', loud,     1, "{quo|rem}($R, $r, {0|1|3|127})"},
    {'R', loud,     2, "{shift|trunc|digit}($R, {$P|$i % 4|0|-1})"},
    {'R', loud,     1, "scale($R, {$i|3|machine::kMinExponent|machine::kMaxExponent})"},
    {'R', loud,     1, "{head($R)|weight($R)|unweight($R)|big_o($R)|abs($R)|eval($R, $r)}"},
    {'R', loud,     1, "{{sqrt|exp|sin|atan|floor|log|asinh|trunc}(trunc($R, -3))|{min|max|hypot}($R, $r)}"},
    {'R', effects,  2, "{(#R {=|+=|*=} @r)|(@I, @R)}"},

    {'S', effects, 12, "#R {=|=|=|+=|-=|*=|/=} @r;"},
    {'S', effects,  2, "#R = {G + ?i|?i + 1 / G|1 / (?d - 1 / G)|exact(2 / (?d + 1 / G))};"},
    {'S', effects,  6, "{#I = @I|#L = @L|#B = @B|#I = @i|#I = @L % 1000|#P = @P|#E = @E|#K = @K};"},
    {'S', effects,  3, "({#I|#L} {+=|-=|*=|&=|^=|\\|=} @i) %= {1009|4096};"},
    {'S', effects,  2, "{#I /= @d|#L %= @d|#I >>= @I & 3|(#I <<= 20) >>= 14|#I++|--#L|#B &= @B|#B ^= @B|#P += kUnit};"},
    {'S', effects,  1, "if (@B && @B) fail(\"{this|that}\");"},
    {'S', outward,  8, "{out(@r)|out(@R)|out(@R)|iout(@I)|iout(@L)|iout(@B)};"},
    {'S', outward,  2, "{iout(inexact()); set_inexact(false)|set_inexact(@B)};"},
    {'S', outward,  1, "{set_degree(?I & 7)|sput(@R, ?I & 3)|out({sget|sdigit}(?I & 3))|smag(!s, !s)};"},
    {'S', outward,  1, "s{add|sub|scale|term|next|dot|tail|inner}(!s, !s, !s); out(sget(!s));"},
  });
}();
// clang-format on

}  // namespace grossone::test
