#pragma once

#include <stdexcept>

namespace blockshop {

/// The caller's input or options are wrong. The message names the file and line, where there is one.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The machine failed us: a device, the disk, the network or memory.
class MachineError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace blockshop
