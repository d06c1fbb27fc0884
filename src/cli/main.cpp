#include <exception>
#include <new>
#include <stdexcept>
#include <string>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/signals.hpp"
#include "cli/terminal.hpp"
#include "solver/cluster.hpp"

namespace blockshop::cli {
namespace {

int fail(int status, const std::string& message) {
  report("error: " + message);
  return status;
}

// Every rank gets the same arguments, so the others leave it to rank 0 to answer and to complain.
int run(int argc, const char* const* argv) {
  survive_signals();
  const bool secondary = is_secondary_rank();
  try {
    const Invocation invocation = parse_arguments(argc, argv);
    return secondary && !invocation.on_every_rank ? kExitSuccess : invocation.run();
  } catch (const InputError& error) {
    return secondary ? kExitSuccess : fail(kExitBadInput, error.what());
  } catch (const std::bad_alloc&) {
    return fail(kExitMachineFailure, "out of memory");
  } catch (const std::logic_error& error) {
    return fail(kExitMachineFailure, std::string("internal error: ") + error.what() +
                                         "\nThis is a fault in Blockshop. Please report it, with the command "
                                         "and the instance.");
  } catch (const std::exception& error) {
    return fail(kExitMachineFailure, error.what());
  }
}

}  // namespace
}  // namespace blockshop::cli

int main(int argc, char** argv) { return blockshop::cli::run(argc, argv); }
