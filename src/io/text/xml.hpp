#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "io/text/archive.hpp"

namespace blockshop::io {

/// An element's start. Names are without their namespace prefix.
struct XmlTag {
  std::string_view name;
  const char** attributes;

  /// The value of an attribute, or "" if it is absent.
  std::string_view operator[](std::string_view attribute) const;
};

struct XmlHandlers {
  std::function<void(const XmlTag&)> start;
  /// Gets the text since the last start tag.
  std::function<void(std::string_view name, std::string_view text)> end;
};

/// Streams one part of a workbook through the handlers, which may throw.
void parse_xml(const Source& source, const Archive& archive, const std::string& part,
               const XmlHandlers& handlers);

}  // namespace blockshop::io
