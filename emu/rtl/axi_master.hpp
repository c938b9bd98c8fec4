// An AXI4-Lite master whose five channels move on their own, and which checks the slave's side of
// the protocol.
#pragma once

#include <Core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "emu/error.hpp"
#include "emu/rtl/noise.hpp"

namespace grossone::rtl {

struct Transfer {
  std::uint32_t address = 0;
  std::uint32_t data = 0;  ///< of a read, its answer
  std::uint32_t strobes = 0xf;
  bool ok = false;  ///< the response
};

/// Reads keep their order and so do writes, but nothing orders a read and a write.
struct Transfers {
  std::vector<Transfer> reads;
  std::vector<Transfer> writes;
};

class AxiMaster {
 public:
  AxiMaster(Core& core, Noise& noise) : core_(core), noise_(noise) {
    core.awvalid_i = core.wvalid_i = core.arvalid_i = core.bready_i = core.rready_i = 0;
  }

  /// Makes the transfers and fills in their answers. No request waits for an earlier response.
  /// `tick` runs the clock for a cycle.
  template <class Tick>
  void run(Transfers& transfers, const Tick& tick) {
    // A slow response channel beside a fast request channel is what makes requests pile up.
    const bool overlaps = transfers.reads.size() + transfers.writes.size() > 1;
    for (Channel* channel : {&aw_, &w_, &b_, &ar_, &r_}) {
      *channel = {.reluctance = noise_.quiet() ? 0 : overlaps ? 3 * noise_.below(3) : 2};
    }
    for (int cycles = 0; b_.done < transfers.writes.size() || r_.done < transfers.reads.size();) {
      if (++cycles > kPatience) fail("gave no response to a transfer");
      drive(transfers);
      sample(transfers);
      tick();
      if (aw_.moves) core_.awvalid_i = 0;
      if (w_.moves) core_.wvalid_i = 0;
      if (ar_.moves) core_.arvalid_i = 0;
    }
  }

  /// For a cycle in which no transfer is in progress.
  void check_idle() const {
    if (core_.bvalid_o != 0 || core_.rvalid_o != 0) fail("gave a response that nothing asked for");
  }

 private:
  /// Far more than a few of the slowest commands take, with every stall.
  static constexpr int kPatience = 5000;

  struct Channel {
    /// In how many cycles of eight the master holds back.
    std::uint32_t reluctance = 0;
    std::size_t done = 0;
    bool moves = false;
    /// A response that the master has not taken, and what it said.
    bool held = false;
    std::uint64_t payload = 0;
  };

  [[noreturn]] static void fail(const std::string& what) {
    throw RunError("the RTL's bus " + what);
  }

  bool willing(const Channel& channel) {
    return channel.reluctance == 0 || noise_.below(8) >= channel.reluctance;
  }

  /// What a free request channel shows next: its next transfer, or else noise.
  Transfer offer(const Channel& channel, const std::vector<Transfer>& transfers, CData& valid) {
    valid = channel.done < transfers.size() && willing(channel) ? 1 : 0;
    if (valid != 0) return transfers[channel.done];
    if (noise_.quiet()) return {};
    return {noise_.word(), noise_.word(), noise_.below(16)};
  }

  void drive(const Transfers& transfers) {
    if (core_.awvalid_i == 0) {
      core_.awaddr_i = static_cast<CData>(offer(aw_, transfers.writes, core_.awvalid_i).address);
    }
    if (core_.wvalid_i == 0) {
      const Transfer next = offer(w_, transfers.writes, core_.wvalid_i);
      core_.wdata_i = next.data;
      core_.wstrb_i = static_cast<CData>(next.strobes);
    }
    if (core_.arvalid_i == 0) {
      core_.araddr_i = static_cast<CData>(offer(ar_, transfers.reads, core_.arvalid_i).address);
    }
    core_.bready_i = willing(b_) ? 1 : 0;
    core_.rready_i = willing(r_) ? 1 : 0;
  }

  static void shake(Channel& channel, CData valid, CData ready) {
    channel.moves = valid != 0 && ready != 0;
    if (channel.moves) ++channel.done;
  }

  /// `asked` is how many requests the slave had taken before this cycle.
  static void respond(Channel& channel, std::size_t asked, CData valid, CData ready, CData response,
                      std::uint32_t data) {
    const std::uint64_t payload = std::uint64_t{response} << 32 | data;
    if (channel.held && valid == 0) fail("withdrew a response before it was taken");
    if (channel.held && payload != channel.payload) fail("changed a response before it was taken");
    if (valid != 0 && channel.done >= asked) fail("gave a response that nothing asked for");
    if (valid != 0 && response % 2 != 0) fail("gave a response that is neither OKAY nor SLVERR");
    shake(channel, valid, ready);
    channel.held = valid != 0 && ready == 0;
    channel.payload = payload;
  }

  // The core's outputs come from registers, so what they show before an edge decides the handshake.
  void sample(Transfers& transfers) {
    respond(b_, std::min(aw_.done, w_.done), core_.bvalid_o, core_.bready_i, core_.bresp_o, 0);
    respond(r_, ar_.done, core_.rvalid_o, core_.rready_i, core_.rresp_o, core_.rdata_o);
    shake(aw_, core_.awvalid_i, core_.awready_o);
    shake(w_, core_.wvalid_i, core_.wready_o);
    shake(ar_, core_.arvalid_i, core_.arready_o);
    if (b_.moves) transfers.writes[b_.done - 1].ok = core_.bresp_o == 0;
    if (r_.moves) {
      transfers.reads[r_.done - 1].ok = core_.rresp_o == 0;
      transfers.reads[r_.done - 1].data = core_.rdata_o;
    }
  }

  Core& core_;
  Noise& noise_;
  Channel aw_, w_, b_, ar_, r_;
};

}  // namespace grossone::rtl
