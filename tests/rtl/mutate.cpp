// mutate RTL-FOLDER SEED NUMBER OUT-FOLDER: copies the RTL with one fault, and describes the fault.
// The faults are every replacement of one operator or constant, shuffled by the seed. The first
// two rounds take one from each module, so that the small ones are not left out.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <vector>

#include "host/tools/verify/random.hpp"

namespace {

namespace fs = std::filesystem;

struct Rule {
  std::string_view from;
  std::string_view to;
};

const std::vector<Rule> kRules{
    {" && ", " || "}, {" || ", " && "}, {" == ", " != "}, {" != ", " == "}, {" + ", " - "},
    {" - ", " + "},   {" < ", " <= "},  {" > ", " >= "},  {" >= ", " > "},  {" << ", " >> "},
    {" >> ", " << "}, {" & ", " | "},   {" | ", " & "},   {" ^ ", " | "},   {" * ", " + "},
    {" !", " "},      {"(!", "("},      {"1'b0", "1'b1"}, {"1'b1", "1'b0"}, {" '0", " '1"},
    {" '1", " '0"},   {" ~", " "},      {"<= ", "<= ~"},  {"_i(", "_i(~"}};

/// Constants, checks at elaboration, and a wrapper that only renames ports.
constexpr std::array kNoLogic{"isa_pkg.sv", "core/knob_check.sv", "grossone_axi.sv"};

struct Fault {
  std::string file;
  std::size_t line;
  std::size_t column;
  Rule rule;
};

std::vector<std::string> lines_of(const fs::path& path) {
  std::vector<std::string> lines;
  std::ifstream in(path);
  for (std::string line; std::getline(in, line);) lines.push_back(line);
  return lines;
}

/// The line with all that is not logic blanked: comments, widths, parameters, generate conditions.
std::string logic_of(std::string line) {
  line = line.substr(0, line.find("//"));
  for (const char* word : {"parameter", "localparam", "unused_", "for (", ": g_", "typedef"}) {
    if (line.find(word) != std::string::npos) return "";
  }
  int depth = 0;
  bool in_parameters = false;
  for (char& place : line) {
    const char c = place;
    in_parameters = in_parameters || c == '#';
    if (c == '[' || (in_parameters && c == '(')) ++depth;
    if (depth > 0) place = '@';
    if (c == ']' || (in_parameters && c == ')')) --depth;
    if (depth == 0 && c == ')') in_parameters = false;
  }
  return line;
}

std::vector<Fault> faults_in(const fs::path& folder, const std::string& name) {
  std::vector<Fault> faults;
  const std::vector<std::string> lines = lines_of(folder / name);
  bool in_constant = false;
  bool in_assertions = false;
  for (std::size_t n = 0; n < lines.size(); ++n) {
    const std::string& line = lines[n];
    if (line.starts_with('`')) in_assertions = line == "`ifndef SYNTHESIS";
    if (in_assertions) continue;
    // A constant, or a list of parameters, may go on over several lines.
    in_constant = in_constant || line.starts_with("  localparam") ||
                  (line.ends_with("#(") && !line.starts_with("module"));
    const std::string logic = in_constant ? "" : logic_of(line);
    if (line.find(';') != std::string::npos || line.ends_with(" (")) in_constant = false;
    for (const Rule& rule : kRules) {
      for (auto at = logic.find(rule.from); at != std::string::npos;
           at = logic.find(rule.from, at + 1)) {
        faults.push_back({name, n, at, rule});
      }
    }
  }
  return faults;
}

std::vector<Fault> all_faults(const fs::path& folder, std::uint64_t seed) {
  grossone::verify::Random random(seed);
  const auto shuffle = [&](std::vector<Fault>& faults) {
    for (auto left = std::ssize(faults); left > 1; --left) {
      std::swap(faults.at(left - 1), faults.at(random.below(left)));
    }
  };
  std::array<std::vector<Fault>, 3> rounds;
  for (const std::string& name : lines_of(folder / "grossone.f")) {
    if (!name.ends_with(".sv") || std::ranges::count(kNoLogic, name) > 0) continue;
    std::vector<Fault> faults = faults_in(folder, name);
    shuffle(faults);
    for (std::size_t i = 0; i < faults.size(); ++i) {
      rounds.at(std::min<std::size_t>(i, 2)).push_back(faults[i]);
    }
  }
  shuffle(rounds[2]);
  for (const int round : {1, 2}) {
    rounds[0].insert(rounds[0].end(), rounds.at(round).begin(), rounds.at(round).end());
  }
  return rounds[0];
}

void plant(const fs::path& folder, const Fault& fault, const fs::path& out) {
  fs::create_directories(out);
  fs::copy(folder, out, fs::copy_options::overwrite_existing | fs::copy_options::recursive);
  std::vector<std::string> lines = lines_of(folder / fault.file);
  std::string& line = lines.at(fault.line);
  line.replace(fault.column, fault.rule.from.size(), fault.rule.to);
  std::ofstream file(out / fault.file);
  for (const std::string& text : lines) file << text << '\n';
  fmt::print("{}:{}:{}\t'{}' to '{}'\t{}\n", fault.file, fault.line + 1, fault.column + 1,
             fault.rule.from, fault.rule.to, line.substr(line.find_first_not_of(' ')));
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 5) throw std::runtime_error("usage: mutate RTL-FOLDER SEED NUMBER OUT-FOLDER");
    plant(argv[1], all_faults(argv[1], std::stoull(argv[2])).at(std::stoull(argv[3])), argv[4]);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "mutate: %s\n", error.what());
    return 2;
  }
}
