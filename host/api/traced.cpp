#include "host/api/traced.hpp"

#include "emu/error.hpp"
#include "host/model/builder.hpp"

namespace grossone {

Traced::Traced(double value)
    : builder_(std::make_shared<Builder>()), node_(builder_->number(value)) {}

Traced Traced::exactly(const std::string& expression) {
  const auto builder = std::make_shared<Builder>();
  return {builder, builder->exactly(expression)};
}

std::uint32_t Traced::node_in(Builder& builder) const {
  if (&builder == builder_.get()) return node_;
  if (builder_->has_variables()) throw InputError("a value is from another trace");
  return builder.adopt(*builder_, node_);
}

Traced Traced::apply(const char* operation, std::initializer_list<Traced> operands) {
  const auto* traced =
      std::ranges::find_if(operands, [](const Traced& a) { return a.builder_->has_variables(); });
  const auto builder = traced != operands.end() ? traced->builder_ : std::make_shared<Builder>();
  std::vector<NodeId> nodes;
  for (const Traced& operand : operands) nodes.push_back(operand.node_in(*builder));
  return {builder, builder->apply(operation, nodes)};
}

}  // namespace grossone
