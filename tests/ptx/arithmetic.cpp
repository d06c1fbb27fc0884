// The instructions that work on registers alone, as "Instructions" in the PTX ISA manual defines them.
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "ptx/instruction.hpp"

namespace ptx {
namespace {

using std::int32_t;
using std::uint32_t;
using std::uint64_t;

template <typename T>
constexpr uint32_t kBits = 8 * sizeof(T);

/// Twice as wide, with the same sign.
template <typename T>
using Wide = std::conditional_t<
    std::is_signed_v<T>,
    std::conditional_t<sizeof(T) == 8, __int128_t, std::conditional_t<sizeof(T) == 4, std::int64_t, int32_t>>,
    std::conditional_t<sizeof(T) == 8, __uint128_t, std::conditional_t<sizeof(T) == 4, uint64_t, uint32_t>>>;

template <typename Function, typename... Inputs, std::size_t... kIndex>
void apply(const Instruction& instruction, Context& context, Mask lanes,
           std::index_sequence<kIndex...> /*indices*/) {
  Lanes& result = context.registers[instruction.operands[0]];
  const std::array<const Lanes*, sizeof...(Inputs)> inputs{
      &context.registers[instruction.operands[kIndex + 1]]...};
  for_each_lane(lanes, [&](int lane) {
    result[lane] = to_bits(Function()(from_bits<Inputs>((*inputs[kIndex])[lane])...));
  });
}

/// The action of a function without state.
template <typename... Inputs, typename Function>
Action each(Function /*function*/) {
  return [](const Instruction& instruction, Context& context, Mask lanes) {
    apply<Function, Inputs...>(instruction, context, lanes, std::index_sequence_for<Inputs...>());
  };
}

/// For results whose low bits do not depend on the inputs' high bits or signs.
template <typename Function>
Decoded wrapping(Opcode& opcode) {
  return {opcode.with_integer([]<typename T>(T) {
            return each<uint64_t, uint64_t>(
                [](uint64_t a, uint64_t b) { return static_cast<T>(Function()(a, b)); });
          }),
          3};
}

template <typename Function>
Decoded wrapping_or_float(Opcode& opcode) {
  opcode.take("rn");
  return opcode.take("f32") ? Decoded{each<float, float>(Function()), 3} : wrapping<Function>(opcode);
}

template <typename Function>
Decoded logic(Opcode& opcode) {
  return opcode.take("pred") ? Decoded{each<uint64_t, uint64_t>(Function()), 3} : wrapping<Function>(opcode);
}

template <typename Function>
Decoded binary(Opcode& opcode, Function /*function*/) {
  return {opcode.with_integer([]<typename T>(T) {
            return each<T, T>([](T a, T b) { return static_cast<T>(Function()(a, b)); });
          }),
          3};
}

template <typename Function>
Decoded unary(Opcode& opcode, Function /*function*/) {
  return {opcode.with_integer(
              []<typename T>(T) { return each<T>([](T a) { return static_cast<T>(Function()(a)); }); }),
          2};
}

template <typename T>
Wide<T> divisor(T value) {
  if (value == 0) throw Fault("a division by zero");
  return value;
}

Decoded multiply(Opcode& opcode) {
  if (opcode.take("hi"))
    return binary(opcode, []<typename T>(T a, T b) { return Wide<T>{a} * b >> kBits<T>; });
  if (opcode.take("wide"))
    return {opcode.with_integer(
                []<typename T>(T) { return each<T, T>([](T a, T b) { return Wide<T>{a} * b; }); }),
            3};
  opcode.take("lo");
  return wrapping_or_float<std::multiplies<>>(opcode);
}

Decoded multiply_and_add(Opcode& opcode) {
  if (!opcode.take("lo") && !opcode.take("wide")) return {};
  return {opcode.with_integer([]<typename T>(T) {
            return each<T, T, uint64_t>([](T a, T b, uint64_t c) { return to_bits(a) * to_bits(b) + c; });
          }),
          4};
}

/// A float that is not a number fails every comparison, but for those whose name ends in u.
template <typename Compare>
Action comparison(Opcode& opcode, const std::string& name) {
  if (opcode.take(name + "u") && opcode.take("f32"))
    return each<float, float>([](float a, float b) { return std::isunordered(a, b) || Compare()(a, b); });
  if (!opcode.take(name)) return nullptr;
  if (opcode.take("f32"))
    return each<float, float>([](float a, float b) { return !std::isunordered(a, b) && Compare()(a, b); });
  return opcode.with_integer([]<typename T>(T) { return each<T, T>(Compare()); });
}

Action set_predicate(Opcode& opcode) {
  if (const Action action = comparison<std::equal_to<>>(opcode, "eq")) return action;
  if (const Action action = comparison<std::not_equal_to<>>(opcode, "ne")) return action;
  if (const Action action = comparison<std::less<>>(opcode, "lt")) return action;
  if (const Action action = comparison<std::less_equal<>>(opcode, "le")) return action;
  if (const Action action = comparison<std::greater<>>(opcode, "gt")) return action;
  return comparison<std::greater_equal<>>(opcode, "ge");
}

Action convert(Opcode& opcode) {
  if (opcode.take("rn")) {
    if (!opcode.take("f32")) return nullptr;
    return opcode.with_integer(
        []<typename T>(T) { return each<T>([](T a) { return static_cast<float>(a); }); });
  }
  if (opcode.take("rzi")) {
    if (!opcode.take("s32") || !opcode.take("f32")) return nullptr;
    return each<float>([](float a) {
      using Limits = std::numeric_limits<int32_t>;
      return std::isnan(a) ? 0 : static_cast<int32_t>(std::clamp<double>(a, Limits::min(), Limits::max()));
    });
  }
  return opcode.with_any_integer([&]<typename To>(To) {
    return opcode.with_any_integer(
        []<typename From>(From) { return each<From>([](From a) { return static_cast<To>(a); }); });
  });
}

/// Takes a type whose values are only moved.
bool take_moved_type(Opcode& opcode) {
  const Action some = each<uint64_t>(std::identity());
  return opcode.take("f32") || opcode.with_integer([&](auto) { return some; }) != nullptr;
}

uint64_t low_bits(uint32_t count) { return count >= 64 ? ~uint64_t{0} : (uint64_t{1} << count) - 1; }

template <typename T>
T extract_field(T a, uint32_t position, uint32_t length) {
  position &= 0xff;
  length &= 0xff;
  if (length == 0) return 0;
  const uint64_t field = to_bits(a >> std::min(position, kBits<T> - 1)) & low_bits(length);
  if (std::is_unsigned_v<T>) return position < kBits<T> ? static_cast<T>(field) : 0;
  const bool is_negative = (a >> std::min(position + length - 1, kBits<T> - 1) & 1) != 0;
  return static_cast<T>(is_negative ? field | ~low_bits(length) : field);
}

template <typename T>
T insert_field(T field, T into, uint32_t position, uint32_t length) {
  position &= 0xff;
  if (position >= kBits<T>) return into;
  const uint64_t mask = low_bits(length & 0xff) << position;
  return static_cast<T>((to_bits(into) & ~mask) | (to_bits(field) << position & mask));
}

/// Each half-byte of the selector names one of eight bytes, and with its top bit asks for that byte's sign.
uint32_t permute_bytes(uint32_t low, uint32_t high, uint32_t selector) {
  uint32_t result = 0;
  for (int byte = 0; byte < 4; ++byte, selector >>= 4) {
    const auto chosen = static_cast<uint32_t>((uint64_t{high} << 32 | low) >> 8 * (selector & 7) & 0xff);
    result |= ((selector & 8) == 0 ? chosen : (chosen >> 7) * 0xff) << 8 * byte;
  }
  return result;
}

uint32_t reverse_bits(uint32_t bits) {
  uint32_t reversed = 0;
  for (int bit = 0; bit < 32; ++bit) reversed |= (bits >> bit & 1) << (31 - bit);
  return reversed;
}

/// Bit n of the table is the result where a, b and c spell n.
uint32_t look_up_bits(uint32_t a, uint32_t b, uint32_t c, uint32_t table) {
  const auto pick = [](uint32_t where, uint32_t yes, uint32_t no) { return (where & yes) | (~where & no); };
  const auto by_c = [&](int row) { return pick(c, -(table >> (row + 1) & 1), -(table >> row & 1)); };
  return pick(a, pick(b, by_c(6), by_c(4)), pick(b, by_c(2), by_c(0)));
}

/// Of floats of 16 bits: a sign, and a magnitude that is ordered as its bits are. Above infinity it is not a
/// number.
uint32_t halves_greater(uint32_t a, uint32_t b) {
  const auto is_greater = [&](int shift) {
    const auto magnitude = [&](uint32_t bits) { return static_cast<int>(bits >> shift & 0x7fff); };
    const auto value = [&](uint32_t bits) {
      return magnitude(bits) * (1 - static_cast<int>(bits >> (shift + 14) & 2));
    };
    return static_cast<uint32_t>(std::max(magnitude(a), magnitude(b)) <= 0x7c00) &
           static_cast<uint32_t>(value(a) > value(b));
  };
  return is_greater(0) * 0xffff | is_greater(16) * 0xffff0000;
}

Decoded of_type(Opcode& opcode, std::string_view type, Decoded decoded) {
  return opcode.take(type) ? decoded : Decoded{};
}

Decoded decode_bits(Opcode& opcode) {
  if (opcode.take("and")) return logic<std::bit_and<>>(opcode);
  if (opcode.take("or")) return logic<std::bit_or<>>(opcode);
  if (opcode.take("xor")) return logic<std::bit_xor<>>(opcode);
  if (opcode.take("not"))
    return opcode.take("pred") ? Decoded{each<bool>(std::logical_not()), 2} : unary(opcode, std::bit_not());
  if (opcode.take("shl"))
    return {opcode.with_integer([]<typename T>(T) {
              return each<uint64_t, uint32_t>(
                  [](uint64_t a, uint32_t by) { return static_cast<T>(by < 64 ? a << by : 0); });
            }),
            3};
  if (opcode.take("shr"))
    return {opcode.with_integer([]<typename T>(T) {
              return each<T, uint32_t>(
                  [](T a, uint32_t by) { return static_cast<T>(Wide<T>{a} >> std::min(by, kBits<T>)); });
            }),
            3};
  if (opcode.take("shf")) {
    if (!opcode.take("l") || !opcode.take("wrap")) return {};
    const auto shift = [](uint32_t low, uint32_t high, uint32_t by) {
      return (uint64_t{high} << 32 | low) << by % 32 >> 32;
    };
    return of_type(opcode, "b32", {each<uint32_t, uint32_t, uint32_t>(shift), 4});
  }
  if (opcode.take("bfe"))
    return {opcode.with_integer([]<typename T>(T) {
              return each<T, uint32_t, uint32_t>([](auto... inputs) { return extract_field(inputs...); });
            }),
            4};
  if (opcode.take("bfi"))
    return {opcode.with_integer([]<typename T>(T) {
              return each<T, T, uint32_t, uint32_t>([](auto... inputs) { return insert_field(inputs...); });
            }),
            5};
  if (opcode.take("lop3"))
    return of_type(
        opcode, "b32",
        {each<uint32_t, uint32_t, uint32_t, uint32_t>([](auto... inputs) { return look_up_bits(inputs...); }),
         5});
  if (opcode.take("prmt"))
    return of_type(
        opcode, "b32",
        {each<uint32_t, uint32_t, uint32_t>([](auto... inputs) { return permute_bytes(inputs...); }), 4});
  if (opcode.take("popc"))
    return of_type(opcode, "b32", {each<uint32_t>([](uint32_t a) { return std::popcount(a); }), 2});
  if (opcode.take("clz"))
    return of_type(opcode, "b32", {each<uint32_t>([](uint32_t a) { return std::countl_zero(a); }), 2});
  if (opcode.take("brev"))
    return of_type(opcode, "b32", {each<uint32_t>([](uint32_t a) { return reverse_bits(a); }), 2});
  if (opcode.take("bfind") && opcode.take("shiftamt"))
    return of_type(opcode, "u32",
                   {each<uint32_t>([](uint32_t a) { return a == 0 ? -1 : std::countl_zero(a); }), 2});
  return {};
}

}  // namespace

Decoded decode_arithmetic(Opcode& opcode) {
  if (opcode.take("mov")) {
    if (opcode.take("pred")) return {each<bool>(std::identity()), 2};
    return take_moved_type(opcode) ? Decoded{each<uint64_t>(std::identity()), 2} : Decoded{};
  }
  if (opcode.take("selp")) {
    const auto select = [](uint64_t yes, uint64_t no, uint64_t is_set) {
      return no ^ ((yes ^ no) & -is_set);
    };
    return take_moved_type(opcode) ? Decoded{each<uint64_t, uint64_t, uint64_t>(select), 4} : Decoded{};
  }
  if (opcode.take("setp")) return {set_predicate(opcode), 3};
  if (opcode.take("set")) {
    if (!opcode.take("gt") || !opcode.take("u32")) return {};
    return of_type(
        opcode, "f16x2",
        {each<uint32_t, uint32_t>([](uint32_t a, uint32_t b) { return halves_greater(a, b); }), 3});
  }
  if (opcode.take("cvt")) return {convert(opcode), 2};
  if (opcode.take("add")) return wrapping_or_float<std::plus<>>(opcode);
  if (opcode.take("sub")) return wrapping_or_float<std::minus<>>(opcode);
  if (opcode.take("mul")) return multiply(opcode);
  if (opcode.take("mad")) return multiply_and_add(opcode);
  if (opcode.take("fma")) {
    const auto fused = [](float a, float b, float c) { return std::fma(a, b, c); };
    return opcode.take("rn") ? of_type(opcode, "f32", {each<float, float, float>(fused), 4}) : Decoded{};
  }
  if (opcode.take("div")) {
    if (opcode.take("rn")) return of_type(opcode, "f32", {each<float, float>(std::divides()), 3});
    return binary(opcode, [](auto a, auto b) { return a / divisor(b); });
  }
  if (opcode.take("rem")) return binary(opcode, [](auto a, auto b) { return a % divisor(b); });
  if (opcode.take("neg")) return unary(opcode, [](auto a) { return -to_bits(a); });
  if (opcode.take("min")) {
    if (opcode.take("f32")) return {each<float, float>([](float a, float b) { return std::fmin(a, b); }), 3};
    return binary(opcode, [](auto a, auto b) { return std::min(a, b); });
  }
  if (opcode.take("max")) {
    if (opcode.take("f32")) return {each<float, float>([](float a, float b) { return std::fmax(a, b); }), 3};
    return binary(opcode, [](auto a, auto b) { return std::max(a, b); });
  }
  return decode_bits(opcode);
}

}  // namespace ptx
