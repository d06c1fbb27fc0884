"""Ranks in two network namespaces, which share neither memory nor the instance's folder."""

import json
import os
import shlex

import pytest
from launching import mpirun, run, succeed

NEAR, FAR = "10.77.0.1", "10.77.0.2"


@pytest.fixture
def hosts():
    near, far = names = [f"blockshop-{side}-{os.getpid()}" for side in ("near", "far")]
    if run("ip", "netns", "add", near).returncode != 0:
        pytest.skip("making a network namespace needs root")
    try:
        succeed("ip", "netns", "add", far)
        succeed("ip", "-n", near, "link", "add", "wire", "type", "veth", "peer", "wire", "netns", far)
        for name, address in zip(names, (NEAR, FAR), strict=True):
            succeed("ip", "-n", name, "address", "add", f"{address}/24", "dev", "wire")
            succeed("ip", "-n", name, "link", "set", "wire", "up")
            succeed("ip", "-n", name, "link", "set", "lo", "up")
        yield names
    finally:
        for name in names:
            run("ip", "netns", "delete", name)


def test_ranks_on_two_hosts_prove_over_tcp(hosts, blockshop, generated, tmp_path):
    near, far = hosts
    shop = generated(10, 8)
    # Stands in for ssh: it drops the host's name and runs the rest there.
    agent = tmp_path / "agent"
    enter = f"hostname far; mount -t tmpfs none {shlex.quote(str(shop.parent))}; "
    agent.write_text(
        f'#!/bin/sh\nshift\nexec ip netns exec {far} unshare --uts --mount sh -c {shlex.quote(enter)}"$*"\n'
    )
    agent.chmod(0o755)
    over_tcp = ["--mca", "plm_rsh_agent", agent, "--mca", "pml", "ob1", "--mca", "btl", "tcp,self"]
    launch = ["ip", "netns", "exec", near, *mpirun(3), *over_tcp, "--host", f"{NEAR}:1,{FAR}:2"]

    assert succeed(*launch, "hostname").stdout.split().count("far") == 2
    result = json.loads(succeed(*launch, blockshop.path, "solve", shop, "--json", "--threads", 1).stdout)
    assert (result["status"], result["makespan"]) == ("optimal", blockshop.json("solve", shop)["makespan"])
