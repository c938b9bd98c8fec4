// Rows of digits as a table, CSV or JSON, streamed in constant memory.
#pragma once

#include <cstdio>
#include <span>
#include <string>
#include <vector>

#include "emu/format.hpp"
#include "host/base/text/output_format.hpp"

namespace grossone {

/// The significant digits that a table shows: 7, 10 or 32.
int table_digits(Format format);

/// JSON is {"version": 1, "columns": [...], "rows": [[...], ...], "failure": null or "..."}.
/// Nothing is written before the first row or `finish`, so a refused run leaves no output.
class RowWriter {
 public:
  RowWriter(std::FILE* out, OutputFormat style, Format format, std::vector<std::string> columns);

  void write(std::span<const Bits> digits);
  /// For rows whose first column is a whole number, such as an order.
  void write(std::int64_t label, std::span<const Bits> digits);
  void flush();
  /// False once a write has failed.
  [[nodiscard]] bool good() const { return error_ == 0; }
  /// Completes the output, with the reason if the run ended early. Throws RunError unless good.
  void finish(const std::string& failure = "");

 private:
  void write_header();
  void begin_row();
  void write_cell(std::string_view text);
  void write_digit(Bits digit);
  void end_row(std::span<const Bits> digits);

  std::FILE* out_;
  OutputFormat style_;
  Format format_;
  std::vector<std::string> columns_;
  std::vector<std::size_t> widths_;
  std::string buffer_;
  std::size_t column_ = 0;
  bool begun_ = false;
  int error_ = 0;
};

}  // namespace grossone
