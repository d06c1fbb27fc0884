#pragma once

#include <string>
#include <string_view>

// Users' labels, which may be any bytes, as text in a chart.
namespace blockshop::gantt {

/// The text made safe as content and as a quoted attribute, in XML and HTML. What XML cannot hold becomes
/// U+FFFD.
std::string escape(std::string_view text);

/// The text's width in pixels. It is an estimate, since the viewer picks the font.
double text_width(std::string_view text, double font_size);

/// The text, or its beginning and an ellipsis, in at most `width`. Empty if no two characters fit.
std::string shorten(std::string_view text, double font_size, double width);

}  // namespace blockshop::gantt
