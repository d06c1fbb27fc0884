"""The checker shares no code with the search. Its C++ tests show the same for the linker."""

import re

# Beside the checker's own and the public headers: limits, and how times and dates are written.
ALLOWED = {
    "model/shop/limits.hpp",
    "model/shop/ticks.hpp",
    "model/calendar/dates.hpp",
    "model/calendar/working_time.hpp",
}


def foreign_headers(root, files):
    """The headers that the files include, however indirectly, and that the checker may not."""
    found, unread = set(), list(files)
    while unread:
        for header in set(re.findall(r'^#include "(.*)"', unread.pop().read_text(), re.M)) - found:
            found.add(header)
            unread.append(root / ("include" if header.startswith("blockshop/") else "src") / header)
    return {header for header in found - ALLOWED if not header.startswith(("checker/", "blockshop/"))}


def test_the_checker_includes_nothing_of_the_search(root):
    files = list((root / "src/checker").glob("*.[ch]pp"))
    assert len(files) > 10
    assert foreign_headers(root, files) == set()


def test_a_header_of_the_search_is_noticed(root, tmp_path):
    file = tmp_path / "rule.cpp"
    file.write_text('#include "checker/rules.hpp"\n#include "model/timing/timer.hpp"\n')
    assert {"model/timing/timer.hpp", "model/graph/graph.hpp"} <= foreign_headers(root, [file])
