// The core in a SystemC platform of the user's own: a processor model runs the library's driver
// over the TLM socket, and sleeps on the interrupt line.
#include <tlm_utils/simple_initiator_socket.h>

#include <grossone/core.hpp>
#include <grossone/grossone.hpp>
#include <iostream>

namespace {

class Processor : public sc_core::sc_module, public grossone::Device {
 public:
  tlm_utils::simple_initiator_socket<Processor> bus{"bus"};
  sc_core::sc_in<bool> interrupt{"interrupt"};

  SC_HAS_PROCESS(Processor);
  explicit Processor(const sc_core::sc_module_name& name) : sc_module(name) {
    SC_THREAD(software);
    set_stack_size(1 << 20);
  }

  std::optional<std::uint32_t> read(std::uint32_t address) override {
    std::uint32_t data = 0;
    return access(tlm::TLM_READ_COMMAND, address, data) ? std::optional(data) : std::nullopt;
  }
  bool write(std::uint32_t address, std::uint32_t data) override {
    return access(tlm::TLM_WRITE_COMMAND, address, data);
  }
  void wait() override {
    if (!interrupt.read()) sc_module::wait(interrupt.posedge_event());
  }
  void on_retire(grossone::RetirementSink /*sink*/) override {}  // a bus has no retirement port
  [[nodiscard]] bool timed() const override { return true; }

 private:
  bool access(tlm::tlm_command command, std::uint32_t address, std::uint32_t& data) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(reinterpret_cast<unsigned char*>(&data));
    payload.set_data_length(sizeof data);
    payload.set_streaming_width(sizeof data);
    sc_core::sc_time delay;
    bus->b_transport(payload, delay);
    sc_module::wait(delay);
    return payload.is_response_ok();
  }

  void software() {
    const grossone::Solver solver(grossone::Ode::from_text("y' = -y\ny(0) = 1"),
                                  {.to = "1", .every = "1"});
    const grossone::Work work = solver.run(
        [](const grossone::Row& row) { std::cout << "y(" << row[0] << ") = " << row[1] << '\n'; },
        *this);
    std::cout << work.cycles << " cycles; the platform is at " << sc_core::sc_time_stamp() << '\n';
  }
};

}  // namespace

int sc_main(int /*argc*/, char** /*argv*/) {
  Processor processor("processor");
  grossone::cycle::Core core("core", grossone::named_machine("default"), {10, sc_core::SC_NS});
  sc_core::sc_signal<bool> interrupt("interrupt");
  processor.bus.bind(core.socket);
  processor.interrupt(interrupt);
  core.interrupt(interrupt);
  sc_core::sc_start();
  return 0;
}
