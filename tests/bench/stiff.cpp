// Work against precision on tests/data/stiff, beside CVODE's BDF method. `bench_stiff PLOT.svg`
#include <cvode/cvode.h>
#include <fmt/core.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>

#include <cmath>
#include <ctime>

#include "host/api/ode.hpp"
#include "host/base/text/source.hpp"
#include "host/tools/plot/plot.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::bench {
namespace {

using Values = std::vector<double>;

struct Case {
  std::string name;
  void (*f)(const double* y, double* slope);
  /// The diagonals on each side.
  int band;
  /// CVODE's absolute tolerance, over its relative one.
  double least_size;
};

void robertson(const double* y, double* slope) {
  slope[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
  slope[2] = 3e7 * y[1] * y[1];
  slope[1] = -slope[0] - slope[2];
}

void hires(const double* y, double* slope) {
  slope[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
  slope[1] = 1.71 * y[0] - 8.75 * y[1];
  slope[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
  slope[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
  slope[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
  slope[5] = -280 * y[5] * y[7] + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
  slope[6] = 280 * y[5] * y[7] - 1.81 * y[6];
  slope[7] = -slope[6];
}

void van_der_pol(const double* y, double* slope) {
  slope[0] = y[1];
  slope[1] = 1000 * (1 - y[0] * y[0]) * y[1] - y[0];
}

void brusselator(const double* y, double* slope) {
  const auto spread = [&](int i, double edge) {
    return 33.62 * ((i < 2 ? edge : y[i - 2]) - 2 * y[i] + (i >= 78 ? edge : y[i + 2]));
  };
  for (int i = 0; i < 80; i += 2) {
    const double reaction = y[i] * y[i] * y[i + 1];
    slope[i] = 1 + reaction - 4 * y[i] + spread(i, 1);
    slope[i + 1] = 3 * y[i] - reaction + spread(i + 1, 3);
  }
}

/// `first` and the result are rows: the time, then the states.
Values run_cvode(Case problem, Values first, double end, double tolerance) {
  const auto size = static_cast<sunindextype>(first.size() - 1);
  SUNContext context = nullptr;
  SUNContext_Create(nullptr, &context);
  N_Vector y = N_VMake_Serial(size, &first[1], context);
  SUNMatrix matrix = SUNBandMatrix(size, problem.band, problem.band, context);
  SUNLinearSolver solver = SUNLinSol_Band(y, matrix, context);
  void* memory = CVodeCreate(CV_BDF, context);
  const auto f = [](double /*time*/, N_Vector point, N_Vector slope, void* data) {
    static_cast<Case*>(data)->f(N_VGetArrayPointer(point), N_VGetArrayPointer(slope));
    return 0;
  };
  CVodeInit(memory, f, first[0], y);
  CVodeSetUserData(memory, &problem);
  CVodeSStolerances(memory, tolerance, tolerance * problem.least_size);
  CVodeSetLinearSolver(memory, solver, matrix);
  CVodeSetMaxNumSteps(memory, -1);
  CVode(memory, end, y, first.data(), CV_NORMAL);
  CVodeFree(&memory);
  SUNLinSolFree(solver);
  SUNMatDestroy(matrix);
  N_VDestroy(y);
  SUNContext_Free(&context);
  return first;
}

/// The least CPU time of twenty runs: other work on the host only ever adds to it.
double milliseconds(const std::function<void()>& work) {
  double best = INFINITY;
  for (int round = 0; round < 20; ++round) {
    const std::clock_t start = std::clock();
    work();
    best = std::min(best, 1000 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return best;
}

double least_time(const plot::Series& series) {
  double least = INFINITY;
  for (const plot::Point& point : series.points) {
    if (point.x <= 1e-8) least = std::min(least, point.y);
  }
  return least;
}

plot::Plot compare(const Case& problem) {
  const std::filesystem::path folder = test::source_dir() / "tests/data/stiff";
  const std::vector<test::Cells> expected = test::rows_of(read_text(folder / "expected.tsv"), '\t');
  const Ode ode = Ode::from_file(folder / (problem.name + ".ode"));
  plot::Series ours{.name = "grossone, fast", .marker = plot::Marker::dot};
  plot::Series theirs{.name = "CVODE", .marker = plot::Marker::square};
  for (int digits = 3; digits <= 12; ++digits) {
    const std::string tolerance = fmt::format("1e-{}", digits);
    const Solver solver(ode, {.every = "1e30", .tol = tolerance});
    const auto error = [&](const Values& row) {
      double worst = 0;
      for (const test::Cells& cells : expected) {
        if (cells[0] != problem.name + ".ode") continue;
        const auto column =
            std::ranges::find(solver.columns(), cells[1]) - solver.columns().begin();
        worst = std::max(worst, std::abs(row.at(column) / std::stod(cells[2]) - 1));
      }
      return worst;
    };
    const std::unique_ptr<Device> device = make_device(Engine::fast, Machine{});
    std::vector<Values> rows;
    const auto keep = [&](const Row& row) {
      rows.emplace_back();
      for (std::size_t i = 0; i < row.size(); ++i) rows.back().push_back(row[i]);
    };
    const double our_time = milliseconds([&] { solver.run(keep, *device); });
    ours.points.push_back({error(rows.back()), our_time});
    Values last;
    const double their_time = milliseconds(
        [&] { last = run_cvode(problem, rows.front(), rows.back()[0], std::stod(tolerance)); });
    theirs.points.push_back({error(last), their_time});
  }
  fmt::print("{:<12} to 1e-8: {:6.2f} ms, CVODE {:6.2f} ms, ratio {:.2f}\n", problem.name,
             least_time(ours), least_time(theirs), least_time(ours) / least_time(theirs));
  return {.title = problem.name,
          .x = {.label = "relative error at the end", .log = true},
          .y = {.label = "milliseconds", .log = true},
          .series = {ours, theirs},
          .height = 260};
}

}  // namespace
}  // namespace grossone::bench

int main(int argc, char** argv) {
  using namespace grossone::bench;
  try {
    const std::array plots{compare({"robertson", robertson, 2, 1e-12}),
                           compare({"hires", hires, 2, 1e-4}),
                           compare({"van-der-pol", van_der_pol, 1, 1e-3}),
                           compare({"brusselator", brusselator, 2, 1})};
    if (argc > 1) grossone::write_file(argv[1], grossone::plot::svg(plots));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bench_stiff: %s\n", error.what());
    return 1;
  }
}
