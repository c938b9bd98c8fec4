// The build runs this to parse the firmware's programs: store_trees OUTPUT FILE...
//
// It writes each tree beside OUTPUT, which is a source file that includes them all.
#include <fmt/core.h>

#include <filesystem>

#include "host/base/text/source.hpp"
#include "host/compiler/cpp/store.hpp"
#include "host/numbers/bounded/routines.hpp"

// This is the one program that has none.
std::string_view grossone::cpp::stored_tree(std::string_view /*file*/) { return {}; }

namespace {

std::string tree_of(const std::string& file) {
  using namespace grossone;
  const bool is_bounded = !file.starts_with("ode/") && file != "number/linalg.cpp";
  return cpp::store_tree(
      is_bounded ? calc::program_text(file) : fmt::format("#include \"{}\"\n", file),
      file.starts_with("ode/methods/"));
}

}  // namespace

int main(int argc, char** argv) try {
  using namespace grossone;
  const std::vector<std::string> words(argv + 1, argv + argc);
  const std::string output = std::filesystem::absolute(words.at(0));
  std::string data = "#include <string_view>\n";
  std::string cases;
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::string tree = tree_of(words[i]);
    const std::string path = fmt::format("{}.{}", output, i);
    write_file(path, tree);
    // A compiler's cache does not read the included file, and so needs the hash.
    data += fmt::format(
        "asm(R\"(.pushsection .rodata\ngrossone_tree_{0}: .incbin \"{1}\" # {2}\n.popsection)\");\n"
        "extern \"C\" [[gnu::visibility(\"hidden\")]] const char grossone_tree_{0}[];\n",
        i, path, std::hash<std::string>{}(tree));
    cases += fmt::format("  if (file == \"{}\") return {{grossone_tree_{}, {}}};\n", words[i], i,
                         tree.size());
  }
  write_file(
      output,
      fmt::format(
          "{}namespace grossone::cpp {{\nstd::string_view stored_tree(std::string_view file) "
          "{{\n{}  return {{}};\n}}\n}}\n",
          data, cases));
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
