#pragma once

#include <cstddef>

// What a file may hold. Each is checked while reading, before the memory is taken. docs/formats.md lists
// them.
namespace blockshop::io {

inline constexpr std::size_t kMaxFileBytes = std::size_t{128} << 20;      ///< Also once unpacked or decoded.
inline constexpr std::size_t kMaxWorkbookBytes = std::size_t{256} << 20;  ///< A workbook's XML, unpacked.
inline constexpr std::size_t kMaxRows = 3'000'000;
inline constexpr std::size_t kMaxColumns = 16'384;
inline constexpr std::size_t kMaxValues = 16'000'000;
inline constexpr std::size_t kMaxLabelBytes = 1'000;
inline constexpr std::size_t kMaxSheets = 1'000;
inline constexpr std::size_t kMaxNames = 10'000;  ///< Of instances, or of MiniZinc's parameters.
inline constexpr int kMaxNesting = 64;

/// A table's headings are looked for in this many rows.
inline constexpr int kMaxTitleRows = 100;

}  // namespace blockshop::io
