#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "io/tables/json_tree.hpp"
#include "model/shop/fields.hpp"

namespace blockshop::io {

/// Knows which fields each part of a JSON shop has. Files carry other fields too, such as a job's customer.
/// Those are ignored with a note, unless ignoring them could lose a rule.
class JsonFields {
 public:
  explicit JsonFields(const Source& source);

  /// The value of a field. Nothing if the field is absent or null, or if --ignore names it.
  std::optional<Json> find(Json object, std::string_view name) const;

  /// Checks a member that no reader took as a label, machine or duration. Fails if it is a misspelt or
  /// misplaced field, or holds dates under a name that the part does not have.
  void check(Json member, Part part);
  void check_all(Json object, Part part);

  /// Fails if the value, or anything within it but `except`, is named like dates and holds some.
  void refuse_dates(Json value, std::optional<Json> except = {});

  /// Lists the member in the note on ignored fields, whatever it is called.
  void ignore(Json member);
  void note_ignored() const { source_.ignored("field", ignored_); }

 private:
  bool is_left_out(std::string_view name) const;
  void refuse_slip(Json member, Part part) const;

  const Source& source_;
  std::vector<std::string_view> left_out_;
  std::vector<std::string> ignored_;
  std::array<std::unordered_set<std::string_view>, kParts> harmless_;
  std::unordered_set<std::string_view> not_dates_;
};

/// The field of that part which the key spells rightly or nearly, or "".
std::string_view field_like(std::string_view key, Part part);

}  // namespace blockshop::io
