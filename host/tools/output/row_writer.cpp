#include "host/tools/output/row_writer.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "emu/error.hpp"
#include "host/base/text/csv.hpp"
#include "host/base/text/json.hpp"
#include "host/base/text/numeral.hpp"

namespace grossone {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{1} << 16;

std::string json_string(const std::string& text) {
  std::string quoted = json_text(text);
  quoted.pop_back();
  return quoted;
}

}  // namespace

int table_digits(Format format) {
  if (format == Format::binary32) return 7;
  return format == Format::binary64 ? 10 : 32;
}

RowWriter::RowWriter(std::FILE* out, OutputFormat style, Format format,
                     std::vector<std::string> columns)
    : out_(out), style_(style), format_(format), columns_(std::move(columns)) {
  // A sign, a point and an exponent such as e-10 come on top of the digits.
  const std::size_t width = table_digits(format) + 6;
  for (const std::string& name : columns_) widths_.push_back(std::max(width, name.size()));
}

void RowWriter::write_header() {
  if (style_ == OutputFormat::json) buffer_ += "{\n  \"version\": 1,\n  \"columns\": [";
  column_ = 0;
  for (const std::string& name : columns_) {
    if (style_ == OutputFormat::json) {
      write_cell(json_string(name));
    } else if (style_ == OutputFormat::csv) {
      write_cell(csv_cell(name));
    } else {
      write_cell(fmt::format("{:>{}}", name, widths_[column_]));  // counts characters, not bytes
    }
  }
  buffer_ += style_ == OutputFormat::json ? "],\n  \"rows\": [" : "\n";
}

void RowWriter::begin_row() {
  if (!begun_) write_header();
  if (style_ == OutputFormat::json) buffer_ += begun_ ? ",\n    [" : "\n    [";
  begun_ = true;
  column_ = 0;
}

void RowWriter::write_cell(std::string_view text) {
  if (style_ == OutputFormat::table) {
    const std::size_t width = std::max(widths_.at(column_), text.size());
    buffer_.append(width - text.size() + (column_ > 0 ? 2 : 0), ' ');
  } else if (column_ > 0) {
    buffer_ += ',';
    if (style_ == OutputFormat::json) buffer_ += ' ';
  }
  buffer_ += text;
  ++column_;
}

void RowWriter::write_digit(Bits digit) {
  if (digit == no_value(format_)) {
    write_cell(style_ == OutputFormat::json ? "null" : "");
  } else if (style_ == OutputFormat::table) {
    write_cell(digit_text(format_, digit, table_digits(format_)));
  } else if (format_ == Format::binary64 && !is_zero(format_, digit)) {
    // The same text as digit_text, without its allocation: long runs spend their time here.
    std::array<char, 32> text;
    const char* end = fmt::format_to(text.data(), FMT_COMPILE("{}"), to_double(format_, digit));
    write_cell({text.data(), end});
  } else {
    write_cell(digit_text(format_, digit));
  }
}

void RowWriter::end_row(std::span<const Bits> digits) {
  for (const Bits digit : digits) write_digit(digit);
  buffer_ += style_ == OutputFormat::json ? ']' : '\n';
  if (buffer_.size() >= kBufferBytes) flush();
}

void RowWriter::write(std::span<const Bits> digits) {
  begin_row();
  end_row(digits);
}

void RowWriter::write(std::int64_t label, std::span<const Bits> digits) {
  widths_.at(0) = std::max<std::size_t>(columns_[0].size(), 3);
  begin_row();
  write_cell(std::to_string(label));
  end_row(digits);
}

void RowWriter::flush() {
  if (good() && (std::fwrite(buffer_.data(), 1, buffer_.size(), out_) != buffer_.size() ||
                 std::fflush(out_) != 0)) {
    error_ = errno;
  }
  buffer_.clear();
}

void RowWriter::finish(const std::string& failure) {
  if (!begun_) write_header();
  if (style_ == OutputFormat::json) {
    buffer_ += fmt::format("\n  ],\n  \"failure\": {}\n}}\n",
                           failure.empty() ? "null" : json_string(failure));
  }
  flush();
  if (!good()) throw RunError(fmt::format("cannot write the output: {}", std::strerror(error_)));
}

}  // namespace grossone
