#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace blockshop {

/// Tarjan's strongly connected components, without recursion: a graph may be a million events deep.
///
/// `neighbour(vertex, cursor)` returns the vertex's next neighbour and advances the cursor, which starts at
/// zero, or returns a negative number. `visit(members)` sees each component after all those that it reaches,
/// and returns false to stop. The result is whether every visit returned true.
template <typename Neighbour, typename Visitor>
bool visit_components(int vertices, Neighbour neighbour, Visitor visit) {
  struct Frame {
    int vertex;
    int cursor;
    int position;
  };
  constexpr int kUnseen = -1;
  const int finished = vertices;
  std::vector<int> lowest(vertices, kUnseen);  // the lowest position in `open` that the vertex reaches
  std::vector<int> open;
  std::vector<Frame> frames;
  const auto enter = [&](int vertex) {
    lowest[vertex] = static_cast<int>(open.size());
    frames.push_back({vertex, 0, lowest[vertex]});
    open.push_back(vertex);
  };
  for (int root = 0; root < vertices; ++root) {
    if (lowest[root] == kUnseen) enter(root);
    while (!frames.empty()) {
      const int vertex = frames.back().vertex;
      if (const int next = neighbour(vertex, frames.back().cursor); next >= 0) {
        if (lowest[next] == kUnseen) {
          enter(next);
        } else {
          lowest[vertex] = std::min(lowest[vertex], lowest[next]);
        }
        continue;
      }
      const int position = frames.back().position;
      frames.pop_back();
      if (lowest[vertex] < position) {
        int& parent = lowest[frames.back().vertex];
        parent = std::min(parent, lowest[vertex]);
        continue;
      }
      const auto members = std::span<const int>(open).subspan(position);
      if (!visit(members)) return false;
      for (const int member : members) lowest[member] = finished;
      open.resize(position);
    }
  }
  return true;
}

}  // namespace blockshop
