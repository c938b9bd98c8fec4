#include "emu/plugin.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include <filesystem>
#include <sstream>

#include "emu/error.hpp"

namespace grossone {
namespace {

namespace fs = std::filesystem;

/// The folder of the program or the shared library that holds this code.
fs::path home_folder() {
  Dl_info info{};
  link_map* object = nullptr;
  dladdr1(reinterpret_cast<void*>(&home_folder), &info, reinterpret_cast<void**>(&object),
          RTLD_DL_LINKMAP);
  const bool in_library = object != nullptr && *object->l_name != '\0';
  std::error_code ignored;
  return fs::canonical(in_library ? object->l_name : "/proc/self/exe", ignored).parent_path();
}

/// GROSSONE_ENGINE_PATH, then the places that a build and an installation use.
std::vector<fs::path> search_path() {
  std::vector<fs::path> folders;
  const char* given = std::getenv("GROSSONE_ENGINE_PATH");
  std::istringstream list(given != nullptr ? given : "");
  for (std::string folder; std::getline(list, folder, ':');) {
    if (!folder.empty()) folders.push_back(fs::absolute(folder));
  }
  for (const char* place : {"engines", "../lib/grossone", "../engines"}) {
    folders.push_back(home_folder() / place);
  }
  // A relative folder would load code from wherever the program happens to be run.
  std::erase_if(folders, [](const fs::path& folder) { return !folder.is_absolute(); });
  return folders;
}

fs::path find_library(Engine engine, const Machine& machine) {
  const std::string name = engine == Engine::cycle ? "cycle.so" : "rtl-" + rtl_key(machine) + ".so";
  std::error_code ignored;
  for (const fs::path& folder : search_path()) {
    if (fs::exists(folder / name, ignored)) return folder / name;
  }
  if (engine == Engine::cycle) throw InputError("the cycle engine (cycle.so) is not installed");
  throw InputError(fmt::format(
      "the RTL is not built for the machine '{}': run scripts/build-rtl with its machine file",
      machine.name));
}

/// The loader would bind the cycle engine to a SystemC that the program already has, whatever the
/// layout of its classes.
void require_our_systemc() {
  constexpr std::string_view kOurs = GROSSONE_SYSTEMC_VERSION;
  void* sc_release = dlsym(RTLD_DEFAULT, "_ZN7sc_core10sc_releaseEv");
  if (sc_release == nullptr) return;
  const std::string_view release = reinterpret_cast<const char* (*)()>(sc_release)();
  const std::string_view theirs = release.substr(0, release.find('-'));
  if (theirs == kOurs) return;
  throw InputError(fmt::format(
      "the cycle engine is built for SystemC {0}, and cannot run in a program that links SystemC "
      "{1}: use the fast or the rtl engine, or build grossone with SystemC {1}",
      kOurs, theirs));
}

}  // namespace

std::unique_ptr<Device> make_plugin_device(Engine engine, const Machine& machine,
                                           const DeviceOptions& options) {
  const bool replaced = engine == Engine::rtl && !options.rtl_library.empty();
  const fs::path path =
      replaced ? fs::absolute(options.rtl_library) : find_library(engine, machine);
  if (engine == Engine::cycle) require_our_systemc();
  // Never closed: devices, and the exceptions that they throw, live on its code.
  void* library = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* entry = library != nullptr ? dlsym(library, "grossone_make_device") : nullptr;
  if (entry == nullptr) throw InputError(fmt::format("cannot load an engine: {}", dlerror()));
  return std::unique_ptr<Device>(
      reinterpret_cast<decltype(&grossone_make_device)>(entry)(machine, options));
}

}  // namespace grossone
