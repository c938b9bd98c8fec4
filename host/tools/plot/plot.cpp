#include "host/tools/plot/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "host/base/text/unicode.hpp"
#include "host/base/text/xml.hpp"
#include "host/tools/plot/label_placer.hpp"
#include "host/tools/plot/scale.hpp"

namespace grossone::plot {
namespace {

/// A generous width for a character of the 12-pixel font.
constexpr double kCharacter = 7;
constexpr double kLegendRow = 18;
constexpr double kLabelRow = 14;
constexpr std::size_t kLongestName = 32;
constexpr int kShades = 128;

std::string shortened(std::string_view text, std::size_t most) {
  std::size_t end = 0;
  while (end < text.size() && (!starts_character(text[end]) || most-- > 0)) ++end;
  return std::string(text.substr(0, end)) + (end < text.size() ? "…" : "");
}

double text_width(std::string_view text) {
  return kCharacter * static_cast<double>(std::ranges::count_if(text, starts_character));
}

std::string text_at(Point at, std::string_view text, std::string_view attributes = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{}>{}</text>\n", at.x, at.y, attributes,
                     xml_escaped(text));
}

std::string line_element(const std::string& path, Line line, std::string_view ink) {
  if (line == Line::none || path.empty()) return "";
  constexpr std::array<std::string_view, 4> kDashes{"", "", R"( stroke-dasharray="7 5")",
                                                    R"( stroke-dasharray="1 4")"};
  return fmt::format(
      "<path fill=\"none\" stroke=\"{}\" stroke-width=\"{}\" stroke-linejoin=\"round\" "
      "stroke-linecap=\"round\"{} d=\"{}\"/>\n",
      ink, path.size() > 40'000 ? 0.8 : 1.5, kDashes.at(static_cast<std::size_t>(line)), path);
}

/// Path data that draws the marker around a point.
std::string marker_path(Marker marker, Point at) {
  constexpr std::array<std::string_view, 7> kShapes{"",
                                                    "h.1",
                                                    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
                                                    "m-3-3h6v6h-6z",
                                                    "m0-4l3.5 6.5h-7z",
                                                    "m0-4l4 4l-4 4l-4-4z",
                                                    "m-3-3l6 6m0-6l-6 6"};
  return fmt::format("M{:.1f} {:.1f}{}", at.x, at.y, kShapes.at(static_cast<std::size_t>(marker)));
}

std::string marker_element(const std::string& path, std::string_view ink,
                           std::string_view tip = "") {
  if (path.empty()) return "";
  return fmt::format(
      "<path fill=\"{0}\" stroke=\"{0}\" stroke-width=\"1.4\" stroke-linecap=\"round\" "
      "d=\"{1}\"{2}\n",
      ink, path, tip.empty() ? "/>" : fmt::format("><title>{}</title></path>", xml_escaped(tip)));
}

/// From dark blue through green to yellow. The lightness rises evenly, so it reads in grey too.
std::string shade_colour(int shade) {
  constexpr std::array<std::array<double, 3>, 5> kStops{
      {{40, 20, 90}, {45, 85, 150}, {30, 148, 145}, {105, 200, 100}, {250, 235, 80}}};
  const double place = (shade + 0.5) / kShades * (kStops.size() - 1);
  const auto stop = static_cast<std::size_t>(place);
  std::string text = "#";
  for (std::size_t channel = 0; channel < 3; ++channel) {
    text += fmt::format("{:02x}", std::lround(std::lerp(kStops.at(stop).at(channel),
                                                        kStops.at(stop + 1).at(channel),
                                                        place - std::floor(place))));
  }
  return text;
}

/// Path data for a rectangle with these opposite corners.
std::string box_path(Point from, Point to) {
  return fmt::format("M{0:.1f} {1:.1f}H{2:.1f}V{3:.1f}H{0:.1f}z", from.x, from.y, to.x, to.y);
}

class Panel {
 public:
  explicit Panel(const Plot& plot) : plot_(plot), x_(plot.x.log), y_(plot.y.log) {
    bool marked = false;
    for (const Series& series : plot.series) {
      marked = marked || series.marker != Marker::none;
      for (const Point& point : series.points) {
        if (!can_show(point)) continue;
        x_.include(point.x);
        y_.include(point.y);
      }
    }
    if (plot.x.include) x_.include(*plot.x.include);
    if (plot.y.include) y_.include(*plot.y.include);
    if (plot.field) {
      for (const double edge : plot.field->x_edges) x_.include(edge);
      for (const double edge : plot.field->y_edges) y_.include(edge);
      shades_.include(plot.field->low);
      shades_.include(plot.field->high);
      shades_.settle(0);
    }
    x_.settle(marked || plot.equal_axes || !runs_one_way() ? 0.03 : 0);
    y_.settle(has_cells() ? 0 : 0.05);
    top_ = plot.title.empty() ? 12 : 36;
    bottom_ = std::max(top_ + 1, plot.height - (plot.x.label.empty() ? 26.0 : 46.0));
  }

  [[nodiscard]] double left_margin() const { return widest_label(y_) + 40; }

  [[nodiscard]] double right_margin() const {
    double widest = plot_.field ? widest_label(shades_) : 0;
    for (const Series& series : plot_.series) {
      widest = std::max(widest, text_width(shortened(series.name, kLongestName)));
    }
    return widest == 0 ? 28 : std::max(widest, 4 * kCharacter) + 56;
  }

  std::string draw(double left, double right) {
    left_ = left;
    right_ = std::max(right, left + 1);
    if (plot_.equal_axes) {
      const Wide per_pixel = std::max(x_.span() / (right_ - left_), y_.span() / (bottom_ - top_));
      x_.widen_to(per_pixel * (right_ - left_));
      y_.widen_to(per_pixel * (bottom_ - top_));
    }
    std::string out = x_axis() + y_axis();
    if (plot_.field) out += cells(*plot_.field) + colour_scale(*plot_.field);
    out += fmt::format(
        "<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" fill=\"none\" "
        "stroke=\"#888\"/>\n",
        left_, top_, right_ - left_, bottom_ - top_);
    if (!plot_.title.empty()) {
      const auto room = static_cast<std::size_t>(std::max(0.0, plot_.width - left_) / 9);
      out += text_at({left_, 23}, shortened(plot_.title, room),
                     R"( font-size="15" font-weight="bold")");
    }
    out += labels();
    for (const Series& series : plot_.series) out += curve(series) + markers(series);
    return out + legend();
  }

 private:
  [[nodiscard]] bool has_cells() const { return plot_.field && !plot_.field->values.empty(); }

  /// The palest shades would not show as lines.
  [[nodiscard]] int shade_count() const { return has_cells() ? kShades : kShades * 7 / 8; }

  /// -1 for a NaN.
  [[nodiscard]] int shade_of(double value) const {
    if (std::isnan(value)) return -1;
    const double position = std::clamp(shades_.position(value), 0.0, 1.0);
    return std::min(static_cast<int>(position * shade_count()), shade_count() - 1);
  }

  [[nodiscard]] std::vector<Scale::Tick> upright_ticks(const Scale& scale) const {
    return scale.ticks(std::max(3, static_cast<int>((bottom_ - top_) / 60)));
  }

  [[nodiscard]] double widest_label(const Scale& scale) const {
    double widest = 0;
    for (const Scale::Tick& tick : upright_ticks(scale))
      widest = std::max(widest, text_width(tick.label));
    return widest;
  }

  [[nodiscard]] bool can_show(Point point) const {
    return x_.can_show(point.x) && y_.can_show(point.y);
  }

  /// A time series fills the frame from side to side; an orbit needs a margin.
  [[nodiscard]] bool runs_one_way() const {
    return std::ranges::all_of(plot_.series, [](const Series& series) {
      return std::ranges::is_sorted(series.points, std::less{}, &Point::x) ||
             std::ranges::is_sorted(series.points, std::greater{}, &Point::x);
    });
  }

  [[nodiscard]] Point place(Point point) const {
    return {std::lerp(left_, right_, x_.position(point.x)),
            std::lerp(bottom_, top_, y_.position(point.y))};
  }

  [[nodiscard]] std::string ink(const Series& series) const {
    if (series.shade) return shade_colour(std::max(0, shade_of(*series.shade)));
    return std::string(colour(series.colour.value_or(&series - plot_.series.data())));
  }

  static std::string grid_line(Point from, Point to) {
    return fmt::format("<path stroke=\"#e4e4e4\" d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\"/>\n", from.x,
                       from.y, to.x, to.y);
  }

  [[nodiscard]] std::string x_axis() const {
    constexpr std::string_view kCentred = R"( text-anchor="middle")";
    std::string out;
    double free_from = 0;
    for (const Scale::Tick& tick : x_.ticks(std::max(3, static_cast<int>((right_ - left_) / 85)))) {
      const double x = std::lerp(left_, right_, tick.position);
      const double half = text_width(tick.label) / 2;
      out += grid_line({x, top_}, {x, bottom_});
      if (x - half < free_from || x + half > plot_.width) continue;
      out += text_at({x, bottom_ + 17}, tick.label, kCentred);
      free_from = x + half + kCharacter;
    }
    if (plot_.x.label.empty()) return out;
    return out + text_at({(left_ + right_) / 2, bottom_ + 37}, plot_.x.label, kCentred);
  }

  [[nodiscard]] std::string y_axis() const {
    std::string out;
    for (const Scale::Tick& tick : upright_ticks(y_)) {
      const double y = std::lerp(bottom_, top_, tick.position);
      out += grid_line({left_, y}, {right_, y});
      out += text_at({left_ - 7, y + 4}, tick.label, R"( text-anchor="end")");
    }
    if (plot_.y.label.empty()) return out;
    return out + text_at({-(top_ + bottom_) / 2, 20}, plot_.y.label,
                         " transform=\"rotate(-90)\" text-anchor=\"middle\"");
  }

  [[nodiscard]] std::string curve(const Series& series) const {
    if (series.line == Line::none) return "";
    std::string path;
    Point last{};
    bool drawing = false;
    for (const Point& point : series.points) {
      if (!can_show(point)) {
        drawing = false;
        continue;
      }
      const Point at = place(point);
      const bool unseen = drawing && std::hypot(at.x - last.x, at.y - last.y) < 1;
      if (unseen && &point != &series.points.back()) continue;
      path += fmt::format("{}{:.1f} {:.1f}", drawing ? 'L' : 'M', at.x, at.y);
      last = at;
      drawing = true;
    }
    return line_element(path, series.line, ink(series));
  }

  [[nodiscard]] std::string markers(const Series& series) const {
    std::string plain;
    std::string tipped;
    for (std::size_t i = 0; i < series.points.size() && series.marker != Marker::none; ++i) {
      if (!can_show(series.points[i])) continue;
      const std::string path = marker_path(series.marker, place(series.points[i]));
      if (i < series.tips.size()) {
        tipped += marker_element(path, ink(series), series.tips[i]);
      } else {
        plain += path;
      }
    }
    return marker_element(plain, ink(series)) + tipped;
  }

  static std::string label(LabelPlacer& placer, Point at, const std::string& text,
                           std::string_view ink) {
    std::vector<std::string> lines;
    Point size;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);) {
      lines.push_back(shortened(line, 2 * kLongestName));
      size = {std::max(size.x, text_width(lines.back())), size.y + kLabelRow};
    }
    const std::optional<Box> box = lines.empty() ? std::nullopt : placer.place(at, size);
    if (!box) return "";
    const Point end = box->nearest_to(at);
    std::string out = fmt::format(
        "<path stroke=\"{}\" stroke-width=\".6\" d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\"/>\n", ink, at.x,
        at.y, end.x, end.y);
    // The box is wider than the text, which keeps to the side of its point.
    const char* anchor = end.x == box->low.x ? "start" : end.x == box->high.x ? "end" : "middle";
    Point pen{end.x == at.x ? (box->low.x + box->high.x) / 2 : end.x, box->low.y - 3};
    for (const std::string& line : lines) {
      pen.y += kLabelRow;
      out += text_at(pen, line,
                     fmt::format(R"( class="label" text-anchor="{}" fill="{}")", anchor, ink));
    }
    return out;
  }

  [[nodiscard]] std::string labels() const {
    const auto labelled = [](const Series& series) { return !series.labels.empty(); };
    if (std::ranges::none_of(plot_.series, labelled)) return "";
    LabelPlacer placer({{left_, top_}, {right_, bottom_}});
    for (const Series& series : plot_.series) {
      std::optional<Point> last;
      for (const Point& point : series.points) {
        if (!can_show(point)) continue;
        if (series.marker != Marker::none) placer.avoid_marker(place(point));
        if (series.line != Line::none && last) placer.avoid_line(*last, place(point));
        last = place(point);
      }
    }
    std::string out;
    for (const Series& series : plot_.series) {
      for (std::size_t i = 0; i < std::min(series.labels.size(), series.points.size()); ++i) {
        if (can_show(series.points[i]))
          out += label(placer, place(series.points[i]), series.labels[i], ink(series));
      }
    }
    return out;
  }

  /// One path for each shade, in which neighbouring cells of a band are joined.
  [[nodiscard]] std::string cells(const Field& field) const {
    std::array<std::string, kShades> paths;
    const std::size_t across = field.x_edges.size() - 1;
    for (std::size_t band = 0; band + 1 < field.y_edges.size(); ++band) {
      const auto shade = [&](std::size_t cell) {
        return shade_of(field.values.at(band * across + cell));
      };
      for (std::size_t start = 0, end = 1; end <= across; ++end) {
        if (end < across && shade(end) == shade(start)) continue;
        if (shade(start) >= 0) {
          paths.at(shade(start)) += box_path(place({field.x_edges[start], field.y_edges[band]}),
                                             place({field.x_edges[end], field.y_edges[band + 1]}));
        }
        start = end;
      }
    }
    std::string out;
    for (int shade = 0; shade < kShades; ++shade) out += shaded(paths.at(shade), shade);
    return out;
  }

  static std::string shaded(const std::string& path, int shade) {
    if (path.empty()) return "";
    // Smoothed edges would show as seams between the cells.
    return fmt::format("<path fill=\"{}\" shape-rendering=\"crispEdges\" d=\"{}\"/>\n",
                       shade_colour(shade), path);
  }

  [[nodiscard]] std::string colour_scale(const Field& field) const {
    const double x = right_ + 14;
    const auto height = [&](double position) { return std::lerp(bottom_, top_ + 20, position); };
    std::string out = text_at({x, top_ + 10}, shortened(field.name, 10));
    for (int shade = 0, count = shade_count(); shade < count; ++shade) {
      out += shaded(
          box_path({x, height(1.0 * shade / count)}, {x + 16, height((shade + 1.0) / count)}),
          shade);
    }
    for (const Scale::Tick& tick : upright_ticks(shades_)) {
      out += text_at({x + 22, height(tick.position) + 4}, tick.label);
    }
    return out;
  }

  [[nodiscard]] std::string legend() const {
    auto left_over = std::ranges::count_if(
        plot_.series, [](const Series& series) { return !series.name.empty(); });
    std::string out;
    const double x = right_ + 14;
    double y = top_ + 8;
    for (const Series& series : plot_.series) {
      if (series.name.empty()) continue;
      if (left_over > 1 && y + kLegendRow > bottom_) {
        return out + text_at({x, y + 4}, fmt::format("{} more", left_over));
      }
      out += line_element(fmt::format("M{:.1f} {:.1f}h24", x, y), series.line, ink(series));
      if (series.marker != Marker::none)
        out += marker_element(marker_path(series.marker, {x + 12, y}), ink(series));
      out += text_at({x + 31, y + 4}, shortened(series.name, kLongestName));
      y += kLegendRow;
      --left_over;
    }
    return out;
  }

  const Plot& plot_;
  Scale x_;
  Scale y_;
  Scale shades_{false};
  double left_ = 0;
  double right_ = 0;
  double top_ = 0;
  double bottom_ = 0;
};

}  // namespace

std::string svg(const Plot& plot) { return svg({&plot, 1}); }

std::string svg(std::span<const Plot> panels) {
  std::vector<Panel> laid_out(panels.begin(), panels.end());
  double left = 0;
  double right = 0;
  for (const Panel& panel : laid_out) {
    left = std::max(left, panel.left_margin());
    right = std::max(right, panel.right_margin());
  }
  std::string body;
  int width = 0;
  int height = 0;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    body += fmt::format("<g transform=\"translate(0 {})\">\n{}</g>\n", height,
                        laid_out[i].draw(left, panels[i].width - right));
    width = std::max(width, panels[i].width);
    height += panels[i].height;
  }
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} "
      "{1}\" "
      "role=\"img\" aria-label=\"{2}\" font-family=\"Helvetica, Arial, sans-serif\" "
      "font-size=\"12\" fill=\"#222\">\n"
      "<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{3}</svg>\n",
      width, height, xml_escaped(panels.empty() ? "" : panels[0].title), body);
}

std::string_view colour(std::size_t index) {
  // After Okabe and Ito's palette for colour-blind readers, without its pale yellow.
  constexpr std::array<std::string_view, kPaletteSize> kPalette{
      "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333", "#7b4fa3"};
  return kPalette.at(index % kPalette.size());
}

}  // namespace grossone::plot
