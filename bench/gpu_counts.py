#!/usr/bin/env python3
"""What can be counted of the GPU's kernels without a GPU: instructions, nodes and occupancy."""

import argparse
import csv
import os
import re
from pathlib import Path

from harness import BUILD, ROOT, print_heading, print_row, prove
from shops import add_data_option, generated, public

EMULATED = [str(BUILD / "blockshop-emulated")]
INTERPRETED = [str(BUILD / "blockshop-ptx")]
ON_GPU = ["--device", "cuda", "--threads", 1]

# By architecture, from NVIDIA's programming guide: a multiprocessor's shared KiB, those that each block
# costs besides its own, and its most warps. Each has four banks of 16,384 registers.
MULTIPROCESSORS = {75: (64, 0, 32), 80: (164, 1, 64), 86: (100, 1, 48), 90: (228, 1, 64)}


def profile(shop: Path, *options: object, machine: str = "") -> tuple[int, list[dict[str, str]]]:
    """The nodes of a run on the interpreter, and its counts by source line."""
    file = BUILD / "bench" / "profile.csv"
    file.parent.mkdir(exist_ok=True)
    program = ["env", f"BLOCKSHOP_PTX_PROFILE={file}", f"BLOCKSHOP_EMULATOR={machine}", *INTERPRETED]
    nodes = prove(shop, *ON_GPU, *options, program=program).result["nodes"]
    return nodes, list(csv.DictReader(file.read_text().splitlines()))


def count_instructions(shops: dict[str, Path], limit: int) -> None:
    print_heading("shop", "warp instructions a node", "active threads", "bank conflicts", "sectors")
    for name, shop in shops.items():
        nodes, lines = profile(shop, "--start-from", ROOT / f"bench/plans/{name}.json", "--node-limit", limit)
        warps, threads, conflicts, sectors = (
            sum(int(line[column]) for line in lines)
            for column in ("warp_instructions", "thread_instructions", "bank_conflicts", "sectors")
        )
        by_node = [f"{count / nodes:,.0f}" for count in (warps, conflicts, sectors)]
        print_row(name, by_node[0], f"{threads / warps:.1f}", *by_node[1:])


def count_nodes(shops: list[Path]) -> None:
    print_heading("shop", "one core", "emulated GPU", "ratio")
    for shop in shops:
        core = prove(shop, "--device", "cpu", "--threads", 1).result["nodes"]
        gpu = prove(shop, *ON_GPU, program=EMULATED).result["nodes"]
        print_row(shop.stem, f"{core:,}", f"{gpu:,}", f"{gpu / core:.2f}")


def resident_warps(shop: Path, architecture: int) -> str:
    shared_kib, reserved_kib, most_warps = MULTIPROCESSORS[architecture]
    line = profile(shop, "--node-limit", 1, machine=f"shared_kib={shared_kib - reserved_kib}")[1][0]
    pattern = rf"'{line['kernel']}' for 'sm_{architecture}'.*?Used (\d+) reg"
    used = re.search(pattern, (BUILD / "ptxas.txt").read_text(), re.S)
    if used is None:
        return "not built"
    team = int(line["threads"]) // 32
    by_registers = 4 * (16384 // (32 * ((int(used[1]) + 7) // 8 * 8)))
    by_memory = 1024 * shared_kib // (int(line["shared_bytes"]) + 1024 * reserved_kib)
    blocks = min(min(by_registers, most_warps) // team, by_memory)
    return f"{blocks} x {team} of {most_warps}, {line['kernel'].removeprefix('blockshop_')}"


def count_occupancy(sizes: list[str]) -> None:
    print_heading("shop", *(f"sm_{architecture}" for architecture in MULTIPROCESSORS))
    for size in sizes:
        jobs, machines = map(int, size.split("x"))
        print_row(size, *(resident_warps(generated(jobs, machines, 1), each) for each in MULTIPROCESSORS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["instructions", "nodes", "occupancy"])
    parser.add_argument("--nodes", type=int, default=5000, help="for the instructions")
    parser.add_argument("--sizes", nargs="+", default=["15x10", "15x15", "30x20"], help="for the occupancy")
    add_data_option(parser)
    arguments = parser.parse_args()
    os.environ["BLOCKSHOP_TREE_ONLY"] = "1"
    if arguments.table == "instructions":
        count_instructions(public(["ft10", "la21", "ta01"], arguments.data), arguments.nodes)
    elif arguments.table == "occupancy":
        count_occupancy(arguments.sizes)
    elif arguments.data:
        count_nodes(list(public([f"la0{n}" for n in range(1, 6)], arguments.data, required=True).values()))
    else:
        count_nodes([generated(10, 5, seed) for seed in range(1, 6)])


if __name__ == "__main__":
    main()
