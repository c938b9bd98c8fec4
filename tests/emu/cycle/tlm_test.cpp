// The SystemC module against TLM-2.0, from a platform of the test's own.
#include <gtest/gtest.h>
#include <tlm_utils/simple_initiator_socket.h>

#include "emu/cycle/core.hpp"
#include "emu/register_map.hpp"
#include "host/device/asm/assembler.hpp"

// SystemC's library wants this symbol for a `main` that is never used here.
int sc_main(int /*argc*/, char** /*argv*/) { return 1; }

namespace grossone::test {
namespace {

using sc_core::sc_time;
using Bytes = std::vector<unsigned char>;

sc_time cycles(double count) { return {10 * count, sc_core::SC_NS}; }

/// A payload with its data.
struct Request : tlm::tlm_generic_payload {
  Request(tlm::tlm_command command, auto address, std::uint32_t value = 0) : word(value) {
    set_command(command);
    set_address(static_cast<std::uint64_t>(address));
    set_data_ptr(reinterpret_cast<unsigned char*>(&word));
    set_data_length(4);
    set_streaming_width(4);
  }
  std::uint32_t word;
};

struct Board : sc_core::sc_module {
  SC_HAS_PROCESS(Board);
  Board(const sc_core::sc_module_name& name, std::function<void(Board&)> software)
      : sc_module(name), body(std::move(software)) {
    bus.bind(core.socket);
    core.interrupt(interrupt);
    core.reset_n(reset_n);
    SC_THREAD(run);
    set_stack_size(1 << 20);
  }
  void run() {
    body(*this);
    ended = true;
  }

  tlm::tlm_response_status send(Request& request) {
    bus->b_transport(request, delay);
    return request.get_response_status();
  }
  tlm::tlm_response_status write(auto address, auto value) {
    Request request(tlm::TLM_WRITE_COMMAND, address, static_cast<std::uint32_t>(value));
    return send(request);
  }
  RunState state() {
    Request request(tlm::TLM_READ_COMMAND, Register::state);
    send(request);
    return static_cast<RunState>(request.word);
  }
  void load(const std::string& text) {
    for (const std::uint64_t word : assemble({"test", text}, Machine{}).code) {
      write(Register::value_low, word);
      write(Register::value_high, word >> 32);
      write(Register::command, Command::write_program);
    }
    catch_up();
  }
  void catch_up() { wait(std::exchange(delay, {})); }
  sc_time next_interrupt() {
    wait(interrupt.posedge_event());
    return sc_core::sc_time_stamp();
  }

  cycle::Core core{"core", Machine{}};
  tlm_utils::simple_initiator_socket<Board> bus{"bus"};
  sc_core::sc_signal<bool> interrupt{"interrupt"};
  sc_core::sc_signal<bool> reset_n{"reset_n", true};
  sc_time delay;
  std::function<void(Board&)> body;
  bool ended = false;
};

/// A kernel elaborates only once, so each test has its own.
void on_board(const std::function<void(Board&)>& software) {
  sc_core::sc_curr_simcontext = sc_core::sc_default_global_context = nullptr;
  const Board board("board", software);
  sc_core::sc_start(cycles(100000));
  EXPECT_TRUE(board.ended);
}

TEST(Tlm, AStartHappensAtTheInitiatorsLocalTime) {
  on_board([](Board& board) {
    board.load("imov x1, 1\nimov x2, 2\nhalt");
    const auto run_time = [&](const sc_time& ahead, bool blocking) {
      board.write(Register::pc, 0);
      board.catch_up();
      const sc_time start = sc_core::sc_time_stamp() + ahead;
      Request request(tlm::TLM_WRITE_COMMAND, Register::control, 1);
      tlm::tlm_phase phase = tlm::BEGIN_REQ;
      sc_time delay = ahead;
      if (blocking) {
        board.bus->b_transport(request, delay);
      } else {
        EXPECT_EQ(board.bus->nb_transport_fw(request, phase, delay), tlm::TLM_COMPLETED);
      }
      EXPECT_EQ(sc_core::sc_time_stamp() + delay, start + cycles(3));
      return board.next_interrupt() - start;
    };
    const sc_time plain = run_time(cycles(0), true);
    EXPECT_GE(plain, cycles(3));
    EXPECT_EQ(run_time(cycles(1000), true), plain);
    EXPECT_EQ(run_time(cycles(1000), false), plain);
  });
}

TEST(Tlm, AReadSeesTheCoreAtItsLocalTime) {
  on_board([](Board& board) {
    board.load("imov x1, 100\nagain:\nisub x1, x1, 1\nibne x1, x0, again\nhalt");
    board.write(Register::control, Control::start);
    EXPECT_EQ(board.state(), RunState::running);
    board.delay += cycles(5000);
    EXPECT_EQ(board.state(), RunState::halted);
  });
}

TEST(Tlm, ErrorsNameTheirCause) {
  on_board([](Board& board) {
    for (const std::uint64_t address : {0x80ULL, 0x62ULL, 0x100000060ULL}) {
      Request read(tlm::TLM_READ_COMMAND, address);
      EXPECT_EQ(board.send(read), tlm::TLM_ADDRESS_ERROR_RESPONSE);
      EXPECT_EQ(board.write(address, 0), tlm::TLM_ADDRESS_ERROR_RESPONSE);
    }
    Request read(tlm::TLM_READ_COMMAND, Register::control);
    EXPECT_EQ(board.send(read), tlm::TLM_COMMAND_ERROR_RESPONSE);
    EXPECT_EQ(board.write(Register::id, 0), tlm::TLM_COMMAND_ERROR_RESPONSE);
    EXPECT_EQ(board.write(Register::control, 9), tlm::TLM_GENERIC_ERROR_RESPONSE);
    Request half(tlm::TLM_READ_COMMAND, Register::id);
    half.set_data_length(2);
    EXPECT_EQ(board.send(half), tlm::TLM_BURST_ERROR_RESPONSE);
  });
}

TEST(Tlm, ByteEnables) {
  on_board([](Board& board) {
    const auto send = [&](Request& request, Bytes enables) {
      request.set_byte_enable_ptr(enables.data());
      request.set_byte_enable_length(enables.size());
      return board.send(request);
    };
    Request whole(tlm::TLM_WRITE_COMMAND, Register::value_low, 0x11223344);
    EXPECT_EQ(send(whole, {0xff}), tlm::TLM_OK_RESPONSE);
    Request part(tlm::TLM_WRITE_COMMAND, Register::value_low, 0);
    EXPECT_EQ(send(part, {0xff, 0xff, 0xff, 0}), tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE);
    Request read(tlm::TLM_READ_COMMAND, Register::value_low, 0xaaaaaaaa);
    EXPECT_EQ(send(read, {0xff, 0}), tlm::TLM_OK_RESPONSE);
    EXPECT_EQ(read.word, 0xaa22aa44);
  });
}

TEST(Tlm, DebugReadsAnyRunOfBytes) {
  on_board([](Board& board) {
    const auto peek = [&](std::uint64_t address, unsigned length) {
      Bytes bytes(length);
      tlm::tlm_generic_payload payload;
      payload.set_read();
      payload.set_address(address);
      payload.set_data_ptr(bytes.data());
      payload.set_data_length(length);
      bytes.resize(board.bus->transport_dbg(payload));
      return bytes;
    };
    EXPECT_EQ(peek(1, 8), (Bytes{'O', 'R', 'G', 1, 0, 0, 0, 64}));
    EXPECT_EQ(peek(0, 256).size(), 0x80U);
    EXPECT_EQ(peek(0x80, 4), Bytes{});
  });
}

TEST(Tlm, IgnoresOtherPhasesAndRefusesDirectMemoryEverywhere) {
  on_board([](Board& board) {
    Request start(tlm::TLM_WRITE_COMMAND, Register::control, 1);
    tlm::tlm_phase phase = tlm::END_RESP;
    board.bus->nb_transport_fw(start, phase, board.delay);
    EXPECT_EQ(board.state(), RunState::ready);
    tlm::tlm_dmi dmi;
    dmi.set_end_address(3);
    EXPECT_FALSE(board.bus->get_direct_mem_ptr(start, dmi));
    EXPECT_GE(dmi.get_end_address(), 0xffU);
  });
}

TEST(Tlm, AResetTakesACycleForEachRecord) {
  for (const bool by_pin : {false, true}) {
    on_board([by_pin](Board& board) {
      board.load("again:\njump again");
      board.write(Register::control, Control::start);
      board.delay += cycles(50);
      board.catch_up();
      if (by_pin) {
        board.reset_n = false;
        sc_core::wait(cycles(20000));
        EXPECT_FALSE(board.interrupt);
        board.reset_n = true;
      } else {
        board.write(Register::control, Control::reset);
      }
      const sc_time began = sc_core::sc_time_stamp() + board.delay;
      board.delay += cycles(Machine{}.data_records - 10);
      EXPECT_EQ(board.state(), RunState::resetting);
      EXPECT_EQ(board.write(Register::address, 1), tlm::TLM_GENERIC_ERROR_RESPONSE);
      board.catch_up();
      EXPECT_EQ(board.next_interrupt() - began, cycles(Machine{}.data_records));
      EXPECT_EQ(board.state(), RunState::ready);
      EXPECT_EQ(board.write(Register::pc, 1), tlm::TLM_GENERIC_ERROR_RESPONSE);  // no program
      EXPECT_EQ(board.write(Register::address, 1), tlm::TLM_OK_RESPONSE);
    });
  }
}

}  // namespace
}  // namespace grossone::test
