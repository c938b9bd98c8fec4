#include "host/solver/implicit_tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/solver/sparsity.hpp"

namespace grossone {
namespace {

/// The solver's vectors, the ledger and the table of rows.
constexpr int kRecordsPerVariable = 9;
/// An entry holds this many digits beside one for each stage.
constexpr int kOtherDigits = 3;
/// Factors that are far larger than the model take long to lay out, and would hardly ever pay.
constexpr std::int64_t kFreePlaces = 16384;
constexpr std::int64_t kPlacesPerNode = 8;

/// More stages pay at a tighter tolerance, but their change of basis needs a wider digit. 0 if a
/// record is too short for any.
int stages_for(const Machine& machine, const mpq_class& tolerance) {
  struct Choice {
    int stages;
    int least_precision;
    double below_tolerance;
  };
  for (const Choice& choice :
       {Choice{18, 113, 1e-19}, Choice{10, 53, 5e-11}, Choice{6, 53, 5e-5}, Choice{4, 24, 1}}) {
    if (choice.stages + kOtherDigits <= machine.length &&
        precision(machine.format) >= choice.least_precision && tolerance < choice.below_tolerance) {
      return choice.stages;
    }
  }
  return 0;
}

/// The time of one factorisation, in Taylor steps: a product in the first takes about as long as
/// three operations of f in the second.
std::size_t factoring_cost(const Sparsity& sparsity, const Model& model) {
  return 3 * sparsity.products / model.graph.size();
}

void define_method(JobBuilder& builder, int stages, Format format) {
  const auto add = [&](const std::string& table, Power first, std::string_view digits) {
    Record record;
    for (Power power = -first * kPowerUnit; !digits.empty(); power -= kPowerUnit) {
      const std::string_view text = digits.substr(0, digits.find(' '));
      digits.remove_prefix(std::min(digits.size(), text.size() + 1));
      const Bits digit = parse_digit(format, text).value_or(0);
      if (!is_zero(format, digit)) record.terms.push_back({digit, power});
    }
    builder.append(table, std::move(record));
  };
  struct Row {
    int stages;
    const char* table;
    int first;
    const char* digits;
  };
  static constexpr auto kRows = std::to_array<Row>({
#define RADAU(count, table, first, digits) {count, #table, first, digits},
#include "host/solver/radau.def"
#undef RADAU
  });
  for (const Row& row : kRows) {
    if (row.stages == stages) add(row.table, row.first, row.digits);
  }
}

}  // namespace

bool define_implicit_tables(JobBuilder& builder, const Model& model, const Machine& machine,
                            const mpq_class& tolerance, bool demanded) {
  const int stages = stages_for(machine, tolerance);
  const std::int64_t room = std::min<std::int64_t>(
      machine.data_records - kRecordsPerVariable * std::ssize(model.states),
      demanded ? INT32_MAX : kFreePlaces + kPlacesPerNode * model.graph.size());
  if (stages == 0 || room <= 0 || model.states.empty()) return false;
  const std::optional<Sparsity> sparsity = find_sparsity(model, room);
  if (!sparsity) return false;

  const std::vector<std::uint32_t>& order = sparsity->order;
  long entries = 0;
  std::vector<Record> rows(order.size());
  for (std::size_t place = 0; place < order.size(); ++place) {
    const std::uint32_t variable = order[place];
    const long start = entries;
    long diagonal = 0;
    for (const auto& [column, fill] : sparsity->rows[variable]) {
      if (column == variable) diagonal = entries;
      const long colour = fill ? 0 : long{sparsity->colours[column]};
      builder.append("ode_entries", whole_record(machine.format, {colour, column}, 3));
      ++entries;
    }
    const auto neighbour = [&](std::size_t other) {
      return other < order.size() ? std::int64_t{order[other]} : -1;
    };
    rows[variable] =
        whole_record(machine.format, {start, diagonal, entries, neighbour(place + 1),
                                      neighbour(place - 1), sparsity->colours[variable]});
  }
  builder.define("kStages", stages);
  define_method(builder, stages, machine.format);
  builder.define_record("ode_stiff_term", fmt::format("exp(0.7*log({}))", tolerance.get_str()));
  builder.define("kColours", std::ranges::max(sparsity->colours));
  builder.define("kPlaces", entries);
  builder.define("kFactoringCost", factoring_cost(*sparsity, model));
  builder.define("kTopRow", order.front());
  for (Record& row : rows) builder.append("ode_rows", std::move(row));
  return true;
}

}  // namespace grossone
