// The language of docs/assembly.md, and the encoding of docs/instructions.md.
#include "host/device/asm/assembler.hpp"

#include "emu/error.hpp"
#include "host/device/asm/disassembler.hpp"
#include "host/device/asm/image.hpp"
#include "host/tools/verify/generator.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

TEST(Assembler, EncodesFieldsWhereTheReferenceSaysTheyAre) {
  EXPECT_THAT(assemble({"t.s", "add r1, r2, r3\nld r63, x31 - 1"}, {}).code,
              testing::ElementsAre(0x30 | 1 << 8 | 2 << 14 | 3 << 20,
                                   0x20 | 63 << 8 | 31 << 20 | ~0UL << 26));
}

TEST(Assembler, EncodesThreeAddressesAboveTheOpcode) {
  EXPECT_THAT(assemble({"t.s", "sdot 2^18 - 1, 2, 2^17\nsmag 5, 6"}, {}).code,
              testing::ElementsAre(0x6a | 0x3ffffUL << 8 | 2UL << 26 | 1UL << 61,
                                   0x69 | 5UL << 8 | 6UL << 26));
}

TEST(Assembler, AMacroCannotHaveTheNameOfAnInstruction) {
  EXPECT_THROW(assemble({"t.s", ".macro degree\nhalt\n.endmacro"}, {}), InputError);
}

TEST(Assembler, LabelsConstantsMacrosAndIncludes) {
  const Outcome outcome = run_assembly(R"(
      .include "math/abs.s"
      .reg total, r10
      COUNT = 2 + 1
      .macro accumulate value
        ld r1, =value
        blt r1, r0, @negative
        jump @add
      @negative: call abs
      @add: add total, total, r1
      .endmacro
    start:
      .repeat COUNT, j
        accumulate (-G)^j
      .endrepeat
      .if PRECISION == 53
        out total
      .else
        .error "the wrong machine"
      .endif
      ild x1, later
      iout x1
      halt
    later: .word 0x10 << 1)");
  EXPECT_THAT(outcome.records, testing::ElementsAre(literal("1G^2 1G^1 1G^0")));
  EXPECT_THAT(outcome.integers, testing::ElementsAre(32));
}

TEST(Assembler, ErrorsGiveFileLineAndColumn) {
  for (const auto& [text, place] : std::initializer_list<std::pair<const char*, const char*>>{
           {"nop\n  mull r1, r1, r1", "t.s:2:3"},
           {"add r1, r2, x3", "t.s:1:13"},
           {"jump nowhere", "t.s:1:6"},
           {"mov r0, r1", "t.s:1:5"},
           {"a: nop\na: nop", "t.s:2:1"},
           {".record G^(1/11)", "t.s:1:"},
           {"sadd 0, 2^18, 0", "t.s:1:9"},
           {"sadd -1, 0, 0", "t.s:1:6"},
           {"imov x1, 2^40", "t.s:1:"},
           {".include \"none.s\"", "t.s:1:"},
           {".macro m\nm\n.endmacro\nm", "t.s:"}}) {
    EXPECT_THAT(
        [source = text] {
          assemble({"t.s", source}, {});
        },
        testing::ThrowsMessage<InputError>(testing::HasSubstr(place)))
        << text;
  }
}

TEST(Assembler, ALocalLabelWithNoRoutineSurvivesAListing) {
  const Program program = assemble({"t.s", ".again: jump .again"}, {});
  EXPECT_EQ(assemble({"listing.s", disassemble(program)}, {}).code, program.code);
}

TEST(Assembler, ListingsAndImagesGiveTheProgramBack) {
  for (const char* name : {"small", "default", "quad"}) {
    const Machine machine = named_machine(name);
    verify::Random random(1);
    const Program program = random_program(random, machine);
    const Program listed = assemble({"listing.s", disassemble(program)}, machine);
    EXPECT_EQ(listed.code, program.code);
    EXPECT_EQ(listed.records, program.records);
    EXPECT_EQ(listed.words, program.words);
    EXPECT_EQ(listed.entry, program.entry);
    const std::string image = image_bytes(listed);
    EXPECT_TRUE(parse_image(image, "image") == listed);
    EXPECT_THROW(parse_image(image.substr(0, image.size() - 1), "image"), InputError);
  }
}

std::vector<Shortage> shortages_of(const std::string& text, const Machine& machine) {
  try {
    assemble({"t.s", text}, machine);
  } catch (const CapacityError& error) {
    return error.shortages();
  }
  return {};
}

TEST(Assembler, AProgramThatDoesNotFitSaysWhichMachineWouldHoldIt) {
  using testing::ElementsAre;
  using testing::FieldsAre;
  const Machine small = named_machine("small");
  // What follows the first overflow counts too, down to a literal: 600 + 424 + 1 records.
  const std::string text = ".records 600\n.repeat 5000\nnop\n.endrepeat\n.records 424\nld r1, =7";
  EXPECT_THAT(shortages_of(text, small), ElementsAre(FieldsAre("data_records", 512, 2048, 1025),
                                                     FieldsAre("program_words", 4096, 8192, 5001)));
  Machine grown = small;
  grown.data_records = 2048;
  grown.program_words = 8192;
  EXPECT_EQ(assemble({"t.s", text}, grown).records.size(), 1025);
  EXPECT_THAT(shortages_of(".words 1e18", small),
              ElementsAre(FieldsAre("data_words", 256, std::nullopt, testing::Gt(65536))));
}

}  // namespace
}  // namespace grossone::test
