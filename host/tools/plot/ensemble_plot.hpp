// The plot of many solutions, one for each member of a grid, gathered row by row.
#pragma once

#include "host/tools/plot/trajectory_plot.hpp"

namespace grossone::plot {

class EnsemblePlot {
 public:
  /// A row holds a value for each axis of `shape`, then the time, then the rest. The rows to come
  /// are those of `members` members.
  EnsemblePlot(Request request, std::vector<std::uint64_t> shape, std::uint64_t members);

  void add(std::span<const double> row);
  /// The rows since the last call were those of this member, with these places on the axes.
  void end_member(std::uint64_t member, std::span<const std::uint64_t> places,
                  std::span<const double> values, bool failed);

  /// The members that are drawn as curves, if they are few enough for finer rows to show.
  [[nodiscard]] std::vector<std::uint64_t> members_to_refine() const;
  /// The rows since the last call replace those of this member.
  void refine_member(std::uint64_t member);
  /// Drops the rows since the last call.
  void drop_rows();

  /// What the picture leaves out; empty if nothing.
  [[nodiscard]] std::string omission() const;
  [[nodiscard]] std::string svg() const;

 private:
  struct Drawn {
    std::uint64_t member = 0;
    std::vector<double> values;
    /// For each panel.
    std::vector<std::vector<Point>> curves;
  };
  struct End {
    std::vector<std::uint64_t> places;
    std::vector<double> values;
    /// Its last row; empty if it failed.
    std::vector<double> row;
  };

  [[nodiscard]] bool shows_cloud() const;
  [[nodiscard]] std::vector<std::vector<Point>> take_curves();
  [[nodiscard]] std::string name_of(std::span<const double> values, std::size_t first) const;
  void tell_apart(Plot& panel, std::span<const std::vector<double>> values,
                  std::size_t first) const;
  [[nodiscard]] Plot curves_panel(std::size_t index) const;
  [[nodiscard]] Plot ends_panel(std::size_t column) const;
  [[nodiscard]] Plot map_panel(std::size_t column) const;
  [[nodiscard]] Plot panel(std::size_t index) const;

  Request request_;
  std::vector<std::uint64_t> shape_;
  std::uint64_t members_;
  std::size_t columns_left_out_ = 0;

  // The member in progress.
  std::vector<ThinnedCurve> curves_;
  std::vector<double> last_row_;
  std::uint64_t rows_ = 0;

  std::uint64_t seen_ = 0;
  std::vector<Drawn> drawn_;
  /// No member has had a row between its start and its end.
  bool only_ends_ = true;
  std::vector<End> ends_;
  /// Every row, for a phase plane with a varied value on an axis.
  ThinnedCurve cloud_;
};

}  // namespace grossone::plot
