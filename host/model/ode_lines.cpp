#include "host/model/ode_lines.hpp"

#include <fmt/core.h>

#include <cctype>

#include "host/base/text/rational.hpp"
#include "host/base/text/unicode.hpp"
#include "host/model/formula.hpp"
#include "host/model/unsupported.hpp"

namespace grossone::model {
namespace {

constexpr std::size_t kNowhere = std::string::npos;
constexpr std::int64_t kMaxIndex = 1'000'000'000;

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(space_length(text));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

bool is_comment(std::string_view line) { return line.empty() || line.find_first_of("#\"%") == 0; }

bool is_name_byte(char byte) {
  return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_';
}

/// The offsets of "[", of ".." if there is one inside, and of "]".
struct Bracket {
  std::size_t open = 0;
  std::size_t dots = kNowhere;
  std::size_t close = 0;
};

std::vector<Bracket> brackets_of(const PlacedText& line) {
  const std::string_view text = line.text;
  std::vector<Bracket> brackets;
  for (std::size_t open = text.find('['); open != kNowhere; open = text.find('[', open + 1)) {
    const std::size_t close = text.find_first_of("[]", open + 1);
    if (close == kNowhere || text[close] != ']') {
      throw Fault{line.places[open], "this '[' is never closed"};
    }
    if (text.substr(close).starts_with("]{") && open >= 3 &&
        lower_case(text.substr(open - 3, 3)) == "int") {
      throw unsupported(line.places[open - 3], "integral equations", text.substr(open - 3, 3));
    }
    const std::size_t dots = text.substr(open, close - open).find("..");
    brackets.push_back({open, dots == kNowhere ? dots : open + dots, close});
  }
  return brackets;
}

std::int64_t combine(const Item& item, std::int64_t a, std::int64_t b) {
  if (item.op == Op::add) return a + b;
  if (item.op == Op::subtract) return a - b;
  if (item.op == Op::multiply) return a * b;
  if (b == 0 || a % b != 0) throw Fault{item.place, "this index is not a whole number"};
  return a / b;
}

class LineReader {
 public:
  LineReader(std::string_view text, const LineHooks& hooks) : text_(text), hooks_(hooks) {}

  void run() {
    while (more()) {
      const std::string_view line = next_line();
      try {
        if (opens_block(line)) {
          read_block(line);
        } else if (is_comment(line)) {
          skip_comment(line);
        } else {
          expand(joined(line));
        }
      } catch (const Fault& fault) {
        hooks_.on_fault(fault);
      }
    }
  }

 private:
  struct Range {
    std::int64_t first = 0;
    std::int64_t last = 0;

    [[nodiscard]] std::int64_t step() const { return last < first ? -1 : 1; }
    [[nodiscard]] std::int64_t end() const { return last + step(); }
  };

  [[nodiscard]] bool more() const { return !ended_ && next_ < text_.size(); }
  [[nodiscard]] Place place_of(std::string_view piece) const {
    return static_cast<Place>(piece.data() - text_.data());
  }

  std::string_view next_line() {
    const std::string_view line = text_.substr(next_, text_.find('\n', next_) - next_);
    next_ += line.size() + 1;
    return trimmed(line);
  }

  /// As in XPPAUT, a comment can be continued too.
  void skip_comment(std::string_view line) {
    if (lower_case(line.substr(0, 9)) == "#include " &&
        trimmed(line.substr(9)).find(' ') == kNowhere) {
      throw unsupported(place_of(line), "included files", "#include");
    }
    while (line.ends_with('\\') && more()) {
      line = next_line();
      if (is_comment(line)) continue;
      hooks_.on_warning(
          {place_of(line), "this line is part of the comment above, which ends in '\\'"});
    }
  }

  PlacedText joined(std::string_view line) {
    PlacedText statement;
    while (true) {
      // In an integral's braces '#' is a convolution, but the parser refuses that before it.
      line = trimmed(line.substr(0, line.find('#')));
      if (const std::size_t escape = line.find(kShownEscape); escape != kNowhere) {
        throw Fault{place_of(line.substr(escape)),
                    "this is a terminal's colour code; save the model as plain text"};
      }
      const bool continued = line.ends_with('\\');
      statement.append(line.substr(0, line.size() - (continued ? 1 : 0)), place_of(line));
      if (statement.text.size() > kMaxStatementBytes) {
        throw Fault{statement.places[0],
                    fmt::format("a statement is limited to {} KiB", kMaxStatementBytes >> 10)};
      }
      if (!continued || !more()) return statement;
      const std::size_t start = next_;
      line = next_line();
      if (place_of(line) > start) statement.append(" ", place_of(line) - 1);
    }
  }

  static bool opens_block(std::string_view line) {
    return line.starts_with("%[") && line.find(']') != kNowhere && line.find("..") < line.find(']');
  }

  void read_block(std::string_view header) {
    const PlacedText head(header.substr(0, header.find(']') + 1), place_of(header));
    const Range range = range_of(head, brackets_of(head).front());
    std::vector<PlacedText> body;
    while (true) {
      if (!more()) throw Fault{place_of(header), "this block needs a line with '%' to end it"};
      const std::string_view line = next_line();
      if (opens_block(line)) throw Fault{place_of(line), "array blocks do not nest"};
      if (line.starts_with('%')) break;
      if (is_comment(line)) {
        skip_comment(line);
      } else {
        body.push_back(joined(line));
      }
    }
    for (std::int64_t j = range.first; j != range.end() && !body.empty(); j += range.step()) {
      for (const PlacedText& line : body) emit(line, brackets_of(line), j);
    }
  }

  void expand(const PlacedText& line) {
    std::vector<Bracket> brackets = brackets_of(line);
    for (Bracket& bracket : brackets) {
      if (bracket.dots == kNowhere) continue;
      const Range range = range_of(line, bracket);
      for (std::int64_t j = range.first; j != range.end(); j += range.step()) {
        emit(line, brackets, j, &bracket);
      }
      return;
    }
    emit(line, brackets, std::nullopt);
  }

  [[nodiscard]] Range range_of(const PlacedText& line, const Bracket& bracket) const {
    std::size_t start = bracket.open + 1;
    if (lower_case(line.text.substr(start, 2)) == "j=") start += 2;
    const std::size_t after_dots = line.text.find_first_not_of('.', bracket.dots);
    const Range range{index(line, start, bracket.dots, std::nullopt),
                      index(line, after_dots, bracket.close, std::nullopt)};
    const Place place = line.places[bracket.open];
    if (after_dots > bracket.dots + 2 || range.last < range.first) {
      hooks_.on_warning(
          {place, fmt::format("as in XPPAUT, this range runs from {} {}to {}", range.first,
                              range.step() < 0 ? "down " : "", range.last)});
    }
    if (std::abs(range.last - range.first) >= kMaxArrayLength) {
      throw Fault{place, fmt::format("an array is limited to {} elements", kMaxArrayLength)};
    }
    return range;
  }

  /// Replaces each bracket with its value; the one that gave the range stands for j.
  void emit(const PlacedText& line, const std::vector<Bracket>& brackets,
            std::optional<std::int64_t> j, const Bracket* range = nullptr) {
    if (ended_) return;
    expanded_ += line.text.size();
    if (expanded_ > kMaxExpandedBytes) {
      throw Fault{line.places[0], fmt::format("the arrays expand to more than {} MiB of text",
                                              kMaxExpandedBytes >> 20)};
    }
    PlacedText statement;
    std::size_t done = 0;
    for (const Bracket& bracket : brackets) {
      const Place place = line.places[bracket.open];
      if (bracket.dots != kNowhere && &bracket != range) {
        throw Fault{place, "a statement takes one range; write [j] here"};
      }
      const std::int64_t value =
          &bracket == range ? j.value_or(0) : index(line, bracket.open + 1, bracket.close, j);
      if (value < 0 && bracket.open > 0 && is_name_byte(line.text[bracket.open - 1])) {
        throw Fault{place, fmt::format("this index comes to {}, and none can be negative", value)};
      }
      statement.append(line, done, bracket.open);
      for (const char byte : value < 0 ? fmt::format("({})", value) : std::to_string(value)) {
        statement.append({&byte, 1}, place);
      }
      done = bracket.close + 1;
    }
    statement.append(line, done, line.text.size());
    ended_ = !hooks_.on_statement(statement, range != nullptr);
  }

  [[nodiscard]] std::int64_t leaf(const Item& item, std::optional<std::int64_t> j) const {
    if (item.kind == Item::Kind::name && lower_case(item.text) == "j") {
      if (j) return *j;
      throw Fault{item.place, "j needs a range, as in x[1..10]'=-x[j]"};
    }
    std::optional<std::int64_t> value;
    if (item.kind == Item::Kind::number) value = index_value(item.text);
    if (item.kind == Item::Kind::name) value = hooks_.whole_number(item.text);
    if (value) return *value;
    throw Fault{item.place,
                "an index takes j, whole numbers, earlier parameters that are whole numbers, "
                "and + - * /"};
  }

  [[nodiscard]] std::int64_t index(const PlacedText& line, std::size_t from, std::size_t to,
                                   std::optional<std::int64_t> j) const {
    PlacedText inside;
    inside.append(line, from, to);
    Tokens tokens(inside);
    const Formula formula = parse_formula(tokens, Grammar::ode);
    if (!tokens.at_end()) throw tokens.expected("']'");
    std::vector<std::int64_t> stack;
    for (const Item& item : formula.items) {
      if (item.op == Op::negate) {
        stack.back() = -stack.back();
      } else if (item.op >= Op::add && item.op <= Op::divide) {
        const std::int64_t right = stack.back();
        stack.pop_back();
        stack.back() = combine(item, stack.back(), right);
      } else {
        stack.push_back(leaf(item, j));
      }
      if (std::abs(stack.back()) > kMaxIndex) throw Fault{item.place, "this index is too large"};
    }
    return stack.back();
  }

  std::string_view text_;
  const LineHooks& hooks_;
  std::size_t next_ = 0;
  std::size_t expanded_ = 0;
  bool ended_ = false;
};

}  // namespace

void read_statements(std::string_view text, const LineHooks& hooks) {
  LineReader(text, hooks).run();
}

std::optional<std::int64_t> index_value(const std::string& decimal) {
  const std::optional<mpq_class> value = parse_decimal(decimal);
  if (!value || value->get_den() != 1 || abs(*value) > kMaxIndex) return std::nullopt;
  return value->get_num().get_si();
}

}  // namespace grossone::model
