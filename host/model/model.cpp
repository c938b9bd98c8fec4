#include "host/model/model.hpp"

namespace grossone {

std::string Model::where(int line) const {
  const bool listed = line > 0 && line <= std::ssize(source_places);
  return listed ? source_places[line - 1] : source_name + ":" + std::to_string(line);
}

NodeId Model::add_input(const std::string& name, NodeId otherwise) {
  const auto add = [&](std::string preset, bool is_flag) {
    const auto index = static_cast<std::uint32_t>(inputs.size());
    inputs.push_back({name, std::move(preset), is_flag});
    return graph.add({.op = Op::input, .index = index});
  };
  if (graph[otherwise].op == Op::number) return add(graph[otherwise].text, false);
  return graph.apply(Op::select, {add("0", true), add("0", false), otherwise});
}

}  // namespace grossone
