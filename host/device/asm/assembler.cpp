// The assembler's front half: includes, macros, repeats and conditions.
#include "host/device/asm/assembler.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <set>
#include <utility>

#include "host/base/text/source.hpp"
#include "host/device/asm/emitter.hpp"
#include "host/device/asm/firmware.hpp"

namespace grossone {
namespace {

using namespace assembly;

constexpr int kMaxDepth = 64;

using Block = std::span<const Line>;
/// A macro's arguments, or a repeat's index, by name.
using Bindings = std::vector<std::pair<std::string_view, Line>>;

bool opens_block(const Token& token) {
  return token.is(".if") || token.is(".macro") || token.is(".repeat");
}

bool closes_block(const Token& token) {
  return token.is(".endif") || token.is(".endmacro") || token.is(".endrepeat");
}

std::vector<Line> split_arguments(Cursor cursor) {
  std::vector<Line> arguments(cursor.at_end() ? 0 : 1);
  for (int open = 0; !cursor.at_end();) {
    const Token& token = cursor.take();
    open += static_cast<int>(token.is("(")) - static_cast<int>(token.is(")"));
    if (open == 0 && token.is(",")) {
      arguments.emplace_back();
    } else {
      arguments.back().push_back(token);
    }
  }
  return arguments;
}

void define_properties(Symbols& symbols, const Machine& machine) {
  for (const auto& [name, value] : std::initializer_list<std::pair<const char*, std::int64_t>>{
           {"UNIT", kPowerUnit},
           {"LENGTH", machine.length},
           {"REGISTERS", machine.registers},
           {"DIGIT_BITS", width(machine.format)},
           {"PRECISION", precision(machine.format)},
           {"MIN_EXPONENT", min_exponent(machine.format)},
           {"MAX_EXPONENT", max_exponent(machine.format)}}) {
    symbols.define({.kind = Token::Kind::name, .text = name}, "", Constant(value));
  }
}

class Assembler {
 public:
  Assembler(const Machine& machine, Includes includes)
      : machine_(machine),
        includes_(includes),
        budget_(kStepsPerWord * std::max(machine.program_words, 1 << 14)),
        emitter_(machine, symbols_, budget_) {
    define_properties(symbols_, machine);
  }

  Program run(SourceFile source, Linkable* compiled = nullptr) {
    try {
      is_linking_ = compiled != nullptr;
      if (is_linking_) {
        std::ranges::move(std::exchange(compiled->program.sources, {}),
                          std::back_inserter(sources_));
        emitter_.adopt(*compiled);
      }
      read(std::move(source));
      Program program = emitter_.finish();
      check_capacity();
      program.sources.assign(std::move_iterator(sources_.begin()),
                             std::move_iterator(sources_.end()));
      return program;
    } catch (const Fault& fault) {
      check_capacity();  // it came first
      const Token& token = fault.token;
      std::string message = fault.message;
      if (invocation_ && *invocation_ != token.where) {
        message += fmt::format(" (in the macro used at {}:{})", sources_[invocation_->file].name,
                               invocation_->line);
      }
      throw error_for(token, message);
    }
  }

 private:
  struct Macro {
    std::vector<std::string_view> parameters;
    std::vector<Line> body;
  };

  [[nodiscard]] InputError error_for(const Token& token, const std::string& message) const {
    const SourceFile& source = sources_[token.where.file];
    return error_at(source.name, token.where.line, line_of(token, source.text), token.offset,
                    message);
  }

  void check_capacity() const {
    if (emitter_.shortages().empty()) return;
    const std::string text = "the program " + shortage_text(emitter_.shortages(), machine_.name);
    // In a compiled program, the statement that overflows would mean nothing to its author.
    throw CapacityError(
        is_linking_ ? sources_[0].name + ": " + text : error_for(emitter_.overflow(), text).what(),
        emitter_.shortages());
  }

  void read(SourceFile source) {
    sources_.push_back(std::move(source));
    process(tokenize(sources_.back().text, static_cast<std::uint32_t>(sources_.size() - 1)));
  }

  void process(Block lines) {
    if (lines.empty()) return;
    if (++depth_ > kMaxDepth) {
      throw Fault{lines[0][0], fmt::format("nested more than {} levels deep", kMaxDepth)};
    }
    while (!lines.empty()) {
      if (opens_block(lines[0][0])) {
        const std::size_t end = find_end(lines);
        process_block(lines[0], lines.subspan(1, end - 1));
        lines = lines.subspan(end + 1);
      } else {
        process_line(Cursor(lines[0]));
        lines = lines.subspan(1);
      }
    }
    --depth_;
  }

  /// The index of the first line outside inner blocks that `wanted` accepts, or lines.size().
  template <class Predicate>
  static std::size_t find_outer(Block lines, Predicate wanted) {
    int open = 0;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      if (open == 0 && wanted(lines[i][0])) return i;
      open +=
          static_cast<int>(opens_block(lines[i][0])) - static_cast<int>(closes_block(lines[i][0]));
    }
    return lines.size();
  }

  static std::size_t find_end(Block lines) {
    const std::string closer = fmt::format(".end{}", lines[0][0].text.substr(1));
    const std::size_t end = 1 + find_outer(lines.subspan(1), closes_block);
    if (end == lines.size() || !lines[end][0].is(closer)) {
      throw Fault{lines[0][0], fmt::format("this block has no {}", closer)};
    }
    Cursor(std::span(lines[end]).subspan(1)).expect_end();
    return end;
  }

  void process_block(const Line& header, Block body) {
    Cursor cursor(header);
    const Token& directive = cursor.take();
    if (directive.is(".macro")) return define_macro(cursor, body);
    if (directive.is(".repeat")) return repeat(cursor, body);
    while (true) {
      const bool chosen = emitter_.evaluator().integer(cursor) != 0;
      cursor.expect_end();
      const std::size_t next = find_outer(
          body, [](const Token& token) { return token.is(".else") || token.is(".elif"); });
      if (chosen) return process(body.first(next));
      if (next == body.size()) return;
      cursor = Cursor(body[next]);
      body = body.subspan(next + 1);
      if (cursor.take().is(".else")) {
        cursor.expect_end();
        return process(body);
      }
    }
  }

  void define_macro(Cursor cursor, Block body) {
    const Token& name = cursor.expect(Token::Kind::name, "the macro's name");
    Macro macro{.body = {body.begin(), body.end()}};
    while (!cursor.at_end()) {
      if (!macro.parameters.empty()) cursor.expect(",");
      macro.parameters.push_back(cursor.expect(Token::Kind::name, "a parameter's name").text);
    }
    if (find_instruction(name.text) != nullptr ||
        !macros_.emplace(name.text, std::move(macro)).second) {
      throw Fault{name, fmt::format("'{}' is already defined", name.text)};
    }
  }

  // .repeat COUNT [, INDEX]
  void repeat(Cursor cursor, Block body) {
    const std::int64_t count = emitter_.evaluator().integer(cursor);
    Token index = cursor.peek();
    if (cursor.accept(",")) index = cursor.expect(Token::Kind::name, "the name of the index");
    cursor.expect_end();
    for (std::int64_t round = 0; round < count && !body.empty(); ++round) {
      Token number = index;
      number.kind = Token::Kind::number;
      number.text = numerals_.emplace_back(std::to_string(round));
      expand(body, {{index.text, {number}}});
    }
  }

  void invoke(const Token& name, const Macro& macro, Cursor cursor) {
    std::vector<Line> arguments = split_arguments(cursor);
    if (arguments.size() != macro.parameters.size()) {
      throw Fault{name, fmt::format("'{}' takes {} arguments, not {}", name.text,
                                    macro.parameters.size(), arguments.size())};
    }
    Bindings bindings;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      bindings.emplace_back(macro.parameters[i], std::move(arguments[i]));
    }
    const std::optional<SourceLine> outer = invocation_;
    if (!outer) invocation_ = name.where;
    expand(macro.body, bindings);
    invocation_ = outer;
  }

  void expand(Block body, const Bindings& bindings) {
    ++expansions_;
    // An `@name` belongs to the innermost block that defines it, so that a repeat inside a macro
    // can have labels of its own and still reach the macro's.
    std::set<std::string_view> own;
    for (Block rest = body; !rest.empty(); rest = rest.subspan(1)) {
      const Line& line = rest[0];
      if (line[0].is(".repeat") || line[0].is(".macro")) rest = rest.subspan(find_end(rest));
      if (line.size() > 1 && line[0].text.starts_with('@') &&
          (line[1].is(":") || line[1].is("="))) {
        own.insert(line[0].text);
      }
    }
    std::vector<Line> lines;
    lines.reserve(body.size());
    for (const Line& line : body) {
      Line& copy = lines.emplace_back();
      copy.reserve(line.size());
      for (const Token& token : line) {
        const auto bound =
            token.kind == Token::Kind::name
                ? std::ranges::find(bindings, token.text, &Bindings::value_type::first)
                : bindings.end();
        if (bound != bindings.end()) {
          copy.insert(copy.end(), bound->second.begin(), bound->second.end());
        } else {
          copy.push_back(token);
          if (token.expansion == 0 && token.text.starts_with('@') && own.contains(token.text)) {
            copy.back().expansion = expansions_;
          }
        }
        if (std::ssize(copy) > budget_) throw Fault{token, "the assembly takes too many steps"};
      }
      budget_ -= std::ssize(copy);
    }
    process(lines);
  }

  [[nodiscard]] std::string text_of(const std::string& path, const Token& name) const try {
    if (includes_ != Includes::anywhere) {
      require_inside(path, std::filesystem::path(sources_.front().name).parent_path());
    }
    return read_text(path);
  } catch (const InputError& error) {
    throw Fault{name, error.what()};
  }

  void include(const Token& name) {
    if (includes_ != Includes::firmware && !built_in_.contains(name.where.file)) {
      const auto path =
          (std::filesystem::path(sources_[name.where.file].name).parent_path() / name.text)
              .lexically_normal();
      std::error_code ignored;
      if (std::filesystem::is_regular_file(path, ignored)) {
        if (included_.insert("./" + path.string()).second) read({path, text_of(path, name)});
        return;
      }
    }
    const auto file = std::ranges::find(firmware_files(), name.text, &FirmwareFile::name);
    if (file == firmware_files().end()) {
      throw Fault{name, fmt::format("cannot find '{}' here or in the firmware", name.text)};
    }
    if (!included_.emplace(name.text).second) return;
    built_in_.insert(sources_.size());
    read({"firmware/" + std::string(name.text), std::string(file->text)});
  }

  void process_line(Cursor cursor) {
    while (cursor.peek().kind == Token::Kind::name && cursor.peek(1).is(":")) {
      emitter_.label(cursor.take());
      cursor.take();
    }
    if (cursor.at_end()) return;
    const Token& name = cursor.expect(Token::Kind::name, "an instruction, a directive or a label");
    if (cursor.peek().is("=") && !macros_.contains(name.text)) {
      cursor.take();
      symbols_.define(name, emitter_.scope(), emitter_.evaluator().value(cursor));
    } else if (name.is(".reg")) {
      const Token& alias = cursor.expect(Token::Kind::name, "a name for the register");
      cursor.expect(",");
      const std::optional<RegisterName> target = emitter_.accept_register(cursor, emitter_.scope());
      if (!target) throw Fault{cursor.peek(), "expected a register"};
      symbols_.define_register(alias, *target);
    } else if (name.is(".include")) {
      include(cursor.expect(Token::Kind::string, "a file's name in quotes"));
    } else if (name.is(".error")) {
      throw Fault{name, std::string(cursor.expect(Token::Kind::string, "a message").text)};
    } else if (opens_block(name) || closes_block(name) || name.is(".else") || name.is(".elif")) {
      throw Fault{name, fmt::format("{} is out of place here", name.text)};
    } else if (const auto macro = macros_.find(name.text); macro != macros_.end()) {
      return invoke(name, macro->second, cursor);
    } else {
      return emitter_.statement(name, cursor, invocation_.value_or(name.where));
    }
    cursor.expect_end();
  }

  const Machine& machine_;
  Includes includes_;
  long budget_;
  Symbols symbols_;
  Emitter emitter_;
  // Deques, because tokens point into these strings.
  std::deque<SourceFile> sources_;
  std::deque<std::string> numerals_;
  std::set<std::string> included_;
  std::set<std::size_t> built_in_;
  std::map<std::string_view, Macro> macros_;
  std::optional<SourceLine> invocation_;
  bool is_linking_ = false;
  int depth_ = 0;
  int expansions_ = 0;
};

}  // namespace

Program assemble(SourceFile source, const Machine& machine, Includes includes) {
  return Assembler(machine, includes).run(std::move(source));
}

Program link(Linkable compiled, SourceFile source, const Machine& machine) {
  return Assembler(machine, Includes::firmware).run(std::move(source), &compiled);
}

std::vector<Record> parse_records(std::span<const std::string> texts, const Machine& machine) {
  Symbols symbols;
  define_properties(symbols, machine);
  std::vector<Record> records;
  for (const std::string& text : texts) try {
      const std::vector<Line> lines = tokenize(text, 0);
      if (lines.size() != 1 || text.find_first_of("\r\n;#") != std::string::npos)
        throw InputError("a record is one line, with no comment");
      Cursor cursor(lines[0]);
      long budget = kStepsPerWord << 14;
      records.push_back(Evaluator(symbols, "", machine.format, budget).record(cursor, machine));
      cursor.expect_end();
    } catch (const Fault& fault) {
      throw error_at("record", 1, text, fault.token.offset, fault.message);
    }
  return records;
}

Record parse_record(const std::string& text, const Machine& machine) {
  return std::move(parse_records({&text, 1}, machine).front());
}

}  // namespace grossone
