// The table of knobs, and what follows from it.
#include "emu/knobs.hpp"

#include "emu/error.hpp"
#include "host/device/driver/machine_file.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;

TEST(Knobs, AKeyHasEveryKnobInTheOrderOfTheFields) {
  EXPECT_EQ(rtl_key(named_machine("small")), "32-8-16-4096-512-256-1-3-3-2-1-32-0");
  EXPECT_EQ(rtl_key(named_machine("quad")), "128-64-64-32768-8192-256-1-3-3-4-1-256-0");
  EXPECT_EQ(named_machine("default"),
            (Machine{"default", Format::binary64, 32, 64, 32768, 8192, 256, 1, 3, 3, 4, 1, 256}));
  EXPECT_EQ(named_machine("default"), Machine{});
}

TEST(Knobs, EachIsCheckedAndSurvivesAFileAndAKey) {
  for (const KnobInfo& knob : kKnobTable) {
    // With this length, no rule between two knobs stands in the way.
    Machine machine{.length = knob.name == "lanes" ? 8 : 3};
    for (const int value : {knob.lowest, knob.highest}) {
      knob.set(machine, value);
      machine.name = rtl_key(machine);
      EXPECT_EQ(parse_machine(machine_text(machine), "file"), machine) << knob.name;
      EXPECT_EQ(machine_with_key(machine.name), machine) << knob.name;
    }
    std::vector<int> wrong{knob.lowest - 1, knob.highest + 1};
    if (knob.values == KnobValues::binary) wrong.push_back(knob.highest - 1);
    for (const int value : wrong) {
      knob.set(machine, value);
      EXPECT_THAT([&] { validate(machine); },
                  testing::ThrowsMessage<InputError>(
                      HasSubstr(std::string(knob.name) + " is " + std::to_string(value))));
    }
  }
}

TEST(Knobs, TheBuildReadsTheTableAsTheProgramDoes) {
  const auto cmake = [](std::vector<std::string> words) {
    words.insert(words.begin(), {"cmake", "-P", source_dir() / "emu/rtl/knobs.cmake"});
    return run_process(words);
  };
  for (const std::string_view name : kMachineNames) {
    EXPECT_EQ(cmake({"key", std::string(name)}).out, rtl_key(named_machine(name)) + "\n");
  }
  for (const KnobInfo& knob : kKnobTable) {
    Machine machine;
    knob.set(machine, knob.highest);
    const std::string value = "=" + std::to_string(knob.highest);
    EXPECT_EQ(cmake({"key", "default", std::string(knob.name) + value}).out,
              rtl_key(machine) + "\n");
    EXPECT_THAT(cmake({"parameters", rtl_key(machine)}).out,
                HasSubstr(std::string(knob.rtl_parameter) + value));
  }
  EXPECT_NE(cmake({"key", "default", "lane=2"}).status, 0);
}

}  // namespace
}  // namespace grossone::test
