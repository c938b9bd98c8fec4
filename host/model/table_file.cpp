#include "host/model/table_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>

#include "host/base/text/draft.hpp"
#include "host/base/text/rational.hpp"
#include "host/base/text/source.hpp"
#include "host/model/ode_lines.hpp"

namespace grossone::model {
namespace {

/// The largest data memory has room for these and a solver.
constexpr std::size_t kMostPoints = 250'000;

using Fields = std::vector<std::string_view>;

Fields split_fields(std::string_view line, std::string_view separators) {
  Fields fields;
  while (!line.empty()) {
    const std::size_t space = space_length(line);
    if (space > 0 || separators.find(line[0]) != std::string_view::npos) {
      line.remove_prefix(std::max<std::size_t>(space, 1));
      continue;
    }
    std::size_t end = 1;
    while (end < line.size() && separators.find(line[end]) == std::string_view::npos &&
           space_length(line.substr(end)) == 0) {
      ++end;
    }
    fields.push_back(line.substr(0, end));
    line.remove_prefix(end);
  }
  return fields;
}

/// Commas part the fields, unless something else does and the commas stand inside numbers.
Fields fields_of(std::string_view line) {
  // A spreadsheet's mark of an error is a cell, and must not hide its row as a comment.
  constexpr std::array kErrors{"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
  const std::size_t hash = std::min(line.find('#'), line.size());
  const auto is_here = [&](const char* error) { return line.substr(hash).starts_with(error); };
  if (std::ranges::none_of(kErrors, is_here)) line = line.substr(0, hash);
  Fields fields = split_fields(line, ";\"");
  std::erase(fields, ",");
  const bool parted = fields.size() > 1 && std::ranges::none_of(fields, [](std::string_view field) {
                        return field.starts_with(',') || field.ends_with(',');
                      });
  return parted ? fields : split_fields(line, ";\",");
}

/// With a decimal point and a plain minus sign.
std::string plain_decimal(std::string_view field) {
  constexpr std::string_view kMinus = "−";
  std::string decimal(field);
  std::ranges::replace(decimal, ',', '.');
  for (std::size_t at = 0; (at = decimal.find(kMinus)) != std::string::npos;) {
    decimal.replace(at, kMinus.size(), "-");
  }
  return decimal;
}

/// As 1,250 may, but neither 0,125 nor 1,25.
bool may_group_thousands(std::string_view field) {
  field.remove_prefix(std::min(field.find_first_of("0123456789"), field.size()));
  const std::size_t comma = field.find(',');
  return comma <= 3 && field[0] != '0' && field.size() == comma + 4;
}

bool starts_as_number(std::string_view field) {
  const std::string decimal = plain_decimal(field);
  return decimal_length(
             std::string_view(decimal).substr(decimal.find_first_of("+-") == 0 ? 1 : 0)) > 0;
}

mpq_class value_of_decimal(const std::string& decimal) {
  return parse_decimal(decimal).value_or(0);
}

class TableReader {
 public:
  explicit TableReader(const std::string& name) : name_(name) {}

  TableFile read(std::string_view text) {
    for (int number = 1; !text.empty(); ++number) {
      const std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(text.size(), line.size() + 1));
      add_line(number, fields_of(line));
    }
    if (rows_.size() < 2) throw InputError(fmt::format("{} has fewer than two points", name_));
    return rows_[0].numbers.size() == 1 ? counted() : columns(rows_);
  }

 private:
  struct Row {
    int line = 0;
    std::vector<std::string> numbers;
    /// What follows the numbers.
    std::string_view word;
  };

  [[noreturn]] void refuse(int line, std::string_view message) const {
    throw InputError(fmt::format("{}:{}: {}", name_, line, message));
  }

  void add_line(int line, const Fields& fields) {
    if (fields.empty() || (rows_.empty() && is_heading(line, fields))) return;
    Row row{line};
    for (const std::string_view field : fields) {
      std::string decimal = plain_decimal(field);
      if (!parse_decimal(decimal)) {
        if (row.numbers.empty() || starts_as_number(field)) {
          refuse(line, fmt::format("'{:.40}' is not a number", field));
        }
        row.word = field;
        break;
      }
      if (may_group_thousands(field)) {
        refuse(line, fmt::format("the comma in {} may mark decimals or thousands; write a decimal "
                                 "point, and no marks for thousands",
                                 field));
      }
      row.numbers.push_back(std::move(decimal));
    }
    if (rows_.size() >= kMostPoints + 3) {
      refuse(line, fmt::format("a table is limited to {} points", kMostPoints));
    }
    rows_.push_back(std::move(row));
  }

  /// A title, or the columns' names. A line that may be a mistyped point is neither.
  [[nodiscard]] bool is_heading(int line, const Fields& fields) const {
    const std::string_view first = fields[0];
    const std::string_view count = first.size() == 1 ? fields.back() : first.substr(1);
    if (first.find_first_of("is") == 0 && index_value(std::string(count)) &&
        fields.size() == (first.size() == 1 ? 2 : 1)) {
      refuse(line, "tables of steps or splines are not supported");
    }
    return !starts_as_number(first) && (fields.size() != 2 || !starts_as_number(fields[1]));
  }

  /// XPPAUT's format: the number of points, the lowest argument, the highest, and the points.
  [[nodiscard]] TableFile counted() const {
    const std::int64_t points = index_value(rows_[0].numbers[0]).value_or(0);
    if (points < 2 || rows_.size() < 4 || rows_[1].numbers.size() + rows_[2].numbers.size() != 2 ||
        value_of_decimal(rows_[1].numbers[0]) >= value_of_decimal(rows_[2].numbers[0])) {
      refuse(rows_[0].line,
             "a table has two columns, x and y, or else starts with three lines: its number of "
             "points, its lowest argument and its highest");
    }
    const std::span<const Row> body = std::span(rows_).subspan(3);
    if (std::ssize(body) != points) {
      refuse(rows_[0].line,
             fmt::format("this file promises {} values, but has {}", points, body.size()));
    }
    TableFile table{rows_[1].numbers[0], rows_[2].numbers[0]};
    if (body[0].numbers.size() > 1) return columns_between(body, table.low, table.high);
    for (const Row& row : body) {
      if (row.numbers.size() > 1) refuse(row.line, "expected one value, as on the lines above");
      table.values.push_back(row.numbers[0]);
    }
    return table;
  }

  [[nodiscard]] TableFile columns_between(std::span<const Row> rows, const std::string& low,
                                          const std::string& high) const {
    TableFile table = columns(rows);
    if (value_of_decimal(table.low) != value_of_decimal(low) ||
        value_of_decimal(table.high) != value_of_decimal(high)) {
      refuse(rows[0].line, fmt::format("the first column runs from {} to {}, but the lines above "
                                       "it say from {} to {}",
                                       table.low, table.high, low, high));
    }
    return table;
  }

  [[nodiscard]] TableFile columns(std::span<const Row> rows) const {
    TableFile table;
    mpq_class first_step;
    bool even = true;
    for (const Row& row : rows) {
      if (!row.word.empty()) refuse(row.line, fmt::format("'{:.40}' is not a number", row.word));
      if (row.numbers.size() != 2) {
        refuse(row.line,
               fmt::format("expected two numbers, x and y, but found {}", row.numbers.size()));
      }
      if (!table.arguments.empty()) {
        const mpq_class step =
            value_of_decimal(row.numbers[0]) - value_of_decimal(table.arguments.back());
        if (first_step == 0) first_step = step;
        if (sgn(step) * sgn(first_step) <= 0) {
          refuse(row.line, fmt::format("x must keep rising or keep falling, but {} follows {}",
                                       row.numbers[0], table.arguments.back()));
        }
        even = even && step == first_step;
      }
      table.arguments.push_back(row.numbers[0]);
      table.values.push_back(row.numbers[1]);
    }
    if (first_step < 0) {
      std::ranges::reverse(table.arguments);
      std::ranges::reverse(table.values);
    }
    table.low = table.arguments.front();
    table.high = table.arguments.back();
    if (even) table.arguments.clear();
    return table;
  }

  const std::string& name_;
  std::vector<Row> rows_;
};

}  // namespace

std::shared_ptr<const TableFile> TableFolder::read(const std::string& file) {
  if (!allow_outside) require_inside(file, path);
  std::shared_ptr<const TableFile>& table = files[real_path(file)];
  if (!table) {
    table = std::make_shared<const TableFile>(TableReader(file).read(read_text(file)));
    names.push_back(file);
  }
  return table;
}

}  // namespace grossone::model
