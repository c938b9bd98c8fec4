// report.html: one page with no outside files.
#pragma once

#include "host/tools/explore/results.hpp"

namespace grossone::explore {

std::string report_html(const Results& results);

/// A workload's part of it: <figure> elements.
std::string report_plots(const Results& results, std::size_t workload);

}  // namespace grossone::explore
