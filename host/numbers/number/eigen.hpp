// Makes Number a scalar of Eigen. Only a program that includes this file needs Eigen.
#pragma once

#include <Eigen/Core>

#include "host/numbers/number/number.hpp"

namespace grossone {

// Eigen asks these of every scalar. An infinite Number is a value like any other, and no overflow.
inline bool isfinite(const Number& /*a*/) { return true; }
inline bool isinf(const Number& /*a*/) { return false; }
inline bool isnan(const Number& /*a*/) { return false; }

}  // namespace grossone

namespace Eigen {

template <>
struct NumTraits<grossone::Number> : GenericNumTraits<grossone::Number> {
  using Literal = double;
  static constexpr int IsSigned = 1;
  static constexpr int AddCost = HugeCost;
  static constexpr int MulCost = HugeCost;

  /// Any finite threshold would take an infinitesimal pivot for zero. Residue is zero already.
  static Real epsilon() { return 0; }
  static Real dummy_precision() { return 1e-12; }
  static Real highest() { return pow(grossone::G, 1000000); }
  static Real lowest() { return -highest(); }
  static Real infinity() { return highest(); }
  static int digits10() { return 15; }
};

template <class Operation>
struct ScalarBinaryOpTraits<grossone::Number, double, Operation> {
  using ReturnType = grossone::Number;
};

template <class Operation>
struct ScalarBinaryOpTraits<double, grossone::Number, Operation> {
  using ReturnType = grossone::Number;
};

namespace numext {

// Eigen asks these to skip work, so a horizon counts as a difference.
template <>
inline bool equal_strict(const grossone::Number& x, const grossone::Number& y) {
  return compare(x, y) == grossone::Order::equal;
}

template <>
inline bool not_equal_strict(const grossone::Number& x, const grossone::Number& y) {
  return !equal_strict(x, y);
}

}  // namespace numext

namespace internal {

/// A pivot is chosen by its first term, so that two equal series never leave the choice undecided.
template <>
struct scalar_score_coeff_op<grossone::Number> {
  using result_type = grossone::Number;
  result_type operator()(const grossone::Number& a) const { return abs(a.leading_term()); }
};

template <>
struct abs_knowing_score<grossone::Number> {
  using result_type = grossone::Number;
  result_type operator()(const grossone::Number& /*a*/, const result_type& score) const {
    return score;
  }
};

}  // namespace internal
}  // namespace Eigen
