#pragma once

#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ptx {

/// Text that is not understood, or a kernel that does what PTX leaves undefined.
struct Fault : std::runtime_error {
  using runtime_error::runtime_error;
};

struct Operand {
  enum class Kind { name, number, address, list };

  Kind kind = Kind::name;
  std::vector<std::string> names;  ///< One, but for a list or `d|p`. A number in a list is in decimal.
  std::uint64_t bits = 0;          ///< A number, or an address's offset.
};

struct SourceLine {
  int file = 0;
  int line = 0;
};

struct Statement {
  std::string opcode;  ///< With all its suffixes.
  std::string guard;
  bool is_guard_negated = false;
  std::vector<Operand> operands;
  std::vector<SourceLine> origin;  ///< Its own line, and then those into which it was inlined.
};

/// A kernel with one parameter.
struct Entry {
  std::string name;
  std::string parameter;
  std::size_t parameter_bytes = 0;
  unsigned max_threads = 1024;
  std::map<std::string, int> registers;  ///< Their number by prefix, or 0 for a single name.
  std::map<std::string, int> labels;
  std::vector<Statement> statements;
  std::string shared_array;  ///< The name of the dynamic shared memory.
  std::map<int, std::string> files;
};

/// Reads one kernel of a module. Throws Fault.
Entry parse(std::string_view module, const std::string& kernel);

}  // namespace ptx
