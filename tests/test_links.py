"""Every relative link in the README and the manual leads to a file, and every anchor to a heading."""

import re
from collections import Counter
from urllib.parse import unquote


def prose(page):
    """The page without its fenced code."""
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(), flags=re.M | re.S)


def anchors(page):
    """GitHub makes one from each heading, and numbers those that repeat."""
    found, seen = set(), Counter()
    for heading in re.findall(r"^#+ +(.*?) *$", prose(page), re.M):
        words = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", heading)
        name = re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-")
        found.add(f"{name}-{seen[name]}" if seen[name] else name)
        seen[name] += 1
    return found


def dead_links(page):
    text = re.sub(r"`[^`]*`", "code", prose(page))
    links = re.findall(r"\]\(([^)\s]+)[^)]*\)", text) + re.findall(r"^\[[^\]]+\]: +(\S+)", text, re.M)

    def leads_somewhere(link):
        name, _, anchor = unquote(link).partition("#")
        target = page.parent / name if name else page
        return target.exists() and (not anchor or target.suffix != ".md" or anchor in anchors(target))

    return [link for link in links if not re.match(r"[a-z]+:", link) and not leads_somewhere(link)]


def test_no_link_is_dead(root):
    pages = [root / "README.md", *(root / "docs").rglob("*.md")]
    assert len(pages) > 10
    assert [f"{page.relative_to(root)}: {link}" for page in pages for link in dead_links(page)] == []


def test_dead_links_are_noticed(tmp_path):
    (tmp_path / "other.md").write_text('# Why "it" `holds`\n## Twice\n## Twice\n```\n# A comment\n```\n')
    good = ["other.md", "other.md#why-it-holds", "other.md#twice-1", "#top", "https://example.invalid/#x"]
    dead = ["gone.md", "other.md#twice-2", "other.md#a-comment", "#twice"]
    page = tmp_path / "page.md"
    page.write_text("# Top\n`f[0](x)`\n" + "".join(f"[`a`\nlink]({link})\n" for link in good + dead))
    assert dead_links(page) == dead
