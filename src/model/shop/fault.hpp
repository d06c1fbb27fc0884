#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "blockshop/error.hpp"

// Errors in the input as data, for front ends that show more than a message.
namespace blockshop {

/// What is wrong with the input, and what that is about. A member that is empty or 0 is not known.
struct Fault {
  std::string cause;
  std::string job;
  std::optional<int> step;  ///< Its position in the job, from 0.
  std::string machine;
  std::string field;  ///< By its name in JSON.
  std::string
      option;  ///< The option that is wrong, or that would settle the matter, as option_name() gives it.
  std::string subject;  ///< How the message names the job or machine before the cause: "job Axle step 2".

  std::string file;
  std::string sheet;
  int line = 0;
  std::string location;  ///< How the message names those three: "shop.csv:12".

  /// Returns a fault whose subject is that job, or that step of it.
  static Fault of_job(const std::string& label, std::optional<int> step = {});
  static Fault of_machine(const std::string& label);
};

/// An InputError that keeps its parts. Its message is "location: subject: cause", as far as it has them.
class DetailedError : public InputError {
 public:
  explicit DetailedError(Fault fault);
  explicit DetailedError(const std::string& cause) : DetailedError(Fault{cause}) {}

  /// The fault of any InputError. That of a plain one has only a cause.
  static Fault fault_of(const InputError& error);

 private:
  std::shared_ptr<const Fault> fault_;  ///< Shared, since copying an exception must not throw.
};

/// Throws the fault as a DetailedError, with that cause and field.
[[noreturn]] void throw_fault(Fault fault, std::string cause, std::string_view field = {});

/// From now on, messages name options as Python's keywords and not as the command line's flags. Like a
/// locale, this holds for the whole copy of the library, so call it before any other function.
void name_options_as_keywords();

/// An option as its user knows it. "time-unit" gives "--time-unit", or the keyword "time_unit".
std::string option_name(std::string_view flag);

/// Advice on options stands in backticks: "give `--time-unit s or h`". This spells it for the user, as
/// `give --time-unit s or h` or as `give time_unit="s" or "h"`. The text must be our own, and no user's.
std::string spell_options(std::string_view text);

/// The flag in the text's first advice, without its dashes, or "".
std::string_view first_flag_in(std::string_view text);

/// Throws a DetailedError about the value of an option. Its message is the option's name and then
/// `complaint`.
[[noreturn]] void refuse_option(std::string_view flag, std::string_view complaint);

}  // namespace blockshop
