#include "host/model/source_map.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/text/source.hpp"

namespace grossone::model {

Place SourceMap::add(const std::string& name, std::string_view text) {
  const auto first = static_cast<Place>(text_.size());
  text_.append(text).push_back('\n');
  int number = 0;
  for (std::size_t at = first; at < text_.size(); at = text_.find('\n', at) + 1) {
    lines_.push_back({static_cast<Place>(at), ++number, names_.size()});
  }
  names_.push_back(name);
  return first;
}

const SourceMap::Line& SourceMap::line_at(Place place) const {
  return *std::prev(std::ranges::upper_bound(lines_, place, {}, &Line::start));
}

std::string_view SourceMap::text_of(const Line& line) const {
  return std::string_view(text_).substr(line.start, text_.find('\n', line.start) - line.start);
}

int SourceMap::line(Place place) const {
  const Line& found = line_at(place);
  return found.source == 0 ? found.number : 0;
}

std::vector<std::string> SourceMap::lines() const {
  std::vector<std::string> texts;
  for (const Line& each : lines_) {
    if (each.source == 0) texts.emplace_back(text_of(each));
  }
  return texts;
}

std::string SourceMap::where(Place place) const {
  const Line& found = line_at(place);
  return fmt::format("{}:{}", names_[found.source], found.number);
}

InputError SourceMap::error(const Fault& fault) const {
  const Line& found = line_at(fault.place);
  return error_at(names_[found.source], found.number, text_of(found), fault.place - found.start,
                  fault.message);
}

}  // namespace grossone::model
