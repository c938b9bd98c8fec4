#include "host/numbers/calc/taylor_check.hpp"

#include "host/base/text/rational.hpp"
#include "host/device/driver/fit.hpp"
#include "host/numbers/bounded/bounded_code.hpp"

namespace grossone::calc {
namespace {

class Check {
 public:
  Check(const Model& model, const TaylorOptions& options, const Site& site, Table plain)
      : model_(model),
        options_(options),
        site_(site),
        wide_(site.widest()),
        format_(site.machine.format),
        plain_(std::move(plain)) {
    for (std::size_t i = 0; i + model.hidden_states < model.states.size(); ++i) {
      names_.push_back(model.states[i].name);
    }
  }

  Table run() {
    Estimates reference;
    try {
      SpareDevice own(site_.machine);
      reference = widen_until_sound(
          own.driver(), {site_.machine, wide_.limits},
          [&](Driver& driver, auto& site, int step) { return expand(driver, site, step); });
    } catch (const Trapped& error) {
      // The scheme has taken rounding error for a number.
      const bool misled = error.status().assumed || error.status().refused;
      if (plain_.failure.empty() && misled) return {.failure = error.what()};
    }
    if (reference.columns.empty()) {
      if (!plain_.failure.empty()) return plain_;
      reference = from_two_precisions();
    }
    return without_lost_rows(table_for(reference), reference, format_);
  }

 private:
  Table table_for(const Estimates& reference) {
    if (plain_.failure.empty() && confirms(reference)) {
      plain_.warnings = loss_warnings(reference, format_, names_);
      return plain_;
    }
    site_.notify_of_wider_digits();
    return options_.error_control ? wide_error_control(reference)
                                  : tabulate(reference, format_, names_);
  }

  /// No columns if an order of the series feeds back into itself.
  Estimates expand(Driver& driver, const Site& site, int step) const {
    std::vector<NodeId> given{model_.from, options_.advance.value_or(model_.from)};
    std::vector<NodeId> slopes;
    for (const StateVariable& state : model_.states) {
      given.push_back(state.initial);
      slopes.push_back(state.slope);
    }
    BoundedCode code(model_.graph);
    code.routine("calc_setup", given, "calc_given");
    code.routine("calc_slopes", slopes, "calc_results");
    Recipe recipe{"calc/solution.cpp"};
    recipe.constants = {{"kEquations", std::ssize(slopes)},
                        {"kColumns", std::ssize(names_)},
                        {"kOrder", options_.order},
                        {"kStep", options_.backward ? -step : step},
                        {"kAdvances", options_.advance ? 1 : 0}};
    Runner runner(&driver, site, code.build(site.machine, recipe));
    return read_estimates(run_bounded(runner), site.machine.format, options_.order);
  }

  /// The scheme on another machine.
  [[nodiscard]] Table rerun(const Machine& machine) const {
    // Its difference tables and literals may take more room than they did at the site.
    const Target target{.machine = machine, .may_grow = true};
    Job job;
    try {
      job = prepare_taylor(model_, options_, target.room());
    } catch (const InputError& error) {
      return {.failure = error.what()};
    }
    SpareDevice spare(place(target, job.program).machine);
    Table table;
    const JobHooks hooks{
        .on_row = [&](auto row) { table.rows.emplace_back(row.begin(), row.end()); }};
    const JobResult result = run_job(spare.driver(), job, hooks, wide_.limits);
    if (result.failure) table.failure = result.failure->text();
    return table;
  }

  /// With --error-control, each variable has three columns, and its derivative is the first.
  [[nodiscard]] mpq_class cell(const Table& table, Format format, std::size_t variable,
                               std::size_t order) const {
    return digit_value(format,
                       table.rows.at(order).at(variable * (options_.error_control ? 3 : 1)));
  }

  /// Where there are no bounds: rounding errors shrink with the digit's last place, so the
  /// difference between two precisions measures the error of the finer one.
  [[nodiscard]] Estimates from_two_precisions() const {
    constexpr int kMarginBits = 6;
    const bool is_wide = format_ == Format::binary128;
    Machine narrow = site_.machine;
    if (is_wide) narrow.format = Format::binary64;
    const Table coarse = is_wide ? rerun(narrow) : plain_;
    const Table fine = is_wide ? plain_ : rerun(wide_.machine);
    if (!fine.failure.empty()) throw RunError(fine.failure);

    const int gain = precision(Format::binary128) - precision(narrow.format) - kMarginBits;
    Estimates estimates{std::vector<std::vector<Estimate>>(names_.size())};
    for (std::size_t i = 0; i < names_.size(); ++i) {
      for (std::size_t j = 0; j < fine.rows.size(); ++j) {
        const mpq_class value = cell(fine, Format::binary128, i, j);
        const mpq_class other = j < coarse.rows.size() ? cell(coarse, narrow.format, i, j) : 0;
        // That fails if the coarse value is lost and yet not far larger: it was absorbed, or the
        // fine one comes from a divisor that is residue.
        const bool unrelated =
            2 * abs(value - other) > abs(value) && abs(other) < scaled(abs(value), kMarginBits);
        const mpq_class bound =
            unrelated ? mpq_class(abs(value)) : scaled(abs(value - other), -gain);
        estimates.columns[i].push_back({abs(value) <= bound && !unrelated ? 0 : value, bound});
      }
    }
    return estimates;
  }

  [[nodiscard]] bool confirms(const Estimates& reference) const {
    for (std::size_t i = 0; i < names_.size(); ++i) {
      for (std::size_t j = 0; j < plain_.rows.size(); ++j) {
        const mpq_class& value = reference.columns[i][j].value;
        if (!Estimate{value, abs(cell(plain_, format_, i, j) - value)}.holds(sound_bits(format_))) {
          return false;
        }
      }
    }
    return true;
  }

  /// The raw and error columns are the Euler steps' own, so those are taken again.
  [[nodiscard]] Table wide_error_control(Estimates reference) const {
    const Table wide = rerun(wide_.machine);
    if (!wide.failure.empty())
      return plain_.failure.empty() ? Table{.failure = wide.failure} : plain_;
    Estimates all{std::vector<std::vector<Estimate>>(wide.rows.at(0).size())};
    for (std::size_t j = 0; j < wide.rows.size(); ++j) {
      for (std::size_t k = 0; k < all.columns.size(); ++k) {
        all.columns[k].push_back({digit_value(Format::binary128, wide.rows[j][k]), 0});
      }
      for (std::size_t i = 0; i < names_.size(); ++i) {
        Estimate& estimate = reference.columns[i][j];
        estimate.bound += abs(cell(wide, Format::binary128, i, j) - estimate.value);
        if (estimate.value == 0) all.columns[3 * i][j].value = 0;
      }
    }
    Table table = tabulate(all, format_);
    table.warnings = tabulate(reference, format_, names_).warnings;
    return table;
  }

  const Model& model_;
  const TaylorOptions& options_;
  const Site& site_;
  Site wide_;
  Format format_;
  Table plain_;
  std::vector<std::string> names_;
};

}  // namespace

Table check_taylor(const Model& model, const TaylorOptions& options, const Site& site,
                   Table plain) {
  return Check(model, options, site, std::move(plain)).run();
}

}  // namespace grossone::calc
