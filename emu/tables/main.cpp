// grossone_tables write|check ROOT: brings the generated files up to date, or says which are not.
#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "emu/tables/tables.hpp"

int main(int argc, char** argv) {
  using namespace grossone::tables;
  const std::string_view mode = argc == 3 ? argv[1] : "";
  if (mode != "write" && mode != "check") {
    std::fputs("usage: grossone_tables write|check ROOT\n", stderr);
    return 2;
  }
  int status = 0;
  for (const auto& [name, text] : {std::pair{"rtl/isa_pkg.sv", package()},
                                   std::pair{"docs/instructions.md", instruction_page()},
                                   std::pair{"docs/registers.md", register_page()}}) {
    const std::filesystem::path path = std::filesystem::path(argv[2]) / name;
    std::ostringstream present;
    present << std::ifstream(path).rdbuf();
    if (present.str() == text) continue;
    if (mode == "write" && std::ofstream(path) << text << std::flush) continue;
    std::fprintf(stderr, "%s is out of date: run scripts/generate\n", name);
    status = 1;
  }
  return status;
}
