#include "host/tools/explore/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "host/base/text/file_version.hpp"
#include "host/base/text/rational.hpp"
#include "host/base/text/source.hpp"
#include "host/device/driver/machine_file.hpp"
#include "host/model/tokens.hpp"
#include "host/solver/problem.hpp"

namespace grossone::explore {
namespace {

namespace fs = std::filesystem;

/// Past this, a sweep is more likely a mistake than a plan.
constexpr std::size_t kMaxPoints = 200'000;

template <class Read>
auto within(std::string_view place, Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", place, error.what()));
  }
}

void check_keys(const Json& object, const std::vector<std::string>& known) {
  if (!object.is_object()) throw InputError(fmt::format("{:.60} is not an object", object.dump()));
  for (const auto& [key, value] : object.items()) {
    if (std::ranges::count(known, key) > 0) continue;
    std::string names;
    for (const std::string& name : known) names += (names.empty() ? "" : ", ") + name;
    throw InputError(fmt::format("unknown key '{}'; the keys are {}", key, names));
  }
}

/// A lone value stands for a list of one.
Json listed(const std::string& key, const Json& value) {
  if (!value.is_array()) return Json::array({value});
  if (value.empty()) throw InputError(fmt::format("'{}' is an empty list", key));
  return value;
}

template <class Read>
void read_each(const Json& object, const std::string& key, Read read) {
  if (!object.contains(key)) throw InputError(fmt::format("'{}' is missing", key));
  std::size_t number = 0;
  for (const Json& item : listed(key, object[key])) {
    within(fmt::format("{}, item {}", key, ++number), [&] { read(item); });
  }
}

/// Every way to take one value from each list in the object. The last key varies fastest.
std::vector<Json> combinations(const Json& object) {
  std::vector<Json> all{Json::object()};
  for (const auto& [key, value] : object.items()) {
    const Json choices = listed(key, value);
    if (all.size() * choices.size() > kMaxPoints) {
      throw InputError(fmt::format("the lists give more than {} combinations", kMaxPoints));
    }
    std::vector<Json> longer;
    for (const Json& partial : all) {
      for (const Json& choice : choices) longer.emplace_back(partial)[key] = choice;
    }
    all = std::move(longer);
  }
  return all;
}

std::optional<std::string> text_at(const Json& object, const std::string& key) {
  if (!object.contains(key)) return std::nullopt;
  const Json& value = object[key];
  if (value.is_string()) return value;
  if (value.is_number()) return value.dump();
  throw InputError(fmt::format("'{}' must be a string or a number, not {:.60}", key, value.dump()));
}

std::optional<std::string> decimal_at(const Json& object, const std::string& key) {
  std::optional<std::string> text = text_at(object, key);
  if (text && parse_decimal(*text).value_or(0) <= 0) {
    throw InputError(fmt::format("'{}' must be a positive number, not {:.60}", key, *text));
  }
  return text;
}

std::optional<std::int64_t> count_at(const Json& object, const std::string& key,
                                     std::int64_t most = INT64_MAX) {
  const std::optional<std::string> text = decimal_at(object, key);
  if (!text) return std::nullopt;
  const mpq_class value = parse_decimal(*text).value_or(0);
  if (value.get_den() == 1 && value <= most) return value.get_num().get_si();
  throw InputError(fmt::format("'{}' must be a whole number up to {}, not {}", key, most, *text));
}

Recipe read_recipe(const Json& json) {
  Recipe recipe{.order = count_at(json, "order", kMaxLength - 1),
                .tolerance = decimal_at(json, "tol"),
                .absolute_tolerance = decimal_at(json, "atol"),
                .step = text_at(json, "step"),
                .steps = count_at(json, "steps")};
  const std::string method = text_at(json, "method").value_or("taylor");
  recipe.method = parse_method(method);
  if (recipe.method == Method::file) recipe.file = method;
  if (const auto scheme = text_at(json, "scheme")) recipe.scheme = parse_scheme(*scheme);
  if (recipe.step && recipe.steps) throw InputError("give 'step' or 'steps', not both");
  if (info(recipe.method).takes(MethodInfo::kTolerance)) {
    recipe.scheme = recipe.scheme.value_or(Scheme::picard);
  } else if (!recipe.step && !recipe.steps) {
    throw InputError(fmt::format("{} has a fixed step: give 'step' or 'steps'", method));
  } else if (recipe.tolerance || recipe.absolute_tolerance) {
    throw InputError(fmt::format("{} takes no 'tol' or 'atol'", method));
  } else if (recipe.order && info(recipe.method).order) {
    throw InputError(fmt::format("{} takes no 'order'", method));
  }
  return recipe;
}

std::vector<Recipe> read_recipes(const Json& owner) {
  std::vector<Recipe> recipes;
  std::set<std::string> seen;
  read_each(owner, "methods", [&](const Json& item) {
    const Json grid = item.is_string() ? Json{{"method", item}} : item;
    check_keys(grid, {"method", "scheme", "order", "tol", "atol", "step", "steps"});
    for (const Json& one : combinations(grid)) {
      Recipe recipe = read_recipe(one);
      if (seen.insert(recipe.text()).second) recipes.push_back(std::move(recipe));
    }
  });
  return recipes;
}

/// The name or the base, then the knobs that tell this machine from that one.
std::string machine_name(const Json& grid, const Json& one) {
  std::string name = text_at(one, "name").value_or(text_at(one, "base").value_or("default"));
  for (const auto& [key, value] : grid.items()) {
    if (key == "name" || key == "base" || key == "version") continue;
    if (!value.is_array() && grid.contains("name")) continue;
    const std::string text = text_at(one, key).value_or("");
    name += key == "digit" ? " " + text : fmt::format(" {}={}", key, text);
  }
  return name;
}

class Reader {
 public:
  Reader(const std::string& path, bool allow_outside)
      : folder_(fs::path(path).parent_path()), allow_outside_(allow_outside) {
    sweep_.title = fs::path(path).stem();
  }

  Sweep read(const Json& json) {
    require_version(json, kSweepVersion);
    check_keys(json, {"version", "title", "machines", "workloads", "methods", "goal", "max_cycles",
                      "size_memories"});
    sweep_.title = text_at(json, "title").value_or(sweep_.title);
    sweep_.max_cycles = count_at(json, "max_cycles").value_or(sweep_.max_cycles);
    const Json sized = json.value("size_memories", Json(false));
    if (!sized.is_boolean()) throw InputError("'size_memories' must be true or false");
    sweep_.size_memories = sized;
    if (json.contains("goal")) within("goal", [&] { read_goal(json["goal"]); });
    if (json.contains("methods")) recipes_ = read_recipes(json);
    read_each(json, "machines", [&](const Json& item) { read_machines(item); });
    read_each(json, "workloads", [&](const Json& item) { read_workload(item); });

    std::size_t points = 0;
    for (const Workload& workload : sweep_.workloads) {
      points += workload.recipes.size() * sweep_.machines.size();
    }
    if (points > kMaxPoints) {
      throw InputError(fmt::format("the sweep has {} points; the limit is {}", points, kMaxPoints));
    }
    return std::move(sweep_);
  }

 private:
  [[nodiscard]] std::string beside(const std::string& path) const {
    if (!allow_outside_) require_inside(folder_ / path, folder_);
    return folder_ / path;
  }

  void read_goal(const Json& json) {
    std::vector<std::string> keys;
    keys.reserve(kLimitNames.size());
    for (const std::string_view name : kLimitNames) keys.push_back(fmt::format("max_{}", name));
    check_keys(json, keys);
    for (const std::string& key : keys) {
      if (const std::optional<std::string> limit = decimal_at(json, key)) {
        sweep_.goal[key.substr(4)] = std::strtod(limit->c_str(), nullptr);
      }
    }
  }

  void add_machine(Machine machine) {
    const auto [known, fresh] = machines_by_name_.emplace(machine.name, sweep_.machines.size());
    if (fresh) {
      sweep_.machines.push_back(std::move(machine));
    } else if (sweep_.machines[known->second] != machine) {
      throw InputError(fmt::format("two different machines have the name '{}'", machine.name));
    }
  }

  void read_machines(const Json& item) {
    if (item.is_string()) {
      const std::string name = item;
      const bool is_file = name.find_first_of("./") != std::string::npos;
      return add_machine(load_machine(is_file ? beside(name) : name));
    }
    if (!item.is_object()) throw InputError("a machine is a name, a file or an object");
    // Crossed lists may hold pairs that cannot be built. A value that never works is a mistake.
    std::set<std::pair<std::string, Json>> usable;
    std::vector<std::pair<Json, std::string>> refused;
    for (const Json& one : combinations(item)) {
      Json named = one;
      named["name"] = machine_name(item, one);
      std::optional<Machine> machine;
      try {
        machine = parse_machine(named.dump(), "");
      } catch (const InputError& error) {
        const std::string_view reason = error.what();
        refused.emplace_back(one, reason.substr(reason.starts_with(": ") ? 2 : 0));
        continue;
      }
      add_machine(std::move(*machine));
      for (const auto& [key, value] : one.items()) usable.emplace(key, value);
    }
    for (const auto& [one, reason] : refused) {
      for (const auto& [key, value] : one.items()) {
        if (!usable.contains({key, value})) throw InputError(reason);
      }
      sweep_.warnings.push_back("left out " + reason);
    }
  }

  void read_model(const Json& json, Workload& workload) {
    workload.content = decode_text(workload.content, workload.path);
    workload.settings.from = text_at(json, "from").value_or("");
    workload.settings.to = text_at(json, "to").value_or("");
    if (json.contains("set")) {
      const Json& values = json["set"];
      if (!values.is_object()) throw InputError(R"('set' is an object, as in {"rho": 28})");
      for (const auto& [name, value] : values.items()) {
        workload.settings.set.push_back(name + "=" + text_at(values, name).value_or(""));
      }
    }
    workload.recipes = json.contains("methods") ? read_recipes(json) : recipes_;
    for (Recipe& recipe : workload.recipes) {
      if (recipe.file.empty()) continue;
      recipe.path = beside(recipe.file);
      read_text(recipe.path);
    }

    // A mistake in the model or in a step is the sweep's, and not a failure of every point.
    Settings settings = workload.settings;
    std::set<std::string> steps;
    for (const Recipe& recipe : workload.recipes) {
      if (!recipe.step || !steps.insert(*recipe.step).second) continue;
      settings.step = *recipe.step;
      within("step " + *recipe.step,
             [&] { read_problem(workload.content, workload.path, settings); });
    }
    const auto source = [&](const OdeSettings& reading) {
      OdeFile file = read_ode(workload.content, workload.path, reading);
      workload.named_files = file.named_files;
      return file;
    };
    Problem problem = read_problem(source, workload.settings);
    std::ranges::move(problem.warnings, std::back_inserter(sweep_.warnings));

    // With noise, `auto` would take the very steps of the points, and so show none of their error.
    const bool may_be_stiff = std::ranges::any_of(workload.recipes, [](const Recipe& recipe) {
      return info(recipe.method).takes(MethodInfo::kImplicit);
    });
    if (may_be_stiff && !problem.model.noise_step) workload.reference_method = Method::automatic;
  }

  void read_workload(const Json& item) {
    const Json json = item.is_string() ? Json{{"file", item}} : item;
    check_keys(json, {"file", "name", "from", "to", "set", "methods", "least_size"});
    const std::optional<std::string> file = text_at(json, "file");
    if (!file) throw InputError("'file' is missing");
    const std::string extension = model::lower_case(fs::path(*file).extension().string());

    Workload workload{
        .name = text_at(json, "name").value_or(fs::path(*file).stem()),
        .path = beside(*file),
        .content = read_bytes(beside(*file)),
        .is_model = extension == ".ode",
        .least_size = parse_decimal(decimal_at(json, "least_size").value_or("0")).value_or(0),
        .settings = {.allow_outside = allow_outside_}};
    if (workload.is_model) {
      read_model(json, workload);
    } else {
      within("a file that does not end in .ode is a program", [&] {
        check_keys(json, {"file", "name", "least_size"});
      });
      workload.recipes.emplace_back();
    }
    if (std::ranges::count(sweep_.workloads, workload.name, &Workload::name) > 0) {
      throw InputError(
          fmt::format("two workloads are called '{}': give one another 'name'", workload.name));
    }
    sweep_.workloads.push_back(std::move(workload));
  }

  fs::path folder_;
  bool allow_outside_;
  std::vector<Recipe> recipes_{Recipe{.scheme = Scheme::picard}};
  std::map<std::string, std::size_t> machines_by_name_;
  Sweep sweep_;
};

}  // namespace

std::string Recipe::method_name() const {
  return file.empty() ? std::string(info(method).name) : file;
}

std::string Recipe::family() const {
  std::string name = method_name();
  if (scheme) name += scheme == Scheme::euler ? " euler" : " picard";
  if (order) name += fmt::format(" order {}", *order);
  if (method == Method::taylor && (step || steps)) name += " fixed";
  return name;
}

std::string Recipe::text() const {
  std::string name = family();
  if (tolerance) name += ", tol " + *tolerance;
  if (absolute_tolerance) name += ", atol " + *absolute_tolerance;
  if (step) name += ", step " + *step;
  if (steps) name += fmt::format(", {} steps", *steps);
  return name;
}

std::vector<Point> Sweep::points() const {
  std::vector<Point> all;
  for (std::size_t machine = 0; machine < machines.size(); ++machine) {
    for (std::size_t workload = 0; workload < workloads.size(); ++workload) {
      for (std::size_t i = 0; i < workloads[workload].recipes.size(); ++i) {
        all.push_back({machine, workload, i});
      }
    }
  }
  return all;
}

Sweep load_sweep(const std::string& path, bool allow_outside) {
  const Json json = parse_json(read_text(path), path);
  return within(path, [&] { return Reader(path, allow_outside).read(json); });
}

}  // namespace grossone::explore
