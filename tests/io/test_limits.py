"""Files past the limits of docs/formats.md are refused within a cap on memory and processor time."""

import gzip
import io
import json
import resource
import zipfile

import pytest

MIB = 1 << 20
MEMORY_CAP = 768 * MIB
# It stops a run that is out of hand, and is no measure of speed.
CPU_SECONDS_CAP = 20

SHOP = b"2 2\n0 3 1 3\n1 3 0 3\n"
HEADINGS = b"job,step,machine,duration\n"


@pytest.fixture
def info(blockshop, build, tmp_path):
    if "BLOCKSHOP_SANITIZE:STRING=\n" not in (build / "CMakeCache.txt").read_text():
        pytest.skip("sanitizers cannot run under a cap on memory")

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS_CAP, CPU_SECONDS_CAP))

    def run(content, status):
        path = tmp_path / "shop"
        path.write_bytes(content)
        try:
            return blockshop("info", path, "--json", status=status, preexec_fn=cap)
        finally:
            path.unlink()

    return run


def repeated(start, piece, mebibytes):
    """Gzip members in a row unpack as one, which makes a large file at no cost."""
    return gzip.compress(start) + gzip.compress(piece * (MIB // len(piece))) * mebibytes


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def with_stated_size(archive, size):
    """Changes what the archive says of its last file's size."""
    changed = bytearray(archive)
    for mark, offset in ((b"PK\x03\x04", 22), (b"PK\x01\x02", 24)):
        at = archive.rindex(mark) + offset
        changed[at : at + 4] = size.to_bytes(4, "little")
    return bytes(changed)


def workbook(sheet, strings="<sst/>", sheets=1):
    return zipped(
        {
            "_rels/.rels": '<Relationship Id="1" Type="/officeDocument" Target="workbook"/>',
            "_rels/workbook.rels": '<all><Relationship Id="1" Target="sheet"/>'
            '<Relationship Id="2" Type="/sharedStrings" Target="strings"/></all>',
            "workbook": "<all>" + '<sheet name="S" id="1"/>' * sheets + "</all>",
            "strings": strings,
            "sheet": sheet,
        }
    )


ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))

BOMBS = {
    "gzip of 4 GiB": (lambda: repeated(b"", b"0", 4096), "bytes once unpacked"),
    "gzip in gzip in gzip": (lambda: gzip.compress(gzip.compress(gzip.compress(SHOP))), "layers"),
    "many lines": (lambda: repeated(b"2 2\n", b"0 1\n", 127), "3000000 lines"),
    "one long line": (lambda: repeated(b"1 2\n", b"0 1 ", 127), "limit"),
    "many operations": (lambda: b"1001 2\n" + (b"0 1 " * 1000 + b"\n") * 1001, "1000000 operations"),
    "huge counts": (lambda: b"999999999999 999999999999\n0 1\n", "limit"),
    "many empty lines": (lambda: repeated(b"a", b"\n", 127), "3000000 lines"),
    "many cells": (lambda: repeated(HEADINGS + b"A,1,X,5\n", b",", 127), "cells"),
    "open quotes": (lambda: repeated(HEADINGS + b"A,1,X,5\n", b',"a', 127), "cells"),
    "text that grows": (lambda: repeated(b"", b"\x80", 127), "bytes of text"),
    "deep JSON": (lambda: repeated(b"", b'{"a":', 127), "64 levels"),
    "wide JSON": (lambda: repeated(b"[", b"[],", 127), "16000000 values"),
    "long JSON text": (lambda: repeated(b'{"a": "', b"a", 127), "one JSON value"),
    "deep MiniZinc": (lambda: repeated(b"d = ", b"[", 127), "64 levels"),
    "wide MiniZinc": (lambda: repeated(b"d = [", b"1,", 127), "values"),
    "zip of 2 GiB": (lambda: with_stated_size(zipped({"a": SHOP}), 2048 * MIB), "bytes once unpacked"),
    "zip that lies": (lambda: with_stated_size(zipped({"a": b"0" * MIB}), 10), "cannot unpack"),
    "zip of many files": (lambda: zipped({str(n): "" for n in range(10_001)}), "10000 files"),
    "zip of many tables": (lambda: zipped({f"{n}.csv": "a,b\n1,2\n" for n in range(1001)}), "1000 tables"),
    "zip of packed tables": (
        lambda: zipped({f"{n}.csv.gz": repeated(b"a,b\n", b"a" * 1023 + b"\n", 70) for n in range(99)}),
        "bytes in all files",
    ),
    "changeovers for all machines": (
        lambda: zipped(
            {
                "steps.csv": HEADINGS + b"".join(b"J%d,1,M%d,1\n" % (n, n) for n in range(2000)),
                "changeovers.csv": "from,to,setup\n" + "".join(f"J0,J{n},1\n" for n in range(2000)),
            }
        ),
        "1000000 changeovers",
    ),
    "down times for all machines": (
        lambda: zipped(
            {
                "steps.csv": HEADINGS + b"".join(b"J,%d,M%d,1\n" % (n, n) for n in range(2000)),
                "down.csv": "machine,from,to\n" + "".join(f"all,{n},{n + 1}\n" for n in range(2000)),
            }
        ),
        "1000000 down times",
    ),
    "sheet of 2 GiB": (lambda: with_stated_size(workbook("<a/>"), 2048 * MIB), "bytes once unpacked"),
    "deep XML": (lambda: workbook("<a>" * MIB), "64 levels"),
    "long XML tag": (lambda: workbook('<a b="' + "c" * 8 * MIB), "one XML element"),
    "XML entities": (lambda: workbook(f'<!DOCTYPE a [<!ENTITY e0 "a">{ENTITIES}]><a>&e9;</a>'), "DOCTYPE"),
    "far cells": (lambda: workbook("<a>" + '<row><c r="XFD1"><v>1</v></c></row>' * 9999), "cells"),
    "many sheets": (lambda: workbook("<a/>", sheets=1001), "1000 sheets"),
    "one text in many cells": (
        lambda: workbook(
            "<a>" + '<row><c t="s"><v>0</v></c></row>' * 99_999, f"<sst><si><t>{'a' * 99_999}</t></si></sst>"
        ),
        "bytes of text",
    ),
}


@pytest.mark.parametrize("name", BOMBS)
def test_a_bomb_is_refused(info, name):
    make, cause = BOMBS[name]
    assert cause in info(make(), status=2).stderr


def test_a_huge_file_is_refused_unread(blockshop, tmp_path):
    with (tmp_path / "huge").open("wb") as sparse:
        sparse.truncate(1 << 36)
    assert "bytes in a file" in blockshop("info", tmp_path / "huge", status=2).stderr


def test_endless_input_is_refused(blockshop):
    with open("/dev/zero", "rb") as endless:
        assert "bytes in a file" in blockshop("info", "-", stdin=endless, status=2).stderr


@pytest.mark.parametrize(
    "pack",
    [gzip.compress, lambda text: zipped({"shop.txt": text}), lambda text: gzip.compress(text) + bytes(9)],
)
def test_a_packed_shop_is_read(info, pack):
    assert json.loads(info(pack(SHOP), status=0).stdout)["total_time"] == 12


def test_many_columns_are_not_each_checked_in_every_row(info):
    run = info(HEADINGS[:-1] + b",unit" * 16_000 + b"\n" + b"A,1,X,5\n" * 500_000, status=0)
    assert json.loads(run.stdout)["operations"] == 1
    assert len(run.stderr) < 2000


def test_a_shop_at_the_limit_is_read(info):
    read = json.loads(info(b"1000 2\n" + (b"0 1 1 2 " * 500 + b"\n") * 1000, status=0).stdout)
    assert (read["operations"], read["total_time"]) == (1_000_000, 1_500_000)


@pytest.mark.parametrize("form", ["csv", "json", "xlsx"])
def test_a_table_of_120000_operations_is_read(info, form):
    names = ["job", "step", "machine", "duration"]
    rows = [(n % 1200, n // 1200, n % 97, 2) for n in range(120_000)]
    if form == "csv":
        content = HEADINGS + b"".join(b"J%d,%d,M%d,%d\n" % row for row in rows)
    elif form == "json":
        content = json.dumps([dict(zip(names, row, strict=True)) for row in rows]).encode()
    else:
        line = "<row>" + '<c t="str"><v>%s</v></c>' * 4 + "</row>"
        content = workbook("<a>" + "".join(line % tuple(row) for row in [names, *rows]) + "</a>")
    read = json.loads(info(content, status=0).stdout)
    assert (read["jobs"], read["operations"], read["total_time"]) == (1200, 120_000, 240_000)
