// The processor as a SystemC module, for any TLM-2.0 platform.
#pragma once

#include <systemc>
#include <tlm>

#include "emu/device.hpp"

namespace grossone::cycle {

/// The socket takes 32-bit reads and writes at the addresses of the register map.
///
/// The core has no clock: it retires instructions until it is a global quantum ahead (one
/// instruction, if the quantum is zero), and then waits that long. So its registers may show the
/// future by that much. The interrupt line and the cycle counter are exact.
class Core : public sc_core::sc_module, private tlm::tlm_fw_transport_if<> {
 public:
  tlm::tlm_target_socket<32> socket{"socket"};
  /// High while the core has stopped, or waits for room in the output queue.
  sc_core::sc_out<bool> interrupt{"interrupt"};

  /// Throws InputError if the machine cannot be built.
  Core(const sc_core::sc_module_name& name, const Machine& machine,
       const sc_core::sc_time& period = {10, sc_core::SC_NS});
  ~Core() override;

  /// The retirement port.
  void on_retire(RetirementSink sink) { sink_ = std::move(sink); }

 private:
  SC_HAS_PROCESS(Core);
  struct Parts;

  void run();
  tlm::tlm_response_status access(tlm::tlm_generic_payload& payload);

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override;
  tlm::tlm_sync_enum nb_transport_fw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override;
  bool get_direct_mem_ptr(tlm::tlm_generic_payload& payload, tlm::tlm_dmi& dmi) override;
  unsigned transport_dbg(tlm::tlm_generic_payload& payload) override;

  std::unique_ptr<Parts> parts_;
  sc_core::sc_time period_;
  sc_core::sc_event written_;
  RetirementSink sink_;
};

}  // namespace grossone::cycle
