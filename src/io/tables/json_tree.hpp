#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/tables/grid.hpp"

namespace blockshop::io {

/// Whether the text starts as JSON does.
bool is_json(std::string_view text);

/// Parsed JSON. Unlike a library's tree it keeps each value's line and each number's exact digits, in little
/// memory.
class JsonTree {
 public:
  enum class Kind : std::uint8_t { null, number, text, array, object };

  class Value {
   public:
    Value(const JsonTree& tree, std::uint32_t index) : tree_(&tree), index_(index) {}

    Kind kind() const { return tree_->kinds_[index_]; }
    bool is_array() const { return kind() == Kind::array; }
    bool is_object() const { return kind() == Kind::object; }
    int line() const { return tree_->nodes_[index_].line; }
    /// The value's name in the object that holds it.
    std::string_view key() const;
    /// The value as a cell. That is empty for null, an array or an object.
    Cell cell() const;

    std::size_t size() const;
    bool empty() const { return tree_->nodes_[index_].next == index_ + 1; }
    /// The member of that name, in any letter case. Fails if there are two.
    std::optional<Value> find(std::string_view name) const;

    // A value is its own iterator: a loop over it visits its children.
    Value begin() const { return {*tree_, index_ + 1}; }
    Value end() const { return {*tree_, tree_->nodes_[index_].next}; }
    Value operator*() const { return *this; }
    Value& operator++() { return *this = end(); }
    bool operator==(const Value&) const = default;

   private:
    const JsonTree* tree_;
    std::uint32_t index_;
  };

  JsonTree(const Source& source, std::string_view text);

  Value root() const { return {*this, 0}; }

 private:
  class Builder;

  /// One value. Its key and then its text follow those of the previous node in text_.
  struct Node {
    std::uint32_t key_end;
    std::uint32_t text_end;
    std::uint32_t next;  ///< The first node that is not inside it.
    int line;
  };

  const Source& source_;
  std::string text_;
  std::vector<Node> nodes_;
  std::vector<Kind> kinds_;
};

using Json = JsonTree::Value;

}  // namespace blockshop::io
