// The thresholds of the solver, with their reasons. Most are exponents of two, and follow from the
// digit's precision, so that one solver serves every format.
#pragma once

#include "ode/model.hpp"

namespace ode {

using machine::kLength;
using machine::kMaxExponent;
using machine::kMinExponent;
using machine::kPrecision;

inline Record two_to(long exponent) { return scale(Record(1), exponent); }

/// The exponent of a size that leaves this share of a digit's bits.
constexpr long bits(long numerator, long denominator) {
  return -(kPrecision * numerator / denominator);
}

/// The spacing of digits at 1.
constexpr long kEpsilon = 1 - kPrecision;
/// The least size, of a step or a variable, whose last place is still a normal digit.
constexpr long kBottom = kMinExponent + kPrecision;
/// What counts as rounding, beside the size that a thing can have.
constexpr long kHalfDigit = bits(1, 2);
/// The order that is used unless another is asked for.
constexpr int kNaturalOrder = min(kBestOrder, kLength - 1);

// Steps.

/// A step is at most this much longer than the one before.
constexpr long kLeap = 6;
/// A distance, in least steps, that is far from a point.
constexpr long kFar = 10;
/// The error that is allowed where no shorter step can be had.
constexpr long kLenient = bits(2, 3);
/// A step this short beside the run so far may fail to change a state's digit.
constexpr long kTooShortToMove = bits(2, 5);
/// A creep starts this much shorter than the far step that gives its variables a size.
constexpr long kFirstCreep = bits(1, 4) - 3;
/// A variable at zero moves this much of a creep aside, to where f has a value.
constexpr long kNudge = bits(3, 4);

// Switches and events.

/// The shortest piece of a step that the search for a root resolves.
constexpr long kResolution = bits(3, 4);
/// A level whose slope at a root is this small beside its terms has a root that rounding blurs.
constexpr long kBlurred = bits(1, 5);
/// A step is all rounding if it is this short beside the one that could be taken, or the time.
constexpr long kMinuteStep = bits(3, 5);
constexpr long kMinuteTime = -bits(1, 5) - kPrecision;
/// A condition this small beside its terms is only noise, and may have any sign.
constexpr long kNoisyCondition = bits(1, 4);
/// Two firings of an event that are this near, beside the run so far, have piled up.
constexpr long kPiledUp = bits(2, 3);
/// The part of a step in which a level counts as reached.
constexpr long kReached = bits(7, 10);
/// A level's rate is only rounding if it is this small beside its parts.
constexpr long kDegenerate = bits(57, 100);

// The noise that a variable gets in one step, beside its peak.

/// Over the whole run, this little shows that the variable is more than noise.
constexpr long kNoiseIsClean = bits(57, 100);
/// This much is worth a warning at the end.
constexpr long kNoiseWarns = bits(63, 100);
/// With this much, a variable that was clean no longer is.
constexpr long kNoiseSwamps = bits(1, 4);
/// A sample of noise may be this much smaller than the noise.
constexpr long kNoiseMargin = 4;
/// The most by which noise loosens a tolerance.
constexpr long kMostSlack = -bits(1, 3);

// Ghosts, which adaptive/underflow.hpp describes.

/// Their size, which leaves a third of a digit to their series.
constexpr long kGhost = kMinExponent - bits(1, 3);
/// One that something feeds is a variable again at this size.
constexpr long kFed = kGhost + 10;
/// One that reaches this size by itself can no longer be shown as 0.
constexpr long kRevived = kBottom - bits(3, 2);
/// A faint variable that ghosts move by this much of itself becomes one.
constexpr long kHaunted = bits(1, 4);
/// A variable that their size moves by this much of its peak, in one step, ends the run.
constexpr long kMisled = bits(3, 4);

/// The path around growing modes leans this much to the right, clear of rounding.
constexpr long kPathLean = bits(1, 3);
/// The Jacobian is only roughly right for a delay that reaches into the step.
constexpr int kMostNewtonIterations = 6 + kPrecision / (kLags > 0 ? 1 : 6);
constexpr int kMostSingularPasses = 16 * kPrecision;

}  // namespace ode
