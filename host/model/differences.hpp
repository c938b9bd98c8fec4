// Warnings of the places where a model means one thing here and another in XPPAUT.
#pragma once

#include "host/model/model.hpp"

namespace grossone::model {

/// `indirect` has, for each event, the parameters and quantities that its assignments read.
void warn_of_differences(const Model& model, const std::vector<std::vector<NodeId>>& indirect,
                         std::vector<std::string>& warnings);

}  // namespace grossone::model
