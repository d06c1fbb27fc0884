// The interpreter, on small kernels. The expected values follow from the PTX ISA manual.
#include <gtest/gtest.h>

#include <algorithm>

#include "ptx/interpreter.hpp"

namespace ptx {
namespace {

using std::uint64_t;

struct Outcome {
  std::vector<uint64_t> cells;
  Counts counts;
};

/// The body finds its thread's number in %r0, the address of the cells in %rd0 and that of its own in %rd1.
/// What it leaves in %rd2 is stored there. The kernel has 6 instructions before the body, and 2 after it.
Outcome run_body(const std::string& body, Launch launch = {.shared_bytes = 4096}) {
  const std::string module = R"(
    .extern .shared .align 16 .b8 bytes[];
    .visible .entry test(.param .align 8 .b8 argument[8]) .maxntid 128, 1, 1 {
      .reg .pred %p<4>; .reg .b16 %rs<4>; .reg .b32 %r<8>; .reg .b64 %rd<8>; .reg .f32 %f<4>;
      .loc 1 7 3
      .loc 2 20 1, function_name $L__name, inlined_at 1 7 3
      mov.u32 %r0, %tid.x;  // a comment
      ld.param.u64 %rd0, [argument];
      cvta.to.global.u64 %rd0, %rd0;
      mul.wide.u32 %rd1, %r0, 8;
      add.s64 %rd1, %rd0, %rd1;
      mov.u64 %rd2, 0;
      )" + body + R"(
      st.global.u64 [%rd1], %rd2;
      ret;
    }
    .file 1 "/src/outer.cu"
    .file 2 "/include/inner.h")";
  alignas(256) std::array<uint64_t, 128> cells{};
  const std::span<char> memory(reinterpret_cast<char*>(cells.data()), sizeof cells);
  const std::array argument{cells.data()};
  launch.parameter = std::as_bytes(std::span(argument));
  launch.find_global = [&](const void* byte) {
    return byte >= memory.data() && byte < memory.data() + memory.size() ? memory : std::span<char>();
  };
  Interpreter interpreter(Program(parse(module, "test")), 1);
  EXPECT_EQ(interpreter.program().source_of(0, [](std::string_view file) { return file.ends_with(".cu"); }),
            "outer.cu:7");
  std::vector<Counts> counts(interpreter.program().instructions.size());
  interpreter.run(launch, counts);
  Outcome outcome{{cells.begin(), cells.end()}};
  for (const Counts& one : counts) outcome.counts += one;
  return outcome;
}

/// Of a body that leaves 32 bits in %r1.
std::vector<uint64_t> words_of(const std::string& body, const Launch& launch = {.shared_bytes = 4096}) {
  return run_body(body + " cvt.u64.u32 %rd2, %r1;", launch).cells;
}

std::string fault_of(const std::string& body, const Launch& launch = {.shared_bytes = 4096}) {
  try {
    run_body(body, launch);
  } catch (const Fault& fault) {
    return fault.what();
  }
  return "none";
}

TEST(Ptx, ComputesWordsAsTheManualSays) {
  const std::pair<const char*, std::uint32_t> cases[] = {
      {"add.s32 %r1, 2147483647, 1;", 0x80000000},
      {"sub.s32 %r1, 3, 5;", -2},
      {"sub.s16 %rs1, 3, 5; cvt.u32.u16 %r1, %rs1;", 0xfffe},
      {"mul.lo.s32 %r1, 65537, 65537;", 0x20001},
      {"mul.hi.s32 %r1, -3, 65536;", -1},
      {"mul.hi.u32 %r1, -3, 65536;", 0xffff},
      {"mad.lo.s32 %r1, -3, 5, 20;", 5},
      {"div.s32 %r1, -7, 2;", -3},
      {"div.u32 %r1, -7, 2;", 0x7ffffffc},
      {"rem.s32 %r1, -7, 4;", -3},
      {"rem.u32 %r1, -7, 4;", 1},
      {"neg.s32 %r1, 7;", -7},
      {"min.s32 %r1, -1, 1;", -1},
      {"min.u32 %r1, -1, 1;", 1},
      {"max.s16 %rs1, 65535, 2; cvt.s32.s16 %r1, %rs1;", 2},
      {"and.b32 %r1, 12, 10; or.b32 %r1, %r1, 3; xor.b32 %r1, %r1, 6; not.b32 %r1, %r1;", ~13U},
      {"lop3.b32 %r1, 0xf0, 0xcc, 0xaa, 0x4b;", 0xffffff4b},
      {"shl.b32 %r1, 3, 31;", 0x80000000},
      {"shl.b32 %r1, 3, 32;", 0},
      {"shr.s32 %r1, -8, 2;", -2},
      {"shr.s32 %r1, -8, 40;", -1},
      {"shr.u32 %r1, -8, 28;", 15},
      {"shr.u32 %r1, -8, 32;", 0},
      {"shf.l.wrap.b32 %r1, 0xc0000000, 5, 33;", 11},
      {"bfe.u32 %r1, 0xabcd, 4, 8;", 0xbc},
      {"bfe.s32 %r1, 0xabcd, 4, 8;", 0xffffffbc},
      {"bfe.s32 %r1, 0x80000000, 28, 8;", -8},
      {"bfi.b32 %r1, 0xff1, 0xabcd, 4, 4;", 0xab1d},
      {"prmt.b32 %r1, 0x33221180, 0x77665544, 0x7481;", 0x7744ff11},
      {"popc.b32 %r1, 0xf1;", 5},
      {"clz.b32 %r1, 0x10001;", 15},
      {"brev.b32 %r1, 6;", 0x60000000},
      {"bfind.shiftamt.u32 %r1, 6;", 29},
      {"bfind.shiftamt.u32 %r1, 0;", -1},
      {"cvt.s32.s16 %r1, 0x18000;", -32768},
      {"cvt.s32.s8 %r1, 0x180;", -128},
      {"cvt.u32.u64 %r1, 0x500000007;", 7},
      {"setp.lt.s32 %p1, -1, 0; selp.b32 %r1, 4, 5, %p1;", 4},
      {"setp.lt.u32 %p1, -1, 0; selp.b32 %r1, 4, 5, %p1;", 5},
      {"setp.eq.s16 %p1, 0x10002, 2; setp.ne.s64 %p2, 0x100000002, 2; and.pred %p1, %p1, %p2; selp.b32 %r1, "
       "4, 5, %p1;",
       4},
      {"setp.le.s32 %p1, 2, 2; setp.gt.s32 %p2, 2, 2; xor.pred %p1, %p1, %p2; not.pred %p1, %p1; selp.b32 "
       "%r1, 4, 5, %p1;",
       5},
      {"mov.pred %p1, -1; mov.u32 %r1, 1; @%p1 mov.u32 %r1, 2; @!%p1 mov.u32 %r1, 3;", 2},
      // Subnormal halves count, a sign makes a half small, and a NaN compares as false.
      {"set.gt.u32.f16x2 %r1, 0x00020001, 0x00010001;", 0xffff0000},
      {"set.gt.u32.f16x2 %r1, 0x80057c00, 0x00007bff;", 0xffff},
      {"set.gt.u32.f16x2 %r1, 0x7c010000, 0x00018000;", 0},
      {"add.f32 %f1, 0f3FC00000, 0f40000000; mov.b32 %r1, %f1;", 0x40600000},
      {"sub.f32 %f1, 0f3FC00000, 0f40000000; mul.f32 %f1, %f1, 0f40000000; mov.b32 %r1, %f1;", 0xbf800000},
      {"div.rn.f32 %f1, 0f3F800000, 0f40400000; mov.b32 %r1, %f1;", 0x3eaaaaab},
      // (1 + 2^-23)^2 - (1 + 2^-22) is 2^-46 only if it is rounded once.
      {"fma.rn.f32 %f1, 0f3F800001, 0f3F800001, 0fBF800002; mov.b32 %r1, %f1;", 0x28800000},
      {"max.f32 %f1, 0f7FC00000, 0f3F800000; min.f32 %f1, %f1, 0f40000000; mov.b32 %r1, %f1;", 0x3f800000},
      {"setp.geu.f32 %p1, 0f7FC00000, 0f3F800000; selp.b32 %r1, 4, 5, %p1;", 4},
      {"setp.ne.f32 %p1, 0f7FC00000, 0f3F800000; selp.b32 %r1, 4, 5, %p1;", 5},
      {"cvt.rn.f32.s32 %f1, -16777217; mov.b32 %r1, %f1;", 0xcb800000},
      {"cvt.rzi.s32.f32 %r1, 0fC0600000;", -3},
      {"cvt.rzi.s32.f32 %r1, 0f7F000000;", 0x7fffffff},
      {"{ .reg .b32 inner; mov.u32 inner, %ntid.x; add.s32 %r1, inner, %nctaid.x; }", 33},
  };
  for (const auto& [body, expected] : cases) EXPECT_EQ(words_of(body)[5], expected) << body;
}

TEST(Ptx, ComputesLongWordsAsTheManualSays) {
  const std::pair<const char*, uint64_t> cases[] = {
      {"mul.wide.s32 %rd2, -3, 0x40000000;", -3 * (uint64_t{1} << 30)},
      {"mul.wide.u32 %rd2, -1, 2;", 0x1fffffffe},
      {"mad.wide.s32 %rd2, -1, 2, 0x100000000;", 0xfffffffe},
      {"mul.hi.s64 %rd2, -4, 0x4000000000000000;", -1},
      {"div.s64 %rd2, -9000000000, 2;", -4500000000},
      {"cvt.s64.s32 %rd2, 0xfffffffe;", -2},
      {"shl.b64 %rd2, 1, 64;", 0},
      {"shr.s64 %rd2, -1, 64;", -1},
      {"bfi.b64 %rd2, 5, 7, 32, 32;", 0x500000007},
  };
  for (const auto& [body, expected] : cases) EXPECT_EQ(run_body(body).cells[5], expected) << body;
}

TEST(Ptx, LoadsAndStoresEachWidthInEachSpace) {
  const std::string stored = "mov.u32 %r2, bytes; st.shared.v2.u32 [%r2+8], {0x8001fffe, 7};";
  EXPECT_EQ(words_of(stored + "ld.shared.s16 %r1, [%r2+10];")[0], 0xffff8001);
  EXPECT_EQ(words_of(stored + "ld.shared.u8 %r1, [bytes+8];")[0], 0xfe);
  EXPECT_EQ(
      words_of(stored + "ld.shared.v4.u16 {%rs0, %rs1, %rs2, %rs3}, [%r2+8]; cvt.u32.u16 %r1, %rs2;")[0], 7);
  EXPECT_EQ(words_of(stored + "cvta.shared.u64 %rd3, 16; ld.u32 %r1, [%rd3+-4];")[0], 7);
  EXPECT_EQ(words_of("st.u32 [%rd1+4], %r0; ld.global.nc.u32 %r1, [%rd0+28];")[0], 3);
  EXPECT_EQ(
      run_body("cvta.param.u64 %rd3, argument; ld.u64 %rd2, [%rd3]; sub.s64 %rd2, %rd1, %rd2;").cells[3], 24);
}

TEST(Ptx, ShufflesAndVotes) {
  const std::vector<uint64_t> by_index =
      words_of("shfl.sync.idx.b32 %r1|%p1, %r0, 35, 31, -1;", {.threads = 64});
  EXPECT_EQ(by_index[0], 3);
  EXPECT_EQ(by_index[40], 35);
  EXPECT_EQ(words_of("shfl.sync.idx.b32 %r1, %r0, 1, 0x181f, -1;")[20], 17);
  EXPECT_EQ(words_of("shfl.sync.bfly.b32 %r1, %r0, 5, 31, -1;")[3], 6);
  const std::vector<uint64_t> up =
      words_of("shfl.sync.up.b32 %r1|%p1, %r0, 2, 0, -1; @!%p1 add.s32 %r1, %r1, 100;");
  EXPECT_EQ(up[1], 101);
  EXPECT_EQ(up[2], 0);
  const std::vector<uint64_t> down = words_of("shfl.sync.down.b32 %r1, %r0, 2, 31, -1;");
  EXPECT_EQ(down[29], 31);
  EXPECT_EQ(down[30], 30);
  const std::string some = "setp.lt.s32 %p1, %r0, 3;";
  EXPECT_EQ(words_of(some + "vote.sync.ballot.b32 %r1, %p1, -1;")[9], 7);
  EXPECT_EQ(words_of(some + "vote.sync.any.pred %p2, %p1, -1; selp.b32 %r1, 4, 5, %p2;")[9], 4);
  EXPECT_EQ(words_of(some + "vote.sync.all.pred %p2, %p1, -1; selp.b32 %r1, 4, 5, %p2;")[0], 5);
}

TEST(Ptx, AtomicsOfAllBlocksAddUp) {
  const Launch grid{.blocks = 11, .threads = 64};
  EXPECT_EQ(run_body("atom.global.add.u32 %r1, [%rd0+800], 2; membar.gl;", grid).cells[100], 11 * 64 * 2);
  EXPECT_EQ(run_body("atom.add.f32 %f1, [%rd0+800], 0f3F000000;").cells[100], 0x41800000);
  const std::vector<uint64_t> swapped =
      words_of("add.s32 %r2, %r0, 5; atom.cas.b32 %r1, [%rd0+800], 0, %r2;");
  EXPECT_EQ(std::count(swapped.begin(), swapped.begin() + 32, 0), 1);
  EXPECT_EQ(std::count(swapped.begin(), swapped.begin() + 32, swapped[100]), 31);
  EXPECT_EQ(words_of("atom.exch.b32 %r1, [%rd1], 8; atom.exch.b32 %r1, [%rd1], 9;")[4], 8);
}

TEST(Ptx, ABarrierHoldsEachWarpUntilAllHaveWritten) {
  const std::vector<uint64_t> cells = words_of(R"(shl.b32 %r2, %r0, 2; st.shared.u32 [%r2], %r0; bar.sync 0;
      xor.b32 %r2, %r2, 256; ld.shared.u32 %r1, [%r2];)",
                                               {.threads = 128, .shared_bytes = 512});
  for (uint64_t thread = 0; thread < 128; ++thread) EXPECT_EQ(cells[thread], thread ^ 64);
}

TEST(Ptx, LanesThatPartJoinAgain) {
  // One side is laid out after the end of the loop, as nvcc does with rare code.
  const Outcome outcome = run_body(R"(mov.u32 %r1, 0;
      LOOP: setp.lt.u32 %p1, %r0, 8; @%p1 bra RARE;
      add.s64 %rd2, %rd2, 1;
      JOIN: add.s32 %r1, %r1, 1; setp.lt.u32 %p2, %r1, 2; @%p2 bra LOOP;
      bra.uni END;
      RARE: add.s64 %rd2, %rd2, 10; bra JOIN;
      END: bar.warp.sync -1;)");
  EXPECT_EQ(outcome.cells[7], 20);
  EXPECT_EQ(outcome.cells[8], 2);
  EXPECT_EQ(outcome.counts.warp_instructions, 8 + 3 + 2 * 8);
  EXPECT_EQ(outcome.counts.thread_instructions, 32 * (8 + 3 + 2 * 5) + 2 * (24 + 2 * 8));
}

TEST(Ptx, LanesThatLeaveALoopEarlyWaitForTheOthers) {
  const Outcome outcome = run_body(R"(mov.u32 %r1, 0; bra.uni LOOP;
      AFTER: cvt.u64.u32 %rd2, %r1; bra.uni END;
      LOOP: setp.eq.u32 %p1, %r1, %r0; @%p1 bra AFTER; add.s32 %r1, %r1, 1; bra LOOP;
      END:)");
  EXPECT_EQ(outcome.cells[31], 31);
  EXPECT_EQ(outcome.counts.warp_instructions, 8 + 4 + 31 * 4 + 2);
}

TEST(Ptx, CountsBankConflictsAndSectors) {
  const auto conflicts_at_stride = [](const std::string& bytes, const std::string& load) {
    return run_body("mul.lo.s32 %r2, %r0, " + bytes + "; ld.shared." + load + ", [%r2];")
        .counts.bank_conflicts;
  };
  EXPECT_EQ(conflicts_at_stride("0", "u32 %r1"), 0);
  EXPECT_EQ(conflicts_at_stride("2", "u16 %r1"), 0);
  EXPECT_EQ(conflicts_at_stride("12", "u32 %r1"), 0);
  EXPECT_EQ(conflicts_at_stride("8", "u64 %rd3"), 0);
  EXPECT_EQ(conflicts_at_stride("8", "u32 %r1"), 1);
  EXPECT_EQ(conflicts_at_stride("128", "u32 %r1"), 31);
  EXPECT_EQ(run_body("").counts.sectors, 8);
  EXPECT_EQ(run_body("ld.global.u32 %r1, [%rd0];").counts.sectors, 8 + 1);
  EXPECT_EQ(run_body("mad.wide.u32 %rd3, %r0, 32, %rd0; ld.global.u8 %r1, [%rd3];").counts.sectors, 8 + 32);
}

TEST(Ptx, StopsOnWhatItDoesNotKnowOrPtxLeavesUndefined) {
  const std::pair<const char*, const char*> cases[] = {
      {"bra.uni END; sqrt.rn.f32 %f1, %f1; END:", "unknown instruction sqrt.rn.f32"},
      {"add.sat.s32 %r1, 1, 1;", "unknown instruction"},
      {"add.s32.cc %r1, 1, 1;", "unknown instruction"},
      {"add.s32 %r1, 1;", "unknown instruction"},
      {"mov.u32 %r8, 1;", "unknown name %r8"},
      {"mov.u32 %r1, %clock;", "unknown name"},
      {".local .b8 depot[8];", "unknown directive .local"},
      {"div.u32 %r1, 1, %r0;", "division by zero"},
      {"ld.global.u32 %r1, [%rd0+1024];",
       "beyond its memory, in block 0 of test, at ld.global.u32 from inner.h:20"},
      {"ld.global.u32 %r1, [%rd0+-4];", "beyond"},
      {"ld.global.v2.u32 {%r1, %r2}, [%rd0+4];", "misaligned"},
      {"ld.shared.u16 %r1, [bytes+1];", "misaligned"},
      {"st.shared.u32 [bytes+4096], 1;", "beyond the shared memory"},
      {"ld.param.u32 %r1, [argument+8];", "beyond"},
      {"st.param.u32 [argument], 1;", "a store to a parameter"},
      {"setp.eq.u32 %p1, %r0, 5; @%p1 bra A; bar.warp.sync -1; A: bar.warp.sync -1;", "wait for each other"},
      {"bar.warp.sync 15;", "not those that are named"},
      {"setp.lt.u32 %p1, %r0, 32; @%p1 bra A; bar.sync 0; A: bar.sync 0;", "the same barrier"},
  };
  for (const auto& [body, cause] : cases) {
    const std::string fault = fault_of(body, {.threads = 64, .shared_bytes = 4096});
    EXPECT_NE(fault.find(cause), std::string::npos) << body << " gives " << fault;
  }
  EXPECT_NE(fault_of("", {.threads = 160}).find("more threads"), std::string::npos);
}

}  // namespace
}  // namespace ptx
