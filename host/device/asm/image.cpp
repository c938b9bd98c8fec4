#include "host/device/asm/image.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/text/hash.hpp"
#include "host/base/text/source.hpp"
#include "host/base/text/unicode.hpp"

namespace grossone {
namespace {

// No text starts with the first byte, and the line ends show a transfer that changed them.
constexpr std::string_view kMagic = "\x7fGRS\r\n\x1a\n";
constexpr int kPowerBytes = 8;
constexpr int kCountBytes = 4;
constexpr int kChecksumBytes = 8;

std::uint64_t checksum(std::string_view bytes) { return Fnv1a().add(bytes).value(); }

class Writer {
 public:
  template <class Number>
  void number(Number value, int size) {
    for (int i = 0; i < size; ++i) bytes += static_cast<char>(static_cast<Bits>(value) >> (8 * i));
  }

  void text(std::string_view content) {
    number(content.size(), kCountBytes);
    bytes += content;
  }

  template <class Items, class Write>
  void list(const Items& items, Write write) {
    number(items.size(), kCountBytes);
    for (const auto& item : items) write(item);
  }

  std::string bytes{kMagic};
};

class Reader {
 public:
  Reader(std::string_view bytes, std::string_view name) : rest_(bytes), name_(name) {}

  void require(bool sound, std::string_view fault) const {
    if (!sound) throw InputError(fmt::format("{} is a damaged program image: {}", name_, fault));
  }

  std::string_view take(std::size_t size) {
    require(size <= rest_.size(), "it ends too soon");
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  template <class Number>
  void number(Number& value, int size) {
    Bits bits = 0;
    const std::string_view bytes = take(static_cast<std::size_t>(size));
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      bits |= Bits{static_cast<unsigned char>(bytes[i])} << (8 * i);
    }
    value = static_cast<Number>(bits);
  }

  void text(std::string& content) { content = printable(take(count())); }

  /// Grows item by item, so that a false count cannot claim more memory than the file justifies.
  template <class Item, class Read>
  void list(std::vector<Item>& items, Read read) {
    for (std::size_t left = count(); left > 0; --left) read(items.emplace_back());
  }

  template <class Key, class Value, class Less, class Read>
  void list(std::map<Key, Value, Less>& items, Read read) {
    for (std::size_t left = count(); left > 0; --left) {
      std::pair<Key, Value> item;
      read(item);
      require(items.insert(item).second, "a label is given twice");
    }
  }

  [[nodiscard]] std::size_t left() const { return rest_.size(); }

 private:
  std::size_t count() {
    std::size_t value = 0;
    number(value, kCountBytes);
    return value;
  }

  std::string_view rest_;
  std::string_view name_;
};

/// The layout after the digit format, for both directions.
template <class Stream, class AnyProgram>
void transfer(Stream& stream, AnyProgram& program) {
  stream.number(program.length, 1);
  stream.number(program.entry, kCountBytes);
  stream.list(program.code, [&](auto& word) { stream.number(word, 8); });
  stream.list(program.records, [&](auto& record) {
    stream.number(record.horizon, kPowerBytes);
    stream.list(record.terms, [&](auto& term) {
      stream.number(term.digit, width(program.format) / 8);
      stream.number(term.power, kPowerBytes);
    });
  });
  stream.list(program.words, [&](auto& word) { stream.number(word, 8); });
  stream.list(program.messages, [&](auto& message) { stream.text(message); });
  stream.list(program.labels, [&](auto& label) {
    stream.text(label.first);
    stream.number(label.second.section, 1);
    stream.number(label.second.address, kCountBytes);
  });
  stream.list(program.sources, [&](auto& source) {
    stream.text(source.name);
    stream.text(source.text);
  });
  stream.list(program.lines, [&](auto& where) {
    stream.number(where.file, kCountBytes);
    stream.number(where.line, kCountBytes);
  });
}

bool is_normal(const Record& record, const Program& program) {
  Power above = kMaxPower + 1;
  for (const Term& term : record.terms) {
    if (term.power >= above || is_zero(program.format, term.digit) ||
        !is_finite(program.format, term.digit)) {
      return false;
    }
    above = term.power;
  }
  return record.horizon >= kNoHorizon && record.horizon < above &&
         std::ssize(record.terms) <= program.length;
}

/// What the rest of the host assumes of a Program.
void check(const Program& program, const Reader& reader) {
  reader.require(program.length > 0 && program.length <= kMaxLength, "bad record length");
  reader.require(program.entry <= program.code.size(), "the entry point is outside the code");
  for (const Record& record : program.records) {
    reader.require(is_normal(record, program), "a record is not in normal form");
  }
  for (const auto& [name, label] : program.labels) {
    std::size_t size = program.code.size();
    if (label.section == Section::records) size = program.records.size();
    if (label.section == Section::words) size = program.words.size();
    const auto spells = [](unsigned char c) {
      return std::isalnum(c) != 0 || c == '_' || c == '.';
    };
    reader.require(!name.empty() && std::ranges::all_of(name, spells), "a label is not a name");
    reader.require(label.section <= Section::words && label.address <= size,
                   "a label is outside the program");
  }
  reader.require(program.lines.empty() || program.lines.size() == program.code.size(),
                 "the line table does not match the code");
  std::vector<std::int64_t> line_counts;
  line_counts.reserve(program.sources.size());
  for (const SourceFile& source : program.sources) {
    line_counts.push_back(std::ranges::count(source.text, '\n') + 1);
  }
  for (const SourceLine& where : program.lines) {
    reader.require(
        where.file < line_counts.size() && where.line > 0 && where.line <= line_counts[where.file],
        "a line is outside the sources");
  }
}

}  // namespace

std::string image_bytes(const Program& program) {
  Writer writer;
  writer.number(kImageVersion, kCountBytes);
  writer.number(program.format, 1);
  transfer(writer, program);
  writer.number(checksum(writer.bytes), kChecksumBytes);
  return std::move(writer.bytes);
}

bool is_image(std::string_view bytes) { return bytes.starts_with(kMagic[0]); }

Program parse_image(std::string_view bytes, std::string_view name) {
  if (!is_image(bytes)) throw InputError(fmt::format("{} is not a program image", name));
  Reader reader(bytes, name);
  const std::string_view magic = reader.take(kMagic.size());
  if (magic.substr(0, 4) != kMagic.substr(0, 4)) {
    throw InputError(fmt::format("{} is neither assembly nor a program image", name));
  }
  reader.require(magic == kMagic, "it was copied as text");
  std::uint32_t version = 0;
  reader.number(version, kCountBytes);
  if (version != kImageVersion) {
    throw InputError(fmt::format("{} is an image of version {}, and this program reads version {}",
                                 name, version, kImageVersion));
  }
  Program program;
  reader.number(program.format, 1);
  reader.require(program.format == Format::binary32 || program.format == Format::binary64 ||
                     program.format == Format::binary128,
                 "bad digit format");
  transfer(reader, program);
  check(program, reader);
  const std::uint64_t expected = checksum(bytes.substr(0, bytes.size() - reader.left()));
  std::uint64_t stored = 0;
  reader.number(stored, kChecksumBytes);
  reader.require(stored == expected, "the checksum does not match");
  reader.require(reader.left() == 0, "there are bytes after its end");
  return program;
}

}  // namespace grossone
