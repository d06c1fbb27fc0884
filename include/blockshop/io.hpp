#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "blockshop/error.hpp"
#include "blockshop/instance.hpp"
#include "blockshop/plan.hpp"
#include "blockshop/solve.hpp"

namespace blockshop {

struct ReadOptions {
  /// Picks from a file that holds several instances, by name or by position from 1.
  std::string instance;
  /// Told what the reader ignored or assumed.
  std::function<void(const std::string&)> on_note;
};

/// Reads a file in any supported format, "-" for standard input, or "ta01" to "ta80". Throws InputError.
Instance read_instance(const std::filesystem::path& source, const ReadOptions& options = {});

/// Reads a JSON or CSV plan. It is not verified. Throws InputError.
Plan read_plan(const std::filesystem::path& file, const Instance& instance);

/// Writes JSON or CSV, by the file's extension, atomically. Throws InputError or MachineError.
void write_plan(const std::filesystem::path& file, const Instance& instance, const Result& result);

/// Writes HTML or SVG, by the file's extension, atomically. Throws InputError or MachineError.
void write_gantt(const std::filesystem::path& file, const Instance& instance, const Plan& plan);

}  // namespace blockshop
