#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "helpers/shops.hpp"
#include "io/shops/instance_file.hpp"
#include "model/shop/ticks.hpp"

namespace blockshop::testing {

/// Such as "A M1:3 M2:1.5 / B M2:4", with the file's labels and units.
inline std::string spelled(const Instance& instance) {
  std::string text;
  for (const Job& job : instance.jobs()) {
    text += (text.empty() ? "" : " / ") + job.label;
    for (const Step& step : job.steps)
      text += " " + instance.machines()[step.machine] + ":" + format_time(step.duration, instance.decimals());
  }
  return text;
}

/// The shop as spelled() gives it, or the refusal, in which the file is called "f".
inline std::string outcome(const std::string& bytes, const ReadOptions& options = {}) {
  try {
    return spelled(parse_instance(bytes, "f", options).instance);
  } catch (const InputError& error) {
    return error.what();
  }
}

struct Readable {
  std::string bytes;
  std::string shop;
  std::string note;  ///< A part of what the reader must say. If empty, it must say nothing.
  ReadOptions options;
};

inline void expect_read(const std::vector<Readable>& cases) {
  for (auto [bytes, shop, note, options] : cases) {
    SCOPED_TRACE(bytes);
    std::string notes;
    options.on_note = [&](const std::string& text) { notes += text + "\n"; };
    EXPECT_EQ(outcome(bytes, options), shop);
    EXPECT_TRUE(note.empty() ? notes.empty() : notes.find(note) != std::string::npos) << "notes: " << notes;
  }
}

struct Refusable {
  std::string bytes;
  int line;  ///< 0 for the whole file.
  std::string cause;
  ReadOptions options;
};

inline void expect_refused(const std::vector<Refusable>& cases) {
  for (const auto& [bytes, line, cause, options] : cases) {
    const std::string message = outcome(bytes, options);
    const std::string place = line == 0 ? "f: " : "f:" + std::to_string(line) + ": ";
    EXPECT_TRUE(message.starts_with(place) && message.find(cause) != std::string::npos)
        << bytes << "\ngave: " << message << "\nand not: " << place << cause;
  }
}

inline std::string io_file(const std::string& name) { return file_content(source_dir() / "tests/io" / name); }

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

}  // namespace blockshop::testing
