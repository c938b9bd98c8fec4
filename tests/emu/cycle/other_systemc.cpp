// What tells a program's SystemC from ours.
namespace sc_core {

const char* sc_release() { return "9.0.1-Accellera"; }

}  // namespace sc_core
