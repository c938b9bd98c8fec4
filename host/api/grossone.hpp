// The whole library but the SystemC module, which is in core.hpp, and the numbers, whose name G
// a program may want for itself: those are in number.hpp, calculus.hpp and linalg.hpp.
#pragma once

#include "emu/error.hpp"
#include "host/api/ensemble.hpp"
#include "host/api/ode.hpp"
#include "host/base/text/numeral.hpp"
#include "host/compiler/cpp/compile.hpp"
#include "host/compiler/cpp/load.hpp"
#include "host/device/asm/assembler.hpp"
#include "host/device/asm/disassembler.hpp"
#include "host/device/asm/image.hpp"
#include "host/device/driver/driver.hpp"
#include "host/device/driver/machine_file.hpp"
