#include "io/text/xml.hpp"

#include <expat.h>

#include <exception>
#include <memory>

#include "io/text/limits.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

/// Expat holds a whole tag in memory, and may scan it again with each piece that it is given.
constexpr std::size_t kLongestElement = 1 << 20;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

struct XmlState {
  const Source& source;
  const XmlHandlers& handlers;
  XML_Parser parser;
  std::string text;
  int depth = 0;
  std::size_t since_tag = 0;
  std::exception_ptr failure;
};

/// An exception must not pass through Expat, which is C.
template <typename Action>
void guarded(void* data, Action action) {
  XmlState& state = *static_cast<XmlState*>(data);
  if (state.failure) return;
  try {
    action(state);
  } catch (...) {
    state.failure = std::current_exception();
    XML_StopParser(state.parser, XML_FALSE);
  }
}

void on_start(void* data, const char* name, const char** attributes) {
  guarded(data, [&](XmlState& state) {
    state.source.limit(0, ++state.depth, kMaxNesting, "levels of nesting");
    state.text.clear();
    state.since_tag = 0;
    if (state.handlers.start) state.handlers.start({local_name(name), attributes});
  });
}

void on_end(void* data, const char* name) {
  guarded(data, [&](XmlState& state) {
    --state.depth;
    if (state.handlers.end) state.handlers.end(local_name(name), state.text);
  });
}

void on_text(void* data, const char* text, int length) {
  guarded(data, [&](XmlState& state) { state.text.append(text, length); });
}

/// No workbook has one, and its entities could expand without end.
void on_doctype(void* data, const char*, const char*, const char*, int) {
  guarded(data,
          [](XmlState& state) { state.source.fail(0, "the workbook is damaged: its XML has a DOCTYPE"); });
}

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2)
    if (local_name(pair[0]) == attribute) return pair[1];
  return {};
}

void parse_xml(const Source& source, const Archive& archive, const std::string& part,
               const XmlHandlers& handlers) {
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XmlState state{source, handlers, parser.get()};
  XML_SetUserData(parser.get(), &state);
  XML_SetElementHandler(parser.get(), on_start, on_end);
  XML_SetCharacterDataHandler(parser.get(), on_text);
  XML_SetStartDoctypeDeclHandler(parser.get(), on_doctype);
  const auto feed = [&](std::string_view piece) {
    source.limit(0, state.since_tag += piece.size(), kLongestElement, "bytes in one XML element");
    if (XML_Parse(parser.get(), piece.data(), static_cast<int>(piece.size()), piece.empty()) == XML_STATUS_OK)
      return;
    if (state.failure) std::rethrow_exception(state.failure);
    source.fail(0, "the workbook is damaged: {}: {}", quote(part),
                XML_ErrorString(XML_GetErrorCode(parser.get())));
  };
  archive.read(part, kMaxWorkbookBytes, feed);
  feed("");
}

}  // namespace blockshop::io
