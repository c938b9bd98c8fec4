// Every primitive of host/model/functions.def, under its own name, for bounded numbers.
#pragma once

#include "bounded/angle.hpp"
#include "bounded/compare.hpp"
#include "bounded/entire.hpp"
#include "bounded/integral.hpp"
#include "bounded/logarithm.hpp"
#include "bounded/power.hpp"
#include "bounded/whole.hpp"
